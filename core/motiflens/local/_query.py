"""One seeded query from start to end: spread out, sweep and cut, round after round."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from motiflens._arrays import Int32s
from motiflens._cluster import Cluster
from motiflens._convert import from_edges
from motiflens._errors import InputError
from motiflens._graph import Graph
from motiflens._streams import finish, last, meanwhile, timed
from motiflens._sweep import Sweep
from motiflens._wording import listed
from motiflens.local._cuts import choose_cut
from motiflens.local._diffusion import Diffusion
from motiflens.local._push import Push
from motiflens.local._settings import DELTA, Settings, settings
from motiflens.local._sweep import sweep
from motiflens.local._tglc import TriangleWalks
from motiflens.local._walkers import WalkerChain
from motiflens.local._workspace import Workspace, WorkspacePool
from motiflens.motifs._index import MotifIndex, motif_index
from motiflens.motifs._islands import missing_motif
from motiflens.motifs._names import MOTIF_NAMES

Seeds = str | int | Iterable[str | int]

_DIFFUSIONS: dict[str, type[TriangleWalks | Push | WalkerChain]] = {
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
) -> Iterator[Cluster]:
    """`cluster`, as ever better snapshots. Each is a valid cluster, so stop when you like."""
    chosen = settings(
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
    )
    ids = seeds if isinstance(seeds, Iterable) and not isinstance(seeds, str) else [seeds]
    nodes = [graph._nodes.index(str(node_id)) for node_id in ids]
    if not nodes:
        raise InputError("Give at least one seed.")
    return run_query(graph, nodes, chosen)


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
) -> Cluster:
    """The cluster around one node id, or several.

    Args:
        method: "tglc" (triangle walks), "mappr" (push on motif weights), "nibble" (push on
            edges) or "walkers" (the Multi-Walker Chain). By default it follows the order.
        order: 3 for triangles (the default), 2 for edges, 4 to 8 for cliques of that size.
        cut: "auto" weighs conductance against size; "first" takes the first clear dip of
            the sweep curve; "lowest" its lowest point.
        alpha: The restart probability. Smaller reaches farther.
        epsilon: For "tglc", the error allowed in any node's PageRank; for the others, the
            residual allowed per edge of a node.
        delta: For "tglc", the chance that the error exceeds epsilon.
        random_seed: Equal arguments give equal results, whatever ran before.
    """
    snapshots = stream_cluster(
        graph,
        seeds,
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
    )
    return last(snapshots)


def run_query(graph: Graph, seeds: Iterable[int], chosen: Settings) -> Iterator[Cluster]:
    """The stream for seeds given as node numbers."""
    nodes = np.unique(np.fromiter(seeds, np.int32))
    load_kernels(chosen.method, min(chosen.order, 4))
    for snapshot, seconds in timed(_rounds(graph, nodes, chosen)):
        yield replace(snapshot, seconds=seconds)


@cache
def load_kernels(method: str, order: int) -> None:
    """Rehearse on one clique, so that no query's time includes compiling."""
    clique = from_edges(combinations(range(order), 2))
    finish(_rounds(clique, np.zeros(1, np.int32), settings(method=method, order=order)))


def _rounds(graph: Graph, seeds: Int32s, chosen: Settings) -> Generator[Cluster, None, None]:
    with graph._part(WorkspacePool).lend() as space:

        def alone(index: MotifIndex) -> Generator[None, None, Sweep]:
            return sweep(index, space, seeds, seeds[:0], np.zeros(0))

        # Counting a seed's cliques may take long. Until then, the seeds' edges are a valid answer.
        latest = Cluster(graph, finish(alone(motif_index(graph, 2))), len(seeds), chosen.method)
        index, sources, notes = yield from meanwhile(
            _starting_point(graph, seeds, chosen.order, space), latest
        )
        latest = replace(latest, _sweep=(yield from meanwhile(alone(index), latest)), notes=notes)
        if len(sources) == 0:
            yield replace(latest, progress=1.0, final=True)
            return

        diffusion: Diffusion = _DIFFUSIONS[chosen.method](index, space, sources, chosen)
        while not latest.final:
            spread = yield from meanwhile(diffusion.next_round(), latest)
            swept = yield from meanwhile(
                sweep(index, space, seeds, spread.nodes, spread.pagerank), latest
            )
            final = spread.progress >= 1
            if final:
                swept = yield from meanwhile(_settle(swept, index, space), latest)
            size, others = choose_cut(swept, graph._adjacency, chosen.cut)
            latest = replace(
                latest,
                _sweep=swept,
                size=size,
                _dips=(size, *others),
                epsilon=spread.epsilon,
                progress=spread.progress,
                final=final,
            )
            yield latest


def _settle(swept: Sweep, index: MotifIndex, space: Workspace) -> Generator[None, None, Sweep]:
    """Count just enough more of the graph to know the smaller side of every cut."""
    counting = index.complete(space.marks)
    while not swept.settled[-1]:
        next(counting, None)
        swept = swept.updated(index)
        if not swept.settled[-1]:
            yield
    return swept


def _starting_point(
    graph: Graph, seeds: Int32s, order: int, space: Workspace
) -> Generator[None, None, tuple[MotifIndex, Int32s, tuple[str, ...]]]:
    """The motif to follow, the seeds that lie in one, and notes on those that do not."""
    index, motif = motif_index(graph, order), MOTIF_NAMES[order]
    in_motif = (yield from index.volumes(seeds, space.marks)) > 0
    linked = graph._adjacency.degrees(seeds) > 0
    notes = []
    if not linked.all():
        lone = _subject(graph, seeds[~linked], "has", "have")
        notes.append(f"{lone} no edges, so no cluster can grow from there.")
    if (linked & ~in_motif).any():
        bare = _subject(graph, seeds[linked & ~in_motif], "is", "are")
        if in_motif.any():
            notes.append(f"{bare} in no {motif}, so the cluster grew from the other seeds.")
        else:
            if missing := (yield from missing_motif(graph, order, "This graph")):
                notes.append(missing)
            while not in_motif.any():
                index = motif_index(graph, index.rows.order - 1)
                in_motif = (yield from index.volumes(seeds, space.marks)) > 0
            instead = MOTIF_NAMES[index.rows.order]
            notes.append(f"{bare} in no {motif}, so this cluster follows {instead}s instead.")
    return index, seeds[in_motif], tuple(notes)


def _subject(graph: Graph, nodes: Int32s, one: str, many: str) -> str:
    names = listed(graph._nodes.ids.gather(nodes).to_list())
    return f"Node {names} {one}" if len(nodes) == 1 else f"Nodes {names} {many}"
