"""A point of a peeling curve as a set with its exact cut and volume."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from motiflens.graph import View
from motiflens.motifs import Motif
from motiflens.peeling._trace import Trace
from motiflens.results import Sweep, sweep_in_order
from motiflens.runtime import Floats, Int32s, frozen


def sweep_at(view: View, motif: Motif, trace: Trace, steps: int) -> Generator[None, None, Sweep]:
    """The smaller side after so many steps, as a sweep. It pauses only on an estimated curve."""
    peeled = bool(trace.peeled_is_smaller[steps - 1])
    nodes, scores = trace.side(steps, peeled)
    unit = motif.unit(view)
    if trace.estimated:
        others, other_scores = trace.side(steps, not peeled)
        cut, volume, total = yield from motif.index(view).measure_side(trace.scope, nodes, others)
        if 2 * volume > total:
            nodes, scores, volume = others, other_scores, total - volume
        return single_set_sweep(view, motif, unit, nodes, scores, cut, volume, total)
    if trace.cut_changes.dtype == np.float64:  # sums of weights: the curve's carry rounding errors
        swept = yield from sweep_in_order(view, motif, nodes, scores, 0)
        return replace(swept, total=max(trace.total, 2 * swept.volumes[-1]), total_is_exact=False)
    if not peeled and len(trace) < len(trace.scope):
        cut, volume = int(trace.cuts[steps - 1]), int(trace.volumes[steps - 1])
        return single_set_sweep(view, motif, unit, nodes, scores, cut, volume, int(trace.total))
    along = slice(steps) if peeled else slice(len(trace) - 2, steps - 2 if steps > 1 else None, -1)
    cuts, volumes = (array[along].astype(np.int64) for array in (trace.cuts, trace.volumes))
    return Sweep(
        view,
        motif,
        0,
        nodes,
        scores,
        frozen(cuts),
        frozen(volumes),
        int(trace.total),
        False,
        unit=unit,
    )


def single_set_sweep(
    view: View,
    motif: Motif,
    unit: float | None,
    nodes: Int32s,
    scores: Floats,
    cut: int,
    volume: int,
    total: int,
) -> Sweep:
    """A sweep in which only the full set has a known cut and volume."""
    cuts, volumes = np.zeros((2, len(nodes)), np.int64)
    cuts[-1], volumes[-1] = cut, volume
    arrays = frozen(nodes), frozen(scores), frozen(cuts), frozen(volumes)
    return Sweep(view, motif, 0, *arrays, total, False, smallest=len(nodes), unit=unit)
