"""The window's results as command lines."""

import os
import re
import shlex
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from motiflens import Balls
from motiflens.hyperball._seeds import RULES, measures_for
from motiflens_app.document.provenance import (
    EDGE_OPTIONS,
    Command,
    Words,
    file_of,
    options,
    options_of,
    query_options,
)

if TYPE_CHECKING:
    from motiflens_app.shell.models import Session


def of_cluster(session: "Session") -> Command | None:
    cluster = session.query.cluster
    return None if cluster is None else session.query.origin.command(cluster)


def of_heatmap(session: "Session") -> Command | None:
    if (balls := session.heat.balls) is None:
        return None
    own = options(radius=_limit(balls), measure=",".join(balls.measures))
    command = Command(("balls", *own, *_measuring(balls)), is_exact=balls.final)
    return command.plus(inequality=session.heat.inequality)


def of_seeds(session: "Session") -> Command | None:
    seeds, balls = session.seeds, session.heat.balls
    if balls is None or seeds.suggested is None:
        return None
    return _seeding(balls, (seeds.rule,), session.heat.radius, seeds.count).plus(rule=seeds.rule)


def of_found(session: "Session") -> Command | None:
    survey, asked = session.seeds.survey, session.seeds.surveyed
    if survey is None or asked is None:
        return None
    seed = asked.settings.random_seed if asked.settings.method == "tglc" else None
    words = "--find", *query_options(asked.settings), *options(walk_seed=seed)
    finding = Command(words, is_exact=survey.final)
    return _seeding(asked.balls, tuple(RULES), asked.radius, asked.top).then(finding)


def of_comparison(session: "Session") -> Command | None:
    compare = session.compare
    if (triads := compare.triads) is None:
        return None
    # The window samples for show where the command would not, so the command is told which won.
    values = asdict(compare.settings)
    exact = triads.is_exact if triads.final else values["exact"]
    del values["coefficients"], values["exact"]
    values["group_epsilon"] = [f"{name}={it}" for name, it in values["group_epsilon"].items()]
    if exact and not values["samples"]:
        values = {"exact": True, "random_seed": values["random_seed"]}
    words = options(coefficient="both", estimate=exact is False, **values)
    return Command(("triadic",), is_exact=triads.final).then(compare.grouping).then(Command(words))


def graph_words(session: "Session") -> Words | None:
    """GRAPH and how to read it. None if the graph, as it is now, is in no file yet."""
    opened, saving = session.document.opened, session.saving
    assert opened is not None
    source = opened.source
    if not (isinstance(source.edges, Path) and source.is_lasting):
        return (str(saving.path.absolute()),) if saving.path and saving.has_graph else None
    said = asdict(source.options) | {"must_be_obvious": None, "skip": source.options.skip or None}
    nodes = source.nodes and source.nodes.absolute()
    no_header = source.options.header is False
    return str(source.edges.absolute()), *options(nodes=nodes, no_header=no_header, **said)


def command_line(command: Command, graph: Words) -> str:
    steps = [(*words, f"--output={file_of(words)}") for words in command.earlier]
    return " && ".join(_spelt(words, graph) for words in (*steps, command.words))


def _spelt(words: Words, graph: Words) -> str:
    parts = [part for option in (*graph[1:], *words[1:]) for part in option.split("=", 1)]
    return " ".join(map(_quoted, ["motiflens", words[0], graph[0], *parts]))


def _quoted(word: str) -> str:
    if os.name != "nt":
        return shlex.quote(word)
    is_plain = re.fullmatch(r"[\w:\\./+-]+", word)
    return word if is_plain else '"{}"'.format(word.replace('"', '""'))


def _limit(balls: Balls) -> int | str:
    return "all" if balls._settings.radius is None else balls._settings.radius


def _measuring(balls: Balls) -> Words:
    settings = balls._settings
    names = "registers", "exact", *EDGE_OPTIONS, "random_seed"
    return *options(estimate=settings.exact is False), *options_of(settings, names)


def _seeding(balls: Balls, rules: tuple[str, ...], radius: int, count: int) -> Command:
    own = options(radius=radius, top=count, measure_to=_limit(balls))
    is_sharp = balls.final or all(balls._registers(it, radius) == 0 for it in measures_for(rules))
    return Command(("seeds", *own, *_measuring(balls)), is_exact=is_sharp)
