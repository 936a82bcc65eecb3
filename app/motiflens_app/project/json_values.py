"""Values that both the window and the features store in a project's JSON."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from motiflens import Graph
from motiflens.io import expect, typed
from motiflens.runtime import frozen, one_of
from motiflens_app.document.look.arrangements import Arrangement
from motiflens_app.document.results.command_line import Command, Words
from motiflens_app.document.results.provenance import HandEdits, Provenance

_Choice = TypeVar("_Choice")
_FARTHEST = 1e7  # the largest coordinate accepted


def choice_to_json(choice: object, own: Mapping[str, object]) -> dict[str, str] | None:
    """Store a node attribute's name, one of the app's `own` choices by its key, or None."""
    if choice is None:
        return None
    if isinstance(choice, str):
        return {"attribute": choice}
    return {"own": next(name for name, one in own.items() if one is choice)}


def choice_from_json(
    stored: dict[str, str] | None, own: Mapping[str, _Choice], graph: Graph
) -> _Choice | str | None:
    """Read what `choice_to_json` stored, and check that it is among the choices."""
    if stored is None:
        return None
    if "own" in stored:
        return own[stored["own"]]
    return one_of("attribute", stored["attribute"], graph.attribute_names)


def command_from_json(stored: dict[str, Any] | None) -> Command:
    """Read a stored command. A project may have none, and then cannot reproduce its result."""
    if stored is None:
        return Command(is_exact=False)
    earlier = tuple((_subcommand(words[0]), *_options(words[1:])) for words in stored["earlier"])
    return Command(_options(stored["words"]), earlier, typed(stored["is_exact"], bool))


def edits_from_json(stored: dict[str, Any] | None) -> HandEdits | None:
    if stored is None:
        return None
    added, dropped = (
        tuple(typed(node, str) for node in typed(stored[key], list)) for key in ("added", "dropped")
    )
    return HandEdits(typed(stored["origin"], str), _options(stored["options"]), added, dropped)


def arrangement_to_json(arrangement: Arrangement) -> dict[str, Any]:
    return {name: values.ravel().tolist() for name, values in arrangement._asdict().items()}


def arrangement_from_json(stored: dict[str, Any], node_count: int) -> Arrangement:
    members, nodes = (
        np.array([typed(node, int) for node in stored[key]], np.int32)
        for key in ("members", "nodes")
    )
    positions = np.array(stored["positions"], np.float64).reshape(len(nodes), 2)
    expect(len(members) and np.isin(members, nodes).all() and (np.diff(members) > 0).all())
    expect((np.diff(nodes, prepend=-1, append=node_count) > 0).all())
    expect((np.abs(positions) < _FARTHEST).all())
    return Arrangement(members, nodes, frozen(positions.astype(np.float32)))


def _subcommand(word: str) -> str:
    """Accept only the subcommands that give a cluster."""
    expect(word in [kind.subcommand for kind in Provenance.kinds.values()])
    return word


def _options(words: list[str]) -> Words:
    """Accept no option that writes a file, because the user will run these in a shell."""
    expect(all(re.match(r"--(?!output|curve|terms)[a-z-]+(=|$)", word) for word in words))
    return tuple(words)
