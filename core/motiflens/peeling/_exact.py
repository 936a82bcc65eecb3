"""`psmc`: the exact peel, from one start after another."""

from collections.abc import Generator

import numpy as np

from motiflens.motifs import MOTIF_NAMES, CliqueCensus, MotifIndex
from motiflens.peeling._residents import Pass
from motiflens.peeling._settings import PeelSettings
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import Int32s, Int64s, meanwhile, relay

_COUNTING_SHARE = 0.15  # of the first pass
_MOST_STARTS = 32
_STARTS_BUDGET = 200_000_000  # work, about a second; a clock would give other results each run


def exact_peel(
    index: MotifIndex, scope: Int32s, settings: PeelSettings
) -> Generator[Step, None, Trace]:
    activity = f"Counting {MOTIF_NAMES[settings.order]}s"
    volumes = yield from relay(
        _volumes(index, scope), lambda share: Step(activity, _COUNTING_SHARE * share)
    )
    first = Pass(index, scope, scope, volumes)
    best = yield from relay(
        first.run(),
        lambda step: Step("Peeling", _COUNTING_SHARE + (1 - _COUNTING_SHARE) * step[0], step[1]),
    )
    starts = settings.starts or min(_MOST_STARTS, max(1, _STARTS_BUDGET // first.work))
    others = _other_starts(best, starts - 1, settings.random_seed)
    for passes, start in enumerate(others, 1):
        waiting = Step(f"Trying start {passes + 1} of {len(others) + 1}", 1.0, best, passes)
        yield waiting
        if best.lowest == 0:
            return best
        again = Pass(index, scope, scope, volumes)
        again.start_at(start)
        trace = yield from meanwhile(again.run(), waiting)
        best = min(best, trace, key=lambda one: one.lowest)
    note = f"The best of {len(others) + 1:,} starts." if others else None
    yield Step("Peeling", 1.0, best, len(others) + 1, note)
    return best


def _volumes(index: MotifIndex, scope: Int32s) -> Generator[float, None, Int64s]:
    rows = index.rows
    if rows.order <= 3:  # finding the islands has completed the index
        return index.known_volumes()
    census = yield from meanwhile(CliqueCensus.of(index.counters, rows.order, scope), 0.0)
    yield from census.count_rest()
    return census.volumes


def _other_starts(first: Trace, count: int, random_seed: int) -> list[int]:
    """The first pass's last node, which is as far from its start as any; then random ones."""
    if count == 0:
        return []
    rest = np.random.default_rng(random_seed).choice(
        first.nodes[1:-1], min(count - 1, len(first) - 2), replace=False
    )
    return [int(first.nodes[-1]), *rest.tolist()]
