"""One seeded query from start to end: spread out, sweep and cut, round after round."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import chain, combinations

import numpy as np

from motiflens.graph import Graph, from_edges
from motiflens.local._blend import Blend, above_chance, blended_costs
from motiflens.local._cuts import choose_cut
from motiflens.local._diffusion import Diffusion, Round
from motiflens.local._push import Push
from motiflens.local._settings import DELTA, QuerySettings, query_settings
from motiflens.local._sources import starting_point
from motiflens.local._sweep import per_volume, settle, sweep, sweep_in_order
from motiflens.local._tglc import TriangleWalks
from motiflens.local._tighten import tightened
from motiflens.local._walkers import WalkerChain
from motiflens.local._workspace import Workspace, WorkspacePool
from motiflens.motifs import MotifIndex, motif_index
from motiflens.results import Cluster
from motiflens.runtime import InputError, Int32s, finish, last, meanwhile, timed

Seeds = str | int | Iterable[str | int]

_NEARLY = 0.99  # the progress of a query that needs extra rounds
_DIFFUSIONS: dict[str, type[TriangleWalks | Push | WalkerChain]] = {
    "blend": Blend,
    "tglc": TriangleWalks,
    "mappr": Push,
    "nibble": Push,
    "walkers": WalkerChain,
}


def stream_cluster(
    graph: Graph,
    seeds: Seeds,
    *,
    method: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
) -> Iterator[Cluster]:
    """`cluster`, as ever better snapshots. Each is a valid cluster, so stop when you like."""
    chosen = query_settings(
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten,
    )
    return run_query(graph, _seed_nodes(graph, seeds), chosen)


def cluster(
    graph: Graph,
    seeds: Seeds,
    *,
    method: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
) -> Cluster:
    """The cluster around one node id, or several.

    Args:
        method: "blend" (push on triangles and edges), "tglc" (triangle walks), "mappr" (push
            on motif weights), "nibble" (push on edges) or "walkers" (the Multi-Walker Chain).
            By default it follows the order.
        order: 3 for triangles (the default), 2 for edges, 4 to 8 for cliques of that size.
        cut: "auto" weighs conductance against size; "first" takes the first clear dip of
            the sweep curve; "lowest" its lowest point.
        alpha: The restart probability. Smaller reaches farther.
        epsilon: For "tglc", the error allowed in any node's PageRank; for the others, the
            residual allowed per edge of a node.
        delta: For "tglc", the chance that the error exceeds epsilon.
        random_seed: Equal arguments give equal results, whatever ran before.
        tighten: Trade nodes at the rim, by maximum flow, for a lower conductance.
    """
    chosen = query_settings(
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten,
    )
    return last(run_query(graph, _seed_nodes(graph, seeds), chosen, watched=False))


def _seed_nodes(graph: Graph, seeds: Seeds) -> list[int]:
    ids = seeds if isinstance(seeds, Iterable) and not isinstance(seeds, str) else [seeds]
    if nodes := [graph._nodes.index(str(node_id)) for node_id in ids]:
        return nodes
    raise InputError("Give at least one seed.")


def run_query(
    graph: Graph, seeds: Iterable[int], chosen: QuerySettings, *, watched: bool = True
) -> Iterator[Cluster]:
    """The stream for seeds given as node numbers. Unwatched, only the last round is swept."""
    nodes = np.array(sorted(set(seeds)), np.int32)
    load_kernels(chosen.method, min(chosen.order, 4), chosen.tighten)
    for snapshot, seconds in timed(_rounds(graph, nodes, chosen, watched)):
        yield replace(snapshot, seconds=seconds)


def answer(
    chosen: QuerySettings, graph: Graph, seeds: Iterable[int]
) -> Generator[None, None, Cluster]:
    """One query of a batch."""
    for snapshot in run_query(graph, seeds, chosen, watched=False):
        if not snapshot.final:
            yield
    return snapshot


@cache
def load_kernels(method: str, order: int, tighten: bool) -> None:
    """Rehearse on a row of cliques, so that no query's time includes compiling."""
    cliques = (combinations(range(first, first + order), 2) for first in range(6))
    chosen = query_settings(method=method, order=order, tighten=tighten)
    finish(_rounds(from_edges(chain(*cliques)), np.zeros(1, np.int32), chosen, watched=False))


def _rounds(
    graph: Graph, seeds: Int32s, chosen: QuerySettings, watched: bool
) -> Generator[Cluster, None, None]:
    with graph._part(WorkspacePool).lend() as space:
        # Counting a seed's cliques may take long. Until then, the seeds' edges are a valid answer.
        alone = sweep_in_order(
            motif_index(graph, 2), space, seeds, np.zeros(len(seeds)), len(seeds)
        )
        latest = Cluster(graph, finish(alone), len(seeds), chosen.method)
        index, sources, notes = yield from meanwhile(
            starting_point(graph, seeds, chosen, space), latest
        )
        latest = replace(latest, notes=notes)
        if len(sources) == 0:
            alone = sweep_in_order(index, space, seeds, latest.scores, len(seeds))
            swept = yield from meanwhile(alone, latest)
            yield replace(latest, _sweep=swept, progress=1.0, final=True)
            return

        followed = motif_index(graph, 3) if chosen.method == "blend" else index
        diffusion: Diffusion = _DIFFUSIONS[chosen.method](followed, space, sources, chosen)
        while not latest.final:
            spread = yield from meanwhile(diffusion.next_round(), latest)
            if watched or spread.progress >= 1:
                cutting = _cut(latest, index, space, _with_all(seeds, sources, spread), chosen)
                latest = yield from meanwhile(cutting, latest)
                if (
                    latest.final
                    and isinstance(diffusion, Blend)
                    and diffusion.goes_on(latest._sweep)
                ):
                    latest = replace(latest, progress=_NEARLY, final=False)
                if not latest.final:
                    yield latest
    if chosen.tighten:
        tightening = tightened(latest, chosen.cut)
        latest = yield from meanwhile(tightening, replace(latest, final=False))
    yield latest


def _with_all(seeds: Int32s, sources: Int32s, spread: Round) -> Round:
    """The same round, led also by the seeds that nothing could spread from."""
    if len(sources) == len(seeds):
        return spread
    idle = np.setdiff1d(seeds, sources)
    pagerank = np.concatenate([np.zeros(len(idle)), spread.pagerank])
    return spread._replace(nodes=np.concatenate([idle, spread.nodes]), pagerank=pagerank)


def _cut(
    latest: Cluster, index: MotifIndex, space: Workspace, spread: Round, chosen: QuerySettings
) -> Generator[None, None, Cluster]:
    """Sweep a round, and cut it. The cluster is measured by the motif of `index`."""
    graph, seeds, final = latest._graph, latest._seeds, spread.progress >= 1
    blended = chosen.method == "blend"
    followed, score = (motif_index(graph, 3), above_chance) if blended else (index, per_volume)
    swept = yield from sweep(followed, space, seeds, spread.nodes, spread.pagerank, score)
    if final:
        swept = yield from settle(swept, followed, space)
    costs = None
    if blended:
        edges = motif_index(graph, 2)
        by_edges = yield from sweep_in_order(edges, space, swept.nodes, swept.scores, len(seeds))
        costs = blended_costs(swept, by_edges, graph._adjacency)
        swept = by_edges if index is edges else swept
    dips = choose_cut(swept, graph._adjacency, chosen.cut, costs)
    return replace(
        latest,
        _sweep=swept,
        size=dips[0],
        _dips=dips,
        epsilon=spread.epsilon,
        progress=spread.progress,
        final=final,
    )
