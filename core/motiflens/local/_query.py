"""One seeded query from start to end: spread out, sweep and cut, round after round."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from motiflens.graph import View
from motiflens.local._sources import starting_point
from motiflens.local.cuts._cuts import choose_cut
from motiflens.local.methods._diffusion import Diffusion, QuerySettings, Round
from motiflens.local.methods._registry import query_settings
from motiflens.local.reach._workspace import WorkspacePool
from motiflens.local.tighten._tighten import tightened
from motiflens.motifs import EDGE, specimen
from motiflens.results import Cluster, sweep_in_order
from motiflens.runtime import Int32s, finish, meanwhile, timed


def run_query(
    view: View, seeds: Iterable[int], chosen: QuerySettings, *, watched: bool = True
) -> Iterator[Cluster]:
    """Yield a query's snapshots, for seeds by node number.

    Unless `watched`, only the last round is swept.
    """
    nodes = np.array(sorted(set(seeds)), np.int32)
    view.require_present(nodes)
    _compile(chosen.method.name, chosen.motif.name, chosen.tighten, len(view.weights) > 0)
    for snapshot, seconds in timed(_rounds(view, nodes, chosen, watched)):
        yield replace(snapshot, seconds=seconds)


def find_cluster(
    chosen: QuerySettings, view: View, seeds: Iterable[int]
) -> Generator[None, None, Cluster]:
    """The final cluster of one query, as a task for `run_batch`."""
    for snapshot in run_query(view, seeds, chosen, watched=False):
        if not snapshot.final:
            yield
    return snapshot


@cache
def _compile(method: str, motif: str, tighten: bool, has_weights: bool) -> None:
    """Run once on a tiny graph, so that no query's time includes compiling."""
    chosen = query_settings(method=method, motif=motif, tighten=tighten)
    tiny = specimen(chosen.motif, has_weights)
    finish(_rounds(tiny, np.zeros(1, np.int32), chosen, watched=False))


def _rounds(
    view: View, seeds: Int32s, chosen: QuerySettings, watched: bool
) -> Generator[Cluster, None, None]:
    # Counting a seed's motifs may take long. Until then, the seeds' edges are a valid answer.
    alone = finish(sweep_in_order(view, EDGE, seeds, np.zeros(len(seeds)), len(seeds)))
    latest = Cluster(alone, len(seeds), chosen.method.name)
    motif, sources, notes = yield from meanwhile(starting_point(view, seeds, chosen), latest)
    latest = replace(latest, notes=notes + motif.weight_notes(view))
    if len(sources) == 0:
        sweeping = sweep_in_order(view, motif, seeds, alone.scores, len(seeds))
        swept = yield from meanwhile(sweeping, latest)
        yield replace(latest, _sweep=swept, progress=1.0, final=True)
        return

    with view.cached(WorkspacePool).lend() as space:
        diffusion = chosen.method.diffusion(view, motif, space, sources, chosen)
        while not latest.final:
            spread = yield from meanwhile(diffusion.next_round(), latest)
            if watched or spread.progress >= diffusion.reviews_from:
                cutting = _cut(
                    latest, diffusion, _with_idle_seeds(seeds, sources, spread), chosen.cut
                )
                latest = yield from meanwhile(cutting, latest)
                if not latest.final:
                    yield latest
    if chosen.tighten:
        tightening = tightened(latest, chosen.cut)
        latest = yield from meanwhile(tightening, replace(latest, final=False))
    yield latest


def _with_idle_seeds(seeds: Int32s, sources: Int32s, spread: Round) -> Round:
    """Put the seeds that the diffusion did not start from first in a round, at PageRank 0."""
    if len(sources) == len(seeds):
        return spread
    idle = np.setdiff1d(seeds, sources)
    pagerank = np.concatenate([np.zeros(len(idle)), spread.pagerank])
    return spread._replace(nodes=np.concatenate([idle, spread.nodes]), pagerank=pagerank)


def _cut(
    latest: Cluster, diffusion: Diffusion, spread: Round, rule: str
) -> Generator[None, None, Cluster]:
    """Sweep a round, and cut it by the rule."""
    swept, cohesion = yield from diffusion.sweep(spread, latest._sweep.seed_count)
    rungs, reason = choose_cut(swept, rule, cohesion)
    cluster = replace(
        latest,
        _sweep=swept,
        size=rungs[0],
        _rungs=rungs,
        _reason=reason,
        epsilon=spread.epsilon,
        progress=spread.progress,
        final=spread.progress >= 1,
    )
    return diffusion.review(cluster)
