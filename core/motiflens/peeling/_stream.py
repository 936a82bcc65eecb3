"""One peel from start to end: the islands, the scope, the method, and its best point."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations

from motiflens.graph import Graph, from_edges, restricted
from motiflens.motifs import (
    LARGEST_VOLUME,
    MOTIF_NAMES,
    Islands,
    bound_volumes,
    find_islands,
    missing_motif,
    motif_index,
    overflow,
)
from motiflens.peeling._cores import core_peel
from motiflens.peeling._estimated import estimated_peel
from motiflens.peeling._exact import exact_peel
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._points import sweep_at
from motiflens.peeling._settings import PeelSettings, peel_settings
from motiflens.peeling._spectral import spectral_peel
from motiflens.peeling._trace import Step, Trace
from motiflens.results import Cluster
from motiflens.runtime import (
    InputError,
    Int32s,
    counted,
    finish,
    frozen,
    last_of,
    meanwhile,
    quoted,
    relay,
    timed,
)

_ISLANDS_SHARE = 0.1  # of the progress
_BYTES_A_NODE = 350
_BYTES_AN_EDGE = {  # at order 2, at order 3, and above
    "psmc": (0, 18, 8),
    "psmc+": (0, 18, 24),
    "psmc-c": (70, 70, 80),
    "spectral": (140, 140, 160),
}


def stream_peel(
    graph: Graph,
    *,
    order: int = 3,
    method: str = "psmc",
    scope: str = "largest",
    around: str | int | None = None,
    within: Iterable[str | int] | None = None,
    starts: int | None = None,
    random_seed: int = 0,
) -> Iterator[Peeling]:
    """`peel`, as snapshots with the peeling curve. Stop iterating to cancel."""
    chosen = peel_settings(
        order=order, method=method, scope=scope, starts=starts, random_seed=random_seed
    )
    check_scope(chosen, around)
    if isinstance(within, str):
        raise InputError(f"`within` takes a list of node ids, not the text {quoted(within)}.")
    node = None if around is None else graph._nodes.index(str(around))
    part = None if within is None else graph._nodes.indices(map(str, within))
    return run_peel(graph, chosen, node, part)


@last_of(stream_peel)
def peel(final: Peeling) -> Cluster:
    """The best-separated group that peeling finds: the smaller side of its best split.

    Args:
        order: The size of the cliques that hold a group together, from 2 to 8.
        method: "psmc" (exact), "psmc+" (by estimates), "psmc-c" (exact, in the densest core
            only) or "spectral". The cluster's own values are exact in every case.
        scope: "largest" peels the largest motif island, "all" every one.
        around: Peel this node's island instead.
        within: Split only these nodes, as if the graph had no others.
        starts: How many starts "psmc" tries. By default, as many as take about a second.
        random_seed: For the further starts, and the start of "spectral".
    """
    assert final.cluster is not None
    return final.cluster


def check_scope(chosen: PeelSettings, around: object) -> None:
    if around is not None and chosen.scope == "all":
        raise InputError("Peel either all islands or the one around a node, not both.")


def run_peel(
    graph: Graph, chosen: PeelSettings, around: int | None = None, within: Int32s | None = None
) -> Iterator[Peeling]:
    """The stream for nodes given as numbers."""
    load_kernels(chosen.method, min(chosen.order, 4))
    for snapshot, seconds in timed(_snapshots(graph, chosen, around, within)):
        yield replace(snapshot, seconds=seconds)


@cache
def load_kernels(method: str, order: int) -> None:
    """Rehearse on one clique, so that no peel's time includes compiling."""
    clique = from_edges(combinations(range(40), 2))
    finish(_snapshots(clique, peel_settings(order=order, method=method), None, None))


def _snapshots(
    graph: Graph, chosen: PeelSettings, around: int | None, within: Int32s | None
) -> Generator[Peeling, None, None]:
    order = chosen.order
    latest = Peeling(graph, order, chosen.method, _activity="Finding islands")
    if within is not None:
        graph._require_memory("Splitting a part of this graph", 32, 20)
        graph = Graph(restricted(graph._adjacency, within), graph._nodes)
        note = f"Measured within the {counted(len(within), 'node')} that were split."
        latest = replace(latest, _graph=graph, _within=len(within), notes=(note,))

    an_edge = _BYTES_AN_EDGE[chosen.method][min(order, 4) - 2]
    graph._require_memory(f"Peeling this graph with {chosen.method}", an_edge, _BYTES_A_NODE)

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
        find_islands(graph, order), lambda share: replace(latest, progress=_ISLANDS_SHARE * share)
    )
    if len(islands.sizes) == 0:
        subject = "This graph" if within is None else "This part"
        raise InputError((yield from meanwhile(missing_motif(graph, order, subject), latest)))
    scope, notes = _scope(graph, islands, chosen, around)
    latest = replace(latest, _islands=islands, notes=latest.notes + notes)
    trace = yield from relay(_method(graph, frozen(scope), chosen), take)
    take(Step("Counting the best set exactly", 1.0, trace, max(latest.passes, 1)))
    if trace.estimated:
        steps = trace.best or 1  # estimates may all be zero
        scored = yield from meanwhile(sweep_at(motif_index(graph, order), trace, steps), latest)
        note = "The curve is an estimate; the cluster's own values are exact."
        latest = replace(latest, _scored=scored, notes=(*latest.notes, note))
    yield replace(latest, progress=1.0, final=True)


def _scope(
    graph: Graph, islands: Islands, chosen: PeelSettings, around: int | None
) -> tuple[Int32s, tuple[str, ...]]:
    motif, count = MOTIF_NAMES[chosen.order], len(islands.sizes)
    if around is None and chosen.scope == "all":
        note = f"No {motif} joins the {count:,} islands, so a set of whole ones has conductance 0."
        return islands.all_nodes(), (note,) * (count > 1)
    scope = islands.around(int(islands.firsts[0]) if around is None else around)
    if around is not None and len(scope) == 1:
        node = quoted(graph._nodes.ids[around])
        raise InputError(f"Node {node} is in no {motif}, so it has no island to peel.")
    which = "the largest" if around is None else "one"
    note = f"Peeled {which} of {count:,} islands ({counted(len(scope), 'node')})."
    return scope, (note,) * (count > 1)


def _method(graph: Graph, scope: Int32s, chosen: PeelSettings) -> Generator[Step, None, Trace]:
    index = motif_index(graph, chosen.order)
    if chosen.method == "spectral":
        return (yield from spectral_peel(index, scope, chosen.random_seed))
    if chosen.method == "psmc":
        return (yield from exact_peel(index, scope, chosen))
    if chosen.method == "psmc+" and chosen.order <= 3:
        yield Step(
            "Peeling", 0.0, note="At this order the bounds are exact, so this is psmc's peel."
        )
        return (yield from exact_peel(index, scope, replace(chosen, starts=1)))
    bounds = yield from meanwhile(bound_volumes(graph, chosen.order), Step("Estimating", 0.0))
    if float(bounds.fewest[scope].sum()) > LARGEST_VOLUME:
        raise overflow(chosen.order)
    if chosen.method == "psmc+":
        return (yield from estimated_peel(bounds, scope))
    return (yield from core_peel(index, bounds, scope))
