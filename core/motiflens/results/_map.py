"""`Map`: nested partitions of a graph into communities."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from motiflens.graph import ComputedColumn, View, in_users_terms, links_to
from motiflens.motifs import Motif
from motiflens.results._cluster import Cluster
from motiflens.results._level import Level
from motiflens.results._sweep import settle, sweep_in_order
from motiflens.runtime import (
    VERSION,
    Floats,
    InputError,
    distinct_name,
    finish,
    one_of,
    own_fields,
    pl,
    restore_frozen,
    silent,
)

MAP = "map"
"""The `method` of a cluster that is a community of a map."""


@dataclass(frozen=True, eq=False, repr=False)
class Map:
    """Up to five levels of communities. Each community lies within one of the level before.

    Levels count from 1, the coarsest. A level's communities count from 1, the largest.

    Attributes:
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot. An earlier one lacks the finer levels.
        seconds: The time spent in the method, not between its snapshots.
        notes: What the user should know about how it came about.
    """

    _view: View
    _motif: Motif
    _random_seed: int
    _levels: tuple[Level, ...] = ()
    _links: Floats | None = None  # the edges between the first level's largest communities
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    _version: str = VERSION  # of the program that found it

    __getstate__, __setstate__ = own_fields, restore_frozen

    @property
    def levels(self) -> list[int]:
        """The number of communities at each level, coarse to fine."""
        return list(map(len, self._levels))

    @property
    def default_level(self) -> int:
        """The level that is least likely by chance; 0 while there is none."""
        surprises = [level.surprise for level in self._levels]
        return 1 + int(np.argmax(surprises)) if surprises else 0

    @property
    def motif(self) -> str:
        """The name of the motif that ties nodes together, and that conductance counts."""
        return self._motif.name

    def community(self, number: int, level: int | None = None) -> Cluster:
        """Take one community as a cluster, to explain, edit or write it.

        Args:
            number: Its number in the level.
            level: By default, `default_level`.

        Returns:
            A cluster whose members are ranked by their links to the others.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> motiflens.map_graph(motiflens.from_edges(edges)).community(2).members
            ['4', '5', '6']
        """
        chosen = level_of(self, level)
        if not isinstance(number, Integral) or not 1 <= number <= len(chosen):
            raise InputError(f"The community must be from 1 to {len(chosen):,}, not {number!r}.")
        return finish(as_cluster(self, chosen, int(number) - 1))

    def to_frame(self, of: str = "nodes") -> pl.DataFrame:
        """Make a polars table of the nodes or of the communities.

        Args:
            of: "nodes" or "communities".

        Returns:
            For nodes, `node`, and its community in `level_1`, `level_2` and so on.
            For communities, `level`, `community`, its `parent` in the level before, `size`, the
            id of its `hub`, `cut`, `volume`, `conductance` and `steadiness`, which is null
            without `reruns`.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> motiflens.map_graph(motiflens.from_edges(edges)).to_frame()["level_1"].to_list()
            [1, 1, 1, 2, 2, 2]
        """
        if one_of("table", of, ("nodes", "communities")) == "communities":
            tables = [_community_frame(self, at) for at in range(len(self._levels))]
            return pl.concat(tables) if tables else pl.DataFrame()
        nodes = self._view.listed_nodes()
        own = {level_name(at): one.numbers[nodes] + 1 for at, one in enumerate(self._levels)}
        return pl.DataFrame({"node": self._view.nodes.ids.gather(nodes), **own})

    def __repr__(self) -> str:
        counts = ", ".join(f"{count:,}" for count in self.levels) or "no"
        return f"<Map by {self._motif.plural}: {counts} communities{', so far' * (not self.final)}>"


def level_name(at: int) -> str:
    """What tables call the level at this index."""
    return f"level_{at + 1}"


def levels_of(found: Map) -> tuple[Level, ...]:
    return found._levels


def level_of(found: Map, level: int | None) -> Level:
    """The level with this number from 1, or else the default one."""
    level, count = found.default_level if level is None else level, len(found._levels)
    if not isinstance(level, Integral) or not 1 <= level <= count:
        raise InputError(f"The level must be from 1 to {count} in this map, not {level!r}.")
    return found._levels[level - 1]


def mapped_view(found: Map) -> View:
    return found._view


def as_cluster(found: Map, level: Level, community: int) -> Generator[None, None, Cluster]:
    """A community as a cluster. Its members' scores are their links, or weight, to the others."""
    view, members = found._view, level.members(community)
    yield from silent(view.prepare())
    inward = yield from links_to(view, members, members)
    ranking = np.argsort(-inward, kind="stable")
    scores = (
        in_users_terms(inward[ranking], view.subgraph.unit) if view.is_weighted else inward[ranking]
    )
    swept = yield from sweep_in_order(view, found._motif, members[ranking], scores, seed_count=0)
    notes = found._motif.weight_notes(view)
    return Cluster(
        (yield from settle(swept)),
        len(members),
        MAP,
        None,
        1.0,
        True,
        notes=notes,
        _version=found._version,
    )


def _community_frame(found: Map, at: int) -> pl.DataFrame:
    level, unit = found._levels[at], found._motif.unit(found._view)
    amounts = {"cut": level.cuts, "volume": level.volumes}
    if unit is not None:
        amounts = {name: in_users_terms(values, unit) for name, values in amounts.items()}
    columns: dict[str, Any] = {
        "level": np.full(len(level), at + 1),
        "community": np.arange(1, len(level) + 1),
        "parent": level.within(found._levels[at - 1]) + 1 if at else None,
        "size": level.sizes,
        "hub": found._view.nodes.ids.gather(level.hubs[:, 0]),
        **amounts,
        "conductance": level.conductances,
        "steadiness": np.nan if level.steadiness is None else level.steadiness,
    }
    return pl.DataFrame(columns).cast({"parent": pl.Int64}).fill_nan(None)


def level_columns(found: Map, taken: Iterable[str] = ()) -> list[ComputedColumn]:
    """Make a node column of each level. A name that is taken, or an attribute's, gets a number."""
    view = found._view
    taken = {*view.dataset.nodes.columns, *taken}
    return [
        ComputedColumn(distinct_name(level_name(at), taken), level.numbers, view.as_origin())
        for at, level in enumerate(found._levels)
    ]


def with_levels(found: Map) -> View:
    """Return a map's view with the levels as further columns, apart from those that it has."""
    view = found._view
    levels = level_columns(found, view.nodes.computed)
    known = {column.checksum for column in view.computed}
    return view.with_columns([*view.computed, *(it for it in levels if it.checksum not in known)])


def is_reproducible(found: Map) -> bool:
    """Whether this version of the program would find the very same map."""
    return found.final and found._version == VERSION
