"""Modules: sorting a list of seeds into the groups that they belong to."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from motiflens.graph import View
from motiflens.local._batch import run_batch
from motiflens.local._query import find_cluster
from motiflens.local.methods._diffusion import QuerySettings
from motiflens.results import Cluster, member_nodes, stacked_frames
from motiflens.runtime import Int64s, counted, pl, timed

_ALIKE = 0.5  # the Jaccard similarity from which two clusters are one module
_SHARE_A_PASS = 0.75  # of the progress that is left

_Seeds = tuple[int, ...]  # ascending


@dataclass(frozen=True, eq=False, repr=False)
class Modules:
    """The groups that a list of seeds falls into.

    Attributes:
        clusters: One for each module, those with the most seeds first. Each seed is a seed of
            exactly one, though their members may overlap.
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
        notes: How the names of the seeds were matched, if not all as ids or labels.
    """

    clusters: tuple[Cluster, ...] = ()
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the modules.

        Returns:
            A row for each member of each: its number from 1 as `module`, then the columns of
            `Cluster.to_frame`.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> found = motiflens.find_modules(motiflens.from_edges(edges), [1, 2, 6])
            >>> found.to_frame().filter("is_seed").select("module", "node").rows()
            [(1, '1'), (1, '2'), (2, '6')]
        """
        return stacked_frames(pl.Series("module", range(1, len(self.clusters) + 1)), self.clusters)

    def __repr__(self) -> str:
        return f"<{counted(len(self.clusters), 'module')}{'' if self.final else ', not final'}>"


def run_modules(view: View, seeds: Iterable[int], chosen: QuerySettings) -> Iterator[Modules]:
    """Yield the snapshots of `find_modules`, for seeds by node number."""
    nodes = list(dict.fromkeys(seeds))
    view.require_present(nodes)
    for snapshot, seconds in timed(_passes(view, nodes, chosen)):
        yield replace(snapshot, seconds=seconds)


def _passes(view: View, seeds: list[int], chosen: QuerySettings) -> Generator[Modules, None, None]:
    """Start with a module for each seed. Merge modules and ask again, until none can merge."""
    groups: list[_Seeds] = [(seed,) for seed in seeds]
    found, latest = dict[_Seeds, Cluster](), Modules()
    while not latest.final:
        new, before, done = [one for one in groups if one not in found], latest.progress, 0
        for ready in run_batch(view, partial(find_cluster, chosen), new):
            found.update(zip(new[done : (done := done + len(ready))], ready, strict=True))
            progress = before + (1 - before) * _SHARE_A_PASS * done / len(new)
            yield (latest := replace(latest, progress=progress))
        groups.sort(key=len, reverse=True)
        clusters = tuple(found[one] for one in groups)
        merged = _merged(groups, _merging(groups, clusters))
        is_final = len(merged) == len(groups)
        groups, latest = merged, Modules(clusters, 1.0 if is_final else latest.progress, is_final)
        yield latest


def _merged(groups: list[_Seeds], labels: Int64s) -> list[_Seeds]:
    joined: dict[int, list[int]] = {}
    for label, seeds in zip(labels.tolist(), groups, strict=True):
        joined.setdefault(label, []).extend(seeds)
    return [tuple(sorted(seeds)) for seeds in joined.values()]


def _merging(groups: list[_Seeds], clusters: tuple[Cluster, ...]) -> Int64s:
    """Give the same label to the modules that are to merge.

    Two merge if their clusters are alike, or if each holds most of the other's seeds. It must be
    mutual, or one seed with a wide cluster would join all the modules in it. Failing that, a lone
    seed joins the smallest module of several seeds that has it as a member.
    """
    from scipy.sparse import coo_array, csgraph

    count, sizes = len(groups), np.array([one.size for one in clusters])
    seed_counts = np.array(list(map(len, groups)))
    nodes = np.concatenate([*map(member_nodes, clusters), *groups])
    rows = np.repeat(np.arange(2 * count), np.concatenate([sizes, seed_counts]))
    table = coo_array((np.ones(len(nodes)), (rows, np.unique(nodes, return_inverse=True)[1])))
    members, seeds = table.tocsr()[:count], table.tocsr()[count:]

    shared, held = (members @ members.T).tocoo(), (members @ seeds.T).tocoo()
    shared.data[shared.data < _ALIKE * (sizes[shared.row] + sizes[shared.col] - shared.data)] = 0
    held.data[2 * held.data <= seed_counts[held.col]] = 0
    links = (shared + held.multiply(held.T)).tocsr()
    links.eliminate_zeros()
    left, labels = csgraph.connected_components(links, directed=False)
    if left == count:
        takes = (seed_counts[held.row] > 1) & (seed_counts[held.col] == 1)
        for at in np.flatnonzero(takes)[np.argsort(-sizes[held.row[takes]], kind="stable")]:
            labels[held.col[at]] = labels[held.row[at]]
    return np.asarray(labels, np.int64)
