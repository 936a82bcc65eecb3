"""One peel from start to end: the islands, the scope, the method, and its best point."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from motiflens.graph import View, tiny_clique
from motiflens.motifs import CLIQUES, Islands, find_islands, missing_motif, specimen
from motiflens.peeling._method import PeelSettings
from motiflens.peeling._methods import peel_settings
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._points import sweep_at
from motiflens.peeling._trace import Step
from motiflens.runtime import (
    InputError,
    Int32s,
    counted,
    finish,
    frozen,
    meanwhile,
    quoted,
    relay,
    timed,
)

_ISLANDS_SHARE = 0.1  # the share of the progress spent on finding islands
_BYTES_A_NODE = 350


def check_scope(chosen: PeelSettings, around: object) -> None:
    """Refuse a peel that asks both for all islands and for the one around a node."""
    if around is not None and chosen.scope == "all":
        raise InputError("Peel either all islands or the one around a node, not both.")


def run_peel(view: View, chosen: PeelSettings, around: int | None = None) -> Iterator[Peeling]:
    """The snapshots of a peel. `around` is the number of a node whose island is to be peeled."""
    _compile(chosen.method.name, chosen.motif.name, len(view.whole.weights) > 0)
    for snapshot, seconds in timed(_snapshots(view, chosen, around)):
        yield replace(snapshot, seconds=seconds)


@cache
def _compile(method: str, motif: str, has_weights: bool) -> None:
    """Run once on a tiny graph, so that no peel's time includes compiling."""
    chosen = peel_settings(motif=motif, method=method)
    is_clique = chosen.motif in CLIQUES  # the shortcuts compile only in a large one
    tiny = tiny_clique(40, has_weights) if is_clique else specimen(chosen.motif, has_weights)
    with suppress(InputError):  # the motif may not occur in it
        finish(_snapshots(tiny, chosen, None))


def _snapshots(
    view: View, chosen: PeelSettings, around: int | None
) -> Generator[Peeling, None, None]:
    motif, method = chosen.motif, chosen.method
    latest = Peeling(view, motif, method.name, _activity="Finding islands")
    yield from meanwhile(view.prepare(), latest)
    if view.part is not None:
        note = f"Measured within the {counted(view.present_count, 'node')} that were split."
        latest = replace(latest, notes=(note,))
    latest = replace(latest, notes=latest.notes + motif.weight_notes(view), _unit=motif.unit(view))
    an_edge = max(motif.bytes_an_edge, method.bytes_an_edge[not motif.is_pairwise])
    view.require_memory(f"Peeling this graph with {method.name}", an_edge, _BYTES_A_NODE)

    def take(step: Step) -> Peeling:
        nonlocal latest
        latest = replace(
            latest,
            progress=_ISLANDS_SHARE + (1 - _ISLANDS_SHARE) * step.progress,
            passes=step.passes,
            notes=latest.notes + ((step.note,) if step.note else ()),
            _activity=step.activity,
            _trace=latest._trace if step.trace is None else step.trace,
        )
        return latest

    islands = yield from relay(
        find_islands(view, motif), lambda share: replace(latest, progress=_ISLANDS_SHARE * share)
    )
    if len(islands.sizes) == 0:
        raise InputError((yield from meanwhile(missing_motif(view, motif), latest)))
    scope, notes = _scope(view, islands, chosen, around)
    latest = replace(latest, _islands=islands, notes=latest.notes + notes)
    trace = yield from relay(method.run(view, frozen(scope), chosen), take)
    take(Step("Counting the best set exactly", 1.0, trace, max(latest.passes, 1)))
    if trace.estimated:
        steps = trace.best or 1  # estimates may all be zero
        scored = yield from meanwhile(sweep_at(view, motif, trace, steps), latest)
        note = "The curve is an estimate; the cluster's own values are exact."
        latest = replace(latest, _scored=scored, notes=(*latest.notes, note))
    yield replace(latest, progress=1.0, final=True)


def _scope(
    view: View, islands: Islands, chosen: PeelSettings, around: int | None
) -> tuple[Int32s, tuple[str, ...]]:
    motif, count = chosen.motif.noun, len(islands.sizes)
    if around is None and chosen.scope == "all":
        note = f"No {motif} joins the {count:,} islands, so a set of whole ones has conductance 0."
        return islands.all_nodes(), (note,) * (count > 1)
    scope = islands.around(int(islands.firsts[0]) if around is None else around)
    if around is not None and len(scope) == 1:
        node = quoted(view.nodes.ids[around])
        raise InputError(f"Node {node} is in no {motif}, so it has no island to peel.")
    which = "the largest" if around is None else "one"
    note = f"Peeled {which} of {count:,} islands ({counted(len(scope), 'node')})."
    return scope, (note,) * (count > 1)
