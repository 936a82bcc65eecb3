"""The result of HyperBall."""

from __future__ import annotations

from dataclasses import dataclass

from motiflens.hyperball._frame import ball_frame
from motiflens.hyperball._measures import CONFIDENCE, standard_errors
from motiflens.hyperball._table import BallTable
from motiflens.results import Cluster
from motiflens.runtime import Floats, counted, finish, pl, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Balls:
    """Measures of every node's ball at every radius. Arrays follow the order of `graph.ids()`.

    Attributes:
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
        notes: What the user should know about how it came about.
    """

    _table: BallTable
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def measures(self) -> tuple[str, ...]:
        """The measures that were asked for."""
        return self._table.settings.measures

    @property
    def radius(self) -> int:
        """The largest radius: the one asked for, or the last at which a ball was seen to grow."""
        return self._table.radius

    def is_exact(self, measure: str, radius: int) -> bool:
        """Tell exact values from estimates.

        Args:
            measure: One of `measures`.
            radius: From 0 to `radius`.

        Returns:
            Whether all those values are exact.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> motiflens.balls(graph, exact=False).is_exact("size", 2)
            False
        """
        self._table.check(measure, radius)
        return self._table.is_exact(measure, radius)

    def values(self, measure: str, radius: int) -> Floats:
        """Get one measure at one radius.

        Args:
            measure: One of `measures`.
            radius: From 0 to `radius`.

        Returns:
            A value for each node. It is NaN where undefined and, in an early snapshot, where not
            known yet.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> motiflens.balls(graph).values("edges", 0).tolist()
            [2.0, 2.0, 3.0, 1.0]
        """
        self._table.check(measure, radius)
        return self._table.values(measure, radius, self._table.view.listing)

    def interval(
        self, measure: str, radius: int, *, confidence: float = CONFIDENCE, inequality: str = "vp"
    ) -> tuple[Floats, Floats]:
        """Get the intervals around `values`.

        Args:
            measure: One of `measures`.
            radius: From 0 to `radius`.
            confidence: The least chance that a node's interval holds its true value.
            inequality: "vp" (Vysochanskij–Petunin) takes the error to have one peak. "chebyshev"
                does not, and is half as wide again.

        Returns:
            The low ends and the high ends. Both are the value itself where that is exact.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> low, high = motiflens.balls(graph, exact=False).interval("size", 2)
            >>> bool(low[0] <= 4 <= high[0])
            True
        """
        self._table.check(measure, radius)
        errors = standard_errors(confidence, inequality)
        return self._table.interval(measure, radius, errors, self._table.view.listing)

    def ball(self, node_id: str | int, radius: int) -> Cluster:
        """Get one ball, exactly, as a cluster.

        Args:
            node_id: Its centre.
            radius: Any whole number from 0 up.

        Returns:
            The ball. A member's score is its distance from the centre.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> motiflens.balls(graph).ball(4, 1).members
            ['4', '3']
        """
        centre = self._table.view.node(node_id)
        return finish(self._table.ball(centre, whole_number("radius", radius, 0)))

    def to_frame(self, *, confidence: float = CONFIDENCE, inequality: str = "vp") -> pl.DataFrame:
        """Make a polars table of all values.

        Args:
            confidence: The least chance that a node's interval holds its true value.
            inequality: "vp" (Vysochanskij–Petunin) takes the error to have one peak. "chebyshev"
                does not, and is half as wide again.

        Returns:
            A row for each node and radius: `node`, `radius`, each measure, and then the ends of
            each interval, such as `size_low` and `size_high`.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> motiflens.balls(graph, radius=1, measures="size").to_frame().row(1)
            ('1', 1, 3, 3, 3)
        """
        errors = standard_errors(confidence, inequality)
        return ball_frame(self._table, self._table.view.listed_nodes(), errors)

    def __repr__(self) -> str:
        nodes = counted(self._table.view.present_count, "node")
        return f"<Balls around {nodes}, to radius {self.radius}: {', '.join(self.measures)}>"


def ball_table(balls: Balls) -> BallTable:
    """The counts behind a snapshot, by node number."""
    return balls._table
