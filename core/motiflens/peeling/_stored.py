"""A peel as plain arrays, for projects."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.motifs import Islands, Motif, motif_named
from motiflens.peeling._methods import PEEL_METHODS
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._points import single_set_sweep
from motiflens.peeling._trace import Trace
from motiflens.results import Sweep
from motiflens.runtime import Amounts, InputError, Int32s, flags_at, frozen

_TYPES = {"i32": np.int32, "i64": np.int64, "f64": np.float64}
_Arrays = Callable[[str], Amounts]


def packed_peeling(peeling: Peeling) -> tuple[dict[str, Any], dict[str, Amounts]]:
    """Turn a peel that has a trace into a JSON description, and arrays named with their types."""
    trace, islands = peeling._trace, peeling._islands
    if trace is None or islands is None:
        raise ValueError("a peel cannot be stored before its first step")
    kind = "f64" if trace.cut_changes.dtype.kind == "f" else "i64"
    about = {
        "motif": peeling.motif,
        "method": peeling.method,
        "progress": float(peeling.progress),
        "passes": int(peeling.passes),
        "final": peeling.final,
        "seconds": peeling.seconds,
        "notes": list(peeling.notes),
        "found_with": peeling._version,
        "unit": None if peeling._unit is None else float(peeling._unit),
        "amounts": kind,
        "total": np.asarray(trace.total).item(),
        "skipped": int(trace.skipped),
        "estimated": bool(trace.estimated),
        "counted": None if peeling._scored is None else _packed_split(peeling._scored, trace),
    }
    arrays: dict[str, Amounts] = {
        "islands.i32": islands.roots,
        "scope.i32": trace.scope,
        "nodes.i32": trace.nodes,
        "scores.f64": trace.scores,
        f"cut_changes.{kind}": trace.cut_changes,
        f"volumes.{kind}": trace.node_volumes,
    }
    return about, arrays


def _packed_split(swept: Sweep, trace: Trace) -> dict[str, Any]:
    """Describe the exactly counted best split of an estimated curve."""
    return {
        "is_peeled_side": bool(swept.nodes[0] == trace.nodes[0]),
        "cut": int(swept.cuts[-1]),
        "volume": int(swept.volumes[-1]),
        "total": int(swept.total),
    }


def unpacked_peeling(view: View, about: dict[str, Any], array: _Arrays) -> Peeling:
    """Reverse `packed_peeling` without building the view. Any damage raises a ValueError."""
    try:
        return _peeling(view, about, array)
    except (LookupError, TypeError, OverflowError, InputError) as error:
        raise ValueError("the peel's description is damaged") from error


def _peeling(view: View, about: dict[str, Any], array: _Arrays) -> Peeling:
    motif = motif_named(about["motif"])
    method = PEEL_METHODS[about["method"]]
    unit = None if about["unit"] is None else _amount(about["unit"])
    _expect(method.takes(motif) and unit != 0 and (unit is not None) == motif.uses_weights(view))
    _expect(_amount(about["progress"]) <= 1 and isinstance(about["notes"], list))
    islands = _islands(_member(array, "islands.i32", view.node_count))
    trace = _trace(view, islands, about, array)
    counted = about["counted"]
    _expect(counted is not None or not (trace.estimated and about["final"]))
    return Peeling(
        view,
        motif,
        method.name,
        progress=float(about["progress"]),
        passes=_count(about["passes"]),
        final=_flag(about["final"]),
        seconds=_amount(about["seconds"]),
        notes=tuple(map(str, about["notes"])),
        _unit=unit,
        _islands=islands,
        _trace=trace,
        _scored=None if counted is None else _split(view, motif, unit, trace, counted),
        _version=str(about["found_with"]),
    )


def _islands(roots: Int32s) -> Islands:
    """Rebuild the islands from each node's root, which is the lowest node of its island."""
    _expect(((roots >= 0) & (roots <= np.arange(len(roots)))).all())
    _expect(np.array_equal(roots[roots], roots))
    sizes = np.bincount(roots)
    firsts = np.flatnonzero(sizes > 1).astype(np.int32)
    firsts = firsts[np.argsort(-sizes[firsts], kind="stable")]
    return Islands(roots, frozen(firsts), frozen(sizes[firsts]))


def _trace(view: View, islands: Islands, about: dict[str, Any], array: _Arrays) -> Trace:
    scope = _member(array, "scope.i32")
    _expect(len(scope) > 1 and 0 <= scope.min() <= scope.max() < view.node_count)
    in_scope = flags_at(islands.roots[scope], view.node_count)[islands.roots]
    _expect(np.array_equal(scope, np.flatnonzero(in_scope)))  # whole islands, ascending
    _expect(view.part is None or flags_at(view.part, view.node_count)[scope].all())

    nodes = _member(array, "nodes.i32")
    _expect(((nodes >= 0) & (nodes < view.node_count)).all() and in_scope[nodes].all())
    _expect(flags_at(nodes, view.node_count).sum() == len(nodes))

    _expect(about["amounts"] in ("i64", "f64"))
    scores = _member(array, "scores.f64", len(nodes))
    changes = _member(array, f"cut_changes.{about['amounts']}", len(nodes))
    volumes = _member(array, f"volumes.{about['amounts']}", len(nodes))
    _expect(np.isfinite(changes).all() and np.isfinite(volumes).all() and (volumes >= 0).all())
    skipped = _count(about["skipped"])
    _expect(skipped <= len(nodes))
    total = _amount(about["total"]) if about["amounts"] == "f64" else _count(about["total"])
    return Trace(scope, nodes, scores, changes, volumes, total, skipped, _flag(about["estimated"]))


def _split(
    view: View, motif: Motif, unit: float | None, trace: Trace, counted: dict[str, Any]
) -> Sweep:
    cut, volume, total = (_count(counted[key]) for key in ("cut", "volume", "total"))
    _expect(trace.estimated and len(trace) == len(trace.scope) and cut <= volume <= total // 2)
    nodes, scores = trace.side(trace.best or 1, _flag(counted["is_peeled_side"]))
    return single_set_sweep(view, motif, unit, nodes, scores, cut, volume, total)


def _member(array: _Arrays, name: str, length: int | None = None) -> Any:
    """Read an array, which must have the type that its name ends in and any given length."""
    values = array(name)
    _expect(values.dtype == _TYPES[name[-3:]] and values.ndim == 1)
    _expect(length in (None, len(values)))
    return frozen(values)


def _amount(value: Any) -> float:
    _expect(math.isfinite(value) and value >= 0)
    return float(value)


def _count(value: Any) -> int:
    _expect(isinstance(value, int) and 0 <= value < 1 << 63)
    return int(value)


def _flag(value: object) -> bool:
    _expect(isinstance(value, bool))
    return bool(value)


def _expect(holds: object) -> None:
    if not holds:
        raise ValueError("the peel contradicts itself")
