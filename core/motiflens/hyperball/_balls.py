"""The result of HyperBall."""

from collections.abc import Generator
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np

from motiflens.graph import Graph
from motiflens.hyperball._ball_graph import BallGraph
from motiflens.hyperball._breadth_first import ball_around
from motiflens.hyperball._counters import Counter, Layer, counters_for
from motiflens.hyperball._measures import CONFIDENCE, Counts, interval, standard_errors, value
from motiflens.hyperball._settings import BallSettings
from motiflens.hyperball._sketch import Estimate
from motiflens.local import sweep_by_edges
from motiflens.results import Cluster
from motiflens.runtime import Floats, InputError, Ints, counted, finish, one_of, whole_number

BALL = "ball"
_EVERY_NODE = slice(None)
_AS_PLAIN = (
    "The ball follows the heatmap's options; this conductance, like every cluster's, takes edges "
    "as undirected and unweighted."
)


@dataclass(frozen=True, eq=False, repr=False)
class Balls:
    """Measures of every node's ball at every radius. Arrays follow the order of `graph.ids()`."""

    _graph: Graph
    _ball_graph: BallGraph
    _settings: BallSettings
    _totals: dict[Counter, int] = field(default_factory=dict)
    _exact: tuple[Layer, ...] = ()  # by radius
    _complete: frozenset[Counter] = frozenset()  # exact at every radius: the last layer repeats
    _estimates: dict[Counter, Estimate] = field(default_factory=dict)
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()

    @property
    def measures(self) -> tuple[str, ...]:
        return self._settings.measures

    @property
    def radius(self) -> int:
        """The largest: the one asked for, or the last at which a ball was seen to grow."""
        if self._settings.radius is not None:
            return self._settings.radius
        estimated = (max(estimate.layers) for estimate in self._estimates.values())
        return max([len(self._exact) - 1, *estimated, 0])

    def is_exact(self, measure: str, radius: int) -> bool:
        self._check(measure, radius)
        return all(self._has_exact(counter, radius) for counter in self._counters(measure))

    def values(self, measure: str, radius: int) -> Floats:
        """NaN where undefined and, in an early snapshot, where not known yet."""
        self._check(measure, radius)
        return self._values(measure, radius)

    def interval(
        self, measure: str, radius: int, *, confidence: float = CONFIDENCE, inequality: str = "vp"
    ) -> tuple[Floats, Floats]:
        """The low and the high ends; both are the value itself where that is exact.

        Args:
            confidence: The least chance that a node's interval holds its true value.
            inequality: "vp" (Vysochanskij–Petunin) takes the error to have one peak;
                "chebyshev" does not, and is half as wide again.
        """
        self._check(measure, radius)
        return self._interval(measure, radius, standard_errors(confidence, inequality))

    def ball(self, node_id: str | int, radius: int) -> Cluster:
        """One ball, exactly, as a cluster. A member's score is its distance from the centre."""
        centre = self._graph._nodes.index(str(node_id))
        return finish(self._ball(centre, whole_number("radius", radius, 0)))

    def __repr__(self) -> str:
        return f"<Balls around {counted(self._graph.node_count, 'node')}, to radius {self.radius}>"

    def _ball(self, centre: int, radius: int) -> Generator[None, None, Cluster]:
        start = perf_counter()
        nodes, sizes = ball_around(self._ball_graph.network, centre, min(radius, 2**31))
        hops = np.searchsorted(sizes, np.arange(len(nodes)), side="right").astype(np.float64)
        swept = yield from sweep_by_edges(self._graph, nodes, hops)
        notes = () if self._ball_graph.is_plain else (_AS_PLAIN,)
        seconds = perf_counter() - start
        return Cluster(self._graph, swept, len(nodes), BALL, None, 1.0, True, seconds, notes)

    def _values(self, measure: str, radius: int, nodes: Ints | slice = _EVERY_NODE) -> Floats:
        if (counts := self._counts(measure, radius, nodes)) is None:
            return np.full(self._graph.node_count, np.nan)[nodes]
        return value(measure, counts)

    def _interval(
        self, measure: str, radius: int, errors: float, nodes: Ints | slice = _EVERY_NODE
    ) -> tuple[Floats, Floats]:
        if (counts := self._counts(measure, radius, nodes)) is None:
            return self._values(measure, radius, nodes), self._values(measure, radius, nodes)
        return interval(measure, counts, errors)

    def _registers(self, measure: str, radius: int) -> int | None:
        """Behind the values: 0 if they are exact, None if there are none yet."""
        counts = self._counts(measure, radius, slice(0))
        return None if counts is None else counts.registers

    def _counts(self, measure: str, radius: int, nodes: Ints | slice) -> Counts | None:
        counters, directed = self._counters(measure), self._ball_graph.directed
        if not self._exact:
            return None
        known = {
            counter: next(layer[counter] for layer in self._exact[radius::-1] if counter in layer)
            for counter in counters
        }
        floors = {counter: counts[nodes].astype(np.float64) for counter, counts in known.items()}
        if all(self._has_exact(counter, radius) for counter in counters):
            wholes = {counter: float(self._totals[counter]) for counter in counters}
            return Counts(floors, wholes, self._totals, floors, directed)
        if not all(counter in self._estimates for counter in counters):
            return None
        values, wholes = {}, {}
        for counter in counters:
            layers, wholes[counter], registers, share = self._estimates[counter]
            values[counter] = layers[min(radius, max(layers))][nodes].astype(np.float64)
        return Counts(values, wholes, self._totals, floors, directed, registers, share)

    def _has_exact(self, counter: Counter, radius: int) -> bool:
        is_listed = radius < len(self._exact) and counter in self._exact[radius]
        return is_listed or counter in self._complete

    def _counters(self, measure: str) -> tuple[Counter, ...]:
        return counters_for([measure], self._ball_graph.directed)

    def _check(self, measure: str, radius: int) -> None:
        one_of("measure", measure, self.measures)
        is_open = self._settings.radius is None
        if whole_number("radius", radius, 0) > self.radius and not is_open:
            raise InputError(f"These balls were measured to radius {self.radius}, not {radius}.")
