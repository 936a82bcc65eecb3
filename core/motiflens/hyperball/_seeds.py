"""Suggested seeds: the best nodes by a rule, each from a region of its own."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from motiflens._adjacency import Adjacency
from motiflens._arrays import Flags, Floats, Int64s
from motiflens._checks import one_of, whole_number
from motiflens._errors import InputError
from motiflens._streams import SLICE, finish
from motiflens.hyperball._balls import Balls
from motiflens.hyperball._counters import Counter
from motiflens.hyperball._measures import Counts, value
from motiflens.hyperball._search import Search, gather_facts

RULES = {
    "conductance": "Low conductance",
    "triangles": "Many triangles",
    "transitivity": "High transitivity",
    "degree": "High degree",
    "random": "Random",
}
COUNT = 10
_SHORTLIST = 4  # times the count: the lowest estimates are partly luck, so they are checked
_PATIENCE = 25 * SLICE  # work spent on balls that prove to have no cut
_BATCH = 1024


@dataclass(frozen=True)
class Suggestion:
    seed: str
    rule: str
    value: float | None  # what the rule ranked it by
    is_exact: bool  # whether that value is
    size: int  # of its ball, exactly
    conductance: float | None  # of its ball, exactly
    _node: int


def suggest_seeds(
    balls: Balls, rule: str = "conductance", *, radius: int = 1, count: int = COUNT
) -> list[Suggestion]:
    """Up to `count` seeds, best first.

    No two are neighbours, and each has at least half its neighbourhood to itself. A ball that no
    edge leaves, such as a whole component, is never suggested.

    Args:
        balls: They must hold conductance, and the rule's own measure.
        rule: "conductance", "triangles", "transitivity", "degree" or "random".
    """
    return finish(suggesting(balls, rule, radius, count))


def measures_for(rules: tuple[str, ...]) -> tuple[str, ...]:
    ranked = (
        rule for rule in rules if one_of("rule", rule, tuple(RULES)) not in ("degree", "random")
    )
    return tuple(dict.fromkeys(["conductance", *ranked]))


def check_request(balls: Balls, rules: tuple[str, ...], radius: int, count: int) -> None:
    whole_number("number of seeds", count, 1)
    for measure in measures_for(rules):
        if measure not in balls.measures:
            raise InputError(f"To suggest seeds in this way, the balls must measure {measure}.")
        balls._check(measure, radius)


def suggesting(
    balls: Balls, rule: str, radius: int, count: int
) -> Generator[None, None, list[Suggestion]]:
    check_request(balls, (rule,), radius, count)
    if (counts := balls._counts("conductance", radius, slice(None))) is None:
        return []
    adjacency = balls._ground.network.adjacency
    values, order = _ranking(balls, rule, radius)
    may_be_whole = counts.cut == 0  # registers agree for certain where the true counts do
    if not counts.registers:
        order = order[~may_be_whole[order]]
    yield
    exact = yield from _Examiner.of(balls, radius)
    is_checked = rule == "conductance"
    wanted = count * (_SHORTLIST if is_checked and counts.registers else 1)
    is_exact = rule not in balls.measures or is_checked or balls.is_exact(rule, radius)
    regions, found = _Regions(adjacency), list[Suggestion]()
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        for node in batch[~regions.covered[batch]].tolist():
            if (may_be_whole[node] and exact.wasted > _PATIENCE) or not regions.is_new(node):
                continue
            if (ball := (yield from exact.around(node))) is not None:
                regions.add(node)
                shown = ball[1] if is_checked else _number(values[node])
                seed = balls._graph._nodes.ids[node]
                found.append(Suggestion(seed, rule, shown, is_exact, *ball, node))
            if len(found) == wanted:
                return _best(found, count, is_checked)
        yield
    return _best(found, count, is_checked)


def _ranking(balls: Balls, rule: str, radius: int) -> tuple[Floats, Int64s]:
    """Each node's value, and the nodes that have one, best first. Ties go to the larger degree."""
    degrees = balls._ground.network.adjacency.degrees()
    if rule == "random":
        chance = np.random.default_rng(balls._settings.random_seed).random(len(degrees))
        return np.full(len(degrees), np.nan), np.argsort(chance)
    values = degrees.astype(np.float64) if rule == "degree" else balls._values(rule, radius)
    order = np.lexsort((-degrees, values if rule == "conductance" else -values))
    return values, order[values[order] >= 0 if rule == "conductance" else values[order] > 0]


def _best(found: list[Suggestion], count: int, by_value: bool) -> list[Suggestion]:
    return sorted(found, key=lambda one: one.value or np.inf)[:count] if by_value else found


def _number(value: float) -> float | None:
    return None if np.isnan(value) else float(value)


class _Regions:
    """The seeds so far, with their neighbours."""

    def __init__(self, adjacency: Adjacency) -> None:
        self._adjacency = adjacency
        self.covered: Flags = np.zeros(adjacency.node_count, np.bool_)

    def is_new(self, node: int) -> bool:
        around = self._adjacency.around(node)
        return not self.covered[node] and 2 * int(self.covered[around].sum()) <= len(around)

    def add(self, node: int) -> None:
        self.covered[node] = self.covered[self._adjacency.around(node)] = True


class _Examiner:
    """Counts single balls exactly."""

    _COUNTERS = (Counter.NODES, Counter.LEAVING, Counter.ENDING, Counter.TOUCHING)

    def __init__(self, balls: Balls, radius: int, search: Search) -> None:
        self._balls, self._radius, self._search = balls, radius, search
        self.wasted = 0

    @classmethod
    def of(cls, balls: Balls, radius: int) -> Generator[None, None, "_Examiner"]:
        facts = yield from gather_facts(balls._ground, balls._exact[0], cls._COUNTERS)
        return cls(balls, radius, Search(balls._ground.network, facts, cls._COUNTERS))

    def around(self, node: int) -> Generator[None, None, tuple[int, float | None] | None]:
        """The ball's size and conductance, unless it has no cut."""
        (batch,) = yield from self._search.around(np.array([node], np.int32), self._radius)
        values = dict(zip(self._COUNTERS, batch[0, -1, :, None].astype(np.float64), strict=True))
        totals = self._balls._totals
        wholes = {counter: float(count) for counter, count in totals.items()}
        counts = Counts(values, wholes, totals, values, self._balls._ground.directed)
        if counts.cut[0] == 0:
            self.wasted += self._search.work + _BATCH
            return None
        return int(values[Counter.NODES][0]), _number(value("conductance", counts)[0])
