"""`psmc`: the exact peel, from one start after another."""

import numpy as np

from motiflens.graph import View
from motiflens.peeling._method import Peel, PeelMethod, PeelSettings
from motiflens.peeling._pass import Pass
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import Int32s, meanwhile, relay

_COUNTING_SHARE = 0.15  # the share of the first pass's progress spent on counting
_MOST_STARTS = 32
_STARTS_BUDGET = 200_000_000  # about a second's work; a time limit would make results vary


def exact_peel(view: View, scope: Int32s, settings: PeelSettings) -> Peel:
    index, activity = settings.motif.index(view), f"Counting {settings.motif.plural}"
    census = yield from meanwhile(index.census(scope), Step(activity, 0.0))
    yield from relay(census.count_rest(), lambda share: Step(activity, _COUNTING_SHARE * share))
    volumes = census.volumes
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


def _other_starts(first: Trace, count: int, random_seed: int) -> list[int]:
    """Choose the first nodes of further passes.

    One is the first pass's last node, which lies far from that pass's start. The rest are random.
    """
    if count == 0:
        return []
    rest = np.random.default_rng(random_seed).choice(
        first.nodes[1:-1], min(count - 1, len(first) - 2), replace=False
    )
    return [int(first.nodes[-1]), *rest.tolist()]


PSMC = PeelMethod(
    "psmc", "PSMC", "Exact (PSMC)", "", exact_peel, bytes_an_edge=(0, 8), tries_starts=True
)
