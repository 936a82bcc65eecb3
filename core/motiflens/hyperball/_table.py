"""Every node's ball counts so far, exact or estimated, and the measures that follow from them."""

from collections.abc import Generator
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np

from motiflens.graph import View, in_tiny_components
from motiflens.hyperball._ball_graph import BallGraph
from motiflens.hyperball._breadth_first import ball_around
from motiflens.hyperball._counters import Counter, Layer, counters_for
from motiflens.hyperball._measures import Counts, interval, value
from motiflens.hyperball._settings import BallSettings
from motiflens.hyperball._sketch import Estimate
from motiflens.motifs import EDGE
from motiflens.results import Cluster, sweep_in_order
from motiflens.runtime import (
    Flags,
    Floats,
    InputError,
    Ints,
    one_of,
    own_fields,
    restore_frozen,
    whole_number,
)

BALL = "ball"
"""The `method` of a cluster that is a ball."""
_EVERY_NODE = slice(None)
_AS_PLAIN = (
    "The ball follows the heatmap's options; this conductance takes edges "
    "as undirected and unweighted."
)


@dataclass(frozen=True, eq=False, repr=False)
class BallTable:
    """Every node's ball counts, indexed by node number.

    A run makes a new table only when it has new counts.
    """

    view: View
    ball_graph: BallGraph
    settings: BallSettings
    totals: dict[Counter, int] = field(default_factory=dict)
    exact: tuple[Layer, ...] = ()  # by radius
    # Counters exact at every radius, by repeating the last layer.
    complete: frozenset[Counter] = frozenset()
    estimates: dict[Counter, Estimate] = field(default_factory=dict)

    __getstate__, __setstate__ = own_fields, restore_frozen

    def in_tiny_components(self) -> Generator[None, None, Flags]:
        """Flag the nodes whose balls are well separated only because their component is tiny."""
        known = self.view.cached(_TinyComponents)
        if known.flags is None:
            known.flags = yield from in_tiny_components(self.view.adjacency)
        return known.flags

    @property
    def radius(self) -> int:
        """The largest radius: the one asked for, or the last at which a ball was seen to grow."""
        if self.settings.radius is not None:
            return self.settings.radius
        estimated = (max(estimate.layers) for estimate in self.estimates.values())
        return max([len(self.exact) - 1, *estimated, 0])

    def is_exact(self, measure: str, radius: int) -> bool:
        return all(self.has_exact(counter, radius) for counter in self.counters(measure))

    def ball(self, centre: int, radius: int) -> Generator[None, None, Cluster]:
        start = perf_counter()
        nodes, sizes = ball_around(self.ball_graph.network, centre, min(radius, 2**31))
        hops = np.searchsorted(sizes, np.arange(len(nodes)), side="right").astype(np.float64)
        swept = yield from sweep_in_order(self.view, EDGE, nodes, hops, seed_count=1)
        notes = () if self.ball_graph.is_plain else (_AS_PLAIN,)
        return Cluster(swept, len(nodes), BALL, None, 1.0, True, perf_counter() - start, notes)

    def values(self, measure: str, radius: int, nodes: Ints | slice = _EVERY_NODE) -> Floats:
        if (counts := self.counts(measure, radius, nodes)) is None:
            return np.full(self.view.node_count, np.nan)[nodes]
        return value(measure, counts)

    def interval(
        self, measure: str, radius: int, errors: float, nodes: Ints | slice = _EVERY_NODE
    ) -> tuple[Floats, Floats]:
        if (counts := self.counts(measure, radius, nodes)) is None:
            return self.values(measure, radius, nodes), self.values(measure, radius, nodes)
        return interval(measure, counts, errors)

    def registers(self, measure: str, radius: int) -> int | None:
        """The number of registers behind the values: 0 if exact, and None if there are none yet."""
        counts = self.counts(measure, radius, slice(0))
        return None if counts is None else counts.registers

    def counts(self, measure: str, radius: int, nodes: Ints | slice) -> Counts | None:
        counters, directed = self.counters(measure), self.ball_graph.directed
        if not self.exact:
            return None
        known = {
            counter: next(layer[counter] for layer in self.exact[radius::-1] if counter in layer)
            for counter in counters
        }
        floors = {counter: counts[nodes].astype(np.float64) for counter, counts in known.items()}
        if all(self.has_exact(counter, radius) for counter in counters):
            wholes = {counter: float(self.totals[counter]) for counter in counters}
            return Counts(floors, wholes, self.totals, floors, directed)
        if not all(counter in self.estimates for counter in counters):
            return None
        values, wholes = {}, {}
        for counter in counters:
            layers, wholes[counter], registers, share = self.estimates[counter]
            values[counter] = layers[min(radius, max(layers))][nodes].astype(np.float64)
        return Counts(values, wholes, self.totals, floors, directed, registers, share)

    def has_exact(self, counter: Counter, radius: int) -> bool:
        is_listed = radius < len(self.exact) and counter in self.exact[radius]
        return is_listed or counter in self.complete

    def counters(self, measure: str) -> tuple[Counter, ...]:
        return counters_for([measure], self.ball_graph.directed)

    def check(self, measure: str, radius: int) -> None:
        one_of("measure", measure, self.settings.measures)
        is_open = self.settings.radius is None
        if whole_number("radius", radius, 0) > self.radius and not is_open:
            raise InputError(f"These balls were measured to radius {self.radius}, not {radius}.")


class _TinyComponents:
    """Holds the flags of `in_tiny_components` for a view, once they are known."""

    def __init__(self, _view: View) -> None:
        self.flags: Flags | None = None
