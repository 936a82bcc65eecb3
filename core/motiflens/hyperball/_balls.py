"""The result of HyperBall."""

from dataclasses import dataclass

from motiflens.hyperball._measures import CONFIDENCE, standard_errors
from motiflens.hyperball._table import BallTable
from motiflens.results import Cluster
from motiflens.runtime import Floats, counted, finish, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Balls:
    """Measures of every node's ball at every radius. Arrays follow the order of `graph.ids()`."""

    _table: BallTable
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()

    @property
    def measures(self) -> tuple[str, ...]:
        """The measures that were asked for."""
        return self._table.settings.measures

    @property
    def radius(self) -> int:
        """The largest: the one asked for, or the last at which a ball was seen to grow."""
        return self._table.radius

    def is_exact(self, measure: str, radius: int) -> bool:
        self._table.check(measure, radius)
        return self._table.is_exact(measure, radius)

    def values(self, measure: str, radius: int) -> Floats:
        self._table.check(measure, radius)
        return self._table.values(measure, radius, self._table.view.listing)

    def interval(
        self, measure: str, radius: int, *, confidence: float = CONFIDENCE, inequality: str = "vp"
    ) -> tuple[Floats, Floats]:
        self._table.check(measure, radius)
        errors = standard_errors(confidence, inequality)
        return self._table.interval(measure, radius, errors, self._table.view.listing)

    def ball(self, node_id: str | int, radius: int) -> Cluster:
        centre = self._table.view.nodes.index(str(node_id))
        return finish(self._table.ball(centre, whole_number("radius", radius, 0)))

    def __repr__(self) -> str:
        nodes = counted(self._table.view.node_count, "node")
        return f"<Balls around {nodes}, to radius {self.radius}>"


def ball_table(balls: Balls) -> BallTable:
    """The counts behind a snapshot, by node number."""
    return balls._table
