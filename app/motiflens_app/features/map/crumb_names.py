"""Names for the breadcrumb's communities, each of which lies within the one before it."""

from collections.abc import Sequence
from typing import NamedTuple

from motiflens.runtime import counted
from motiflens_app.common.wording import shortened

WHOLE_GRAPH = "Whole graph"
_JOINT = " · "  # stands between a name that several communities share and the hub of one


class Crumb(NamedTuple):
    """The things that one community can be called by."""

    name: str  # as the canvas shows it
    hubs: Sequence[str]  # the labels of its best-connected members, the best first
    size: int
    level: int  # counted from 1


def crumb_names(crumbs: Sequence[Crumb], longest: int) -> list[str]:
    """Give each crumb a name of at most `longest` characters that no earlier crumb has said.

    A community often has its parent's name, since they share a hub or a term. It then goes by its
    best-connected member that is still unnamed, or else by its size, or else by its level.
    """
    names: list[str] = []
    said = {"", WHOLE_GRAPH}
    for crumb in crumbs:
        choices = [crumb.name, *crumb.hubs, counted(crumb.size, "node")]
        fresh = (choice for choice in choices if said.isdisjoint(_sayings(choice, longest)))
        name = next(fresh, f"Level {crumb.level}")
        said |= _sayings(name, longest)
        names.append(shortened(name, longest))
    return names


def _sayings(name: str, longest: int) -> set[str]:
    """Return the name and each of its parts, as they would read in a crumb."""
    return {shortened(text, longest) for text in (name, *name.split(_JOINT))}
