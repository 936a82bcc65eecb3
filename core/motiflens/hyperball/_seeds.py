"""Suggested seeds: the best nodes by a rule, each from a region of its own."""

from collections.abc import Generator
from dataclasses import dataclass, field

import numpy as np

from motiflens.graph import Adjacency
from motiflens.hyperball._breadth_first import BreadthFirstSearch, search_tables
from motiflens.hyperball._counters import Counter
from motiflens.hyperball._measures import Counts, value
from motiflens.hyperball._table import BallTable
from motiflens.runtime import SLICE, Flags, Floats, InputError, Int64s, one_of, whole_number

RULES = {
    "conductance": "Low conductance",
    "triangles": "Many triangles",
    "transitivity": "High transitivity",
    "degree": "High degree",
    "random": "Random",
}
COUNT = 10
_PATIENCE = 8 * SLICE  # work allowed for checking estimates, and as much for balls with no cut
_CALL_COST = 10_000
_BATCH = 1024


@dataclass(frozen=True)
class Suggestion:
    """A node worth starting from.

    Attributes:
        seed: Its id.
        rule: The rule that chose it.
        value: What the rule ranked it by.
        is_exact: Whether that value is exact.
        size: The exact size of its ball.
        conductance: The exact conductance of its ball.
    """

    seed: str
    rule: str
    value: float | None
    is_exact: bool
    size: int
    conductance: float | None
    _node: int = field(repr=False)


def suggested_node(suggestion: Suggestion) -> int:
    """The node number of a suggested seed."""
    return suggestion._node


def measures_for(rules: tuple[str, ...]) -> tuple[str, ...]:
    """The ball measures that these seed rules need."""
    ranked = (
        rule for rule in rules if one_of("rule", rule, tuple(RULES)) not in ("degree", "random")
    )
    return tuple(dict.fromkeys(["conductance", *ranked]))


def check_request(table: BallTable, rules: tuple[str, ...], radius: int, count: int) -> None:
    whole_number("number of seeds", count, 1)
    for measure in measures_for(rules):
        if measure not in table.settings.measures:
            raise InputError(f"To suggest seeds in this way, the balls must measure {measure}.")
        table.check(measure, radius)


def suggesting(
    table: BallTable, rule: str, radius: int, count: int
) -> Generator[None, None, list[Suggestion]]:
    """`suggest_seeds` as a generator that pauses."""
    check_request(table, (rule,), radius, count)
    if (counts := table.counts("conductance", radius, slice(None))) is None:
        return []
    judged_at = max(radius - 1, 0) if rule == "triangles" else radius
    values, order = _ranking(table, rule, judged_at)
    yield
    exact = yield from _ExactBalls.of(table, radius)
    may_be_whole = counts.cut == 0  # a true cut of 0 is always estimated as 0
    if not counts.registers:
        order = order[~may_be_whole[order]]
    elif rule == "conductance":
        order = yield from exact.best_first(order)
    tiny = yield from table.in_tiny_components()
    order = order[np.argsort(tiny[order], kind="stable")]
    picked = yield from _spread_out(
        table.ball_graph.network.adjacency, order, count, exact, may_be_whole
    )
    is_exact = rule not in ("triangles", "transitivity") or table.is_exact(rule, judged_at)
    found = []
    for node, size, conductance in picked:
        shown = conductance if rule == "conductance" else _number(values[node])
        seed = table.view.nodes.ids[node]
        found.append(Suggestion(seed, rule, shown, is_exact, size, conductance, node))
    if rule == "conductance":
        found.sort(key=lambda one: (tiny[one._node], one.size <= 2, one.value or np.inf))
    return found


def _ranking(table: BallTable, rule: str, radius: int) -> tuple[Floats, Int64s]:
    """Each node's value, and the nodes that have one, best first. Ties go to the larger degree."""
    degrees = table.ball_graph.network.adjacency.degrees()
    if rule == "random":
        chance = np.random.default_rng(table.settings.random_seed).random(len(degrees))
        return np.full(len(degrees), np.nan), np.argsort(chance)
    values = degrees.astype(np.float64) if rule == "degree" else table.values(rule, radius)
    order = np.lexsort((-degrees, values if rule == "conductance" else -values))
    return values, order[values[order] >= 0 if rule == "conductance" else values[order] > 0]


def _spread_out(
    adjacency: Adjacency, order: Int64s, count: int, exact: "_ExactBalls", may_be_whole: Flags
) -> Generator[None, None, list[tuple[int, int, float | None]]]:
    """Pick the best-ranked nodes that lie apart and whose balls have a non-zero cut.

    Each comes with its ball's size and conductance.
    """
    covered, picked, wasted = np.zeros(adjacency.node_count, np.bool_), [], 0
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        for node in batch[~covered[batch]].tolist():
            around = adjacency.around(node)
            is_taken = covered[node] or 2 * int(covered[around].sum()) > len(around)
            if is_taken or (may_be_whole[node] and wasted > _PATIENCE):
                continue
            counts = yield from exact.around(np.array([node]))
            if counts.cut[0] == 0:
                wasted += exact.work + _CALL_COST
                continue
            covered[node] = covered[around] = True
            size = int(counts.values[Counter.NODES][0])
            picked.append((node, size, _number(value("conductance", counts)[0])))
            if len(picked) == count:
                return picked
        yield
    return picked


def _number(value: float) -> float | None:
    return None if np.isnan(value) else float(value)


class _ExactBalls:
    """Counts chosen balls exactly."""

    _COUNTERS = (Counter.NODES, Counter.LEAVING, Counter.ENDING, Counter.TOUCHING)

    def __init__(self, table: BallTable, radius: int, search: BreadthFirstSearch) -> None:
        self._table, self._radius, self._search = table, radius, search

    @classmethod
    def of(cls, table: BallTable, radius: int) -> Generator[None, None, "_ExactBalls"]:
        tables = yield from search_tables(table.ball_graph, table.exact[0], cls._COUNTERS)
        return cls(
            table, radius, BreadthFirstSearch(table.ball_graph.network, tables, cls._COUNTERS)
        )

    @property
    def work(self) -> int:
        """The work done by the last call of `around`."""
        return self._search.work

    def around(self, nodes: Int64s) -> Generator[None, None, Counts]:
        batches = yield from self._search.around(nodes.astype(np.int32), self._radius)
        table = np.concatenate([batch[:, -1] for batch in batches]).T.astype(np.float64)
        values, totals = dict(zip(self._COUNTERS, table, strict=True)), self._table.totals
        wholes = {counter: float(count) for counter, count in totals.items()}
        return Counts(values, wholes, totals, values, self._table.ball_graph.directed)

    def best_first(self, order: Int64s) -> Generator[None, None, Int64s]:
        """Re-rank the first nodes by exact conductance, as far as that is cheap.

        The lowest estimates are partly luck.
        """
        true, done, work = [np.zeros(0)], 0, 0
        while done < len(order) and work < _PATIENCE:
            counts = yield from self.around(order[done : done + max(done // 2, 16)])
            true.append(np.where(counts.cut > 0, value("conductance", counts), np.nan))
            done, work = done + len(true[-1]), work + self.work
        values = np.concatenate(true)
        ranked = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
        return np.concatenate([order[ranked], order[done:]])
