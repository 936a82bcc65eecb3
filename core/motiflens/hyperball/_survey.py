"""Find clusters: run the suggested seeds, merge near-duplicates, and compare the rules."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

import numpy as np

from motiflens.graph import Weighting
from motiflens.hyperball._seeds import Suggestion, suggesting
from motiflens.hyperball._table import BallTable
from motiflens.local import QuerySettings, find_cluster, run_batch
from motiflens.motifs import EDGE
from motiflens.results import Cluster, member_nodes, sweep_in_order
from motiflens.runtime import Flags, Int32s, counted, meanwhile, pl, timed

_NEARLY_THE_SAME = 0.7  # the Jaccard similarity from which two clusters are merged


@dataclass(frozen=True)
class Trial:
    """One seed's run. Both conductances count plain edges, whatever motif the run followed.

    Attributes:
        rule: The rule that suggested the seed.
        seed: The seed's id.
        before: The conductance of the seed's ball.
        after: The conductance of its cluster.
        cluster: What the run found.
    """

    rule: str
    seed: str
    before: float | None
    after: float | None
    cluster: Cluster


@dataclass(frozen=True, eq=False, repr=False)
class Survey:
    """The runs from suggested seeds, and the distinct clusters that they found.

    Attributes:
        trials: Every run, rule by rule.
        clusters: The best separated first, with no near-duplicates. Pairs, and clusters in tiny
            components, come last: they are separated only because there is little to link to.
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
    """

    trials: tuple[Trial, ...] = ()
    clusters: tuple[Cluster, ...] = ()
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    _merged: tuple[tuple[Trial, ...], ...] = ()  # per cluster: its trial, then near-duplicates

    def medians(self) -> dict[str, tuple[float, float]]:
        """Compare the rules.

        Returns:
            For each rule, the median conductance before and after its runs. The rule with the
            lowest after comes first.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> survey = motiflens.find_clusters(motiflens.balls(graph), rules="conductance")
            >>> round(survey.medians()["conductance"][1], 3)
            0.143
        """
        pairs: dict[str, list[tuple[float, float]]] = {}
        for trial in self.trials:
            if trial.before is not None and trial.after is not None:
                pairs.setdefault(trial.rule, []).append((trial.before, trial.after))
        middles = {
            rule: (median(pair[0] for pair in found), median(pair[1] for pair in found))
            for rule, found in pairs.items()
        }
        return dict(sorted(middles.items(), key=lambda item: item[1][1]))

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the runs.

        Returns:
            A row for each trial: `rule`, `seed`, `before`, `after`, `size`, and as `cluster` the
            place in `clusters` of the one that stands for it.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> survey = motiflens.find_clusters(motiflens.balls(graph), rules="conductance")
            >>> survey.to_frame().select("seed", "size", "cluster").rows()
            [('1', 3, 0), ('5', 3, 1)]
        """
        places = {id(one): at for at, group in enumerate(self._merged) for one in group}
        rows = [
            (one.rule, one.seed, one.before, one.after, one.cluster.size, places[id(one)])
            for one in self.trials
        ]
        schema = {
            "rule": str,
            "seed": str,
            "before": float,
            "after": float,
            "size": int,
            "cluster": int,
        }
        return pl.DataFrame(rows, schema, orient="row")

    def __repr__(self) -> str:
        found, runs = counted(len(self.clusters), "cluster"), counted(len(self.trials), "run")
        return f"<Survey: {found} from {runs}{'' if self.final else ', not final'}>"


def merged_trials(survey: Survey) -> tuple[tuple[Trial, ...], ...]:
    """For each cluster, the trial that found it and then those that found nearly the same."""
    return survey._merged


def run_survey(
    table: BallTable,
    rules: tuple[str, ...],
    radius: int,
    count: int,
    chosen: QuerySettings,
    weighting: Weighting | None = None,
) -> Iterator[Survey]:
    """Yield the snapshots of `find_clusters`."""
    for snapshot, seconds in timed(_trials(table, rules, radius, count, chosen, weighting)):
        yield replace(snapshot, seconds=seconds)


def _trials(
    table: BallTable,
    rules: tuple[str, ...],
    radius: int,
    count: int,
    chosen: QuerySettings,
    weighting: Weighting | None = None,
) -> Generator[Survey, None, None]:
    latest, view = Survey(), table.view.weighted(weighting)
    yield from meanwhile(view.prepare(), latest)
    merger = _Merger((yield from meanwhile(table.in_tiny_components(), latest)))
    for done, rule in enumerate(rules):
        seeds = yield from meanwhile(suggesting(table, rule, radius, count), latest)
        queries, numbered = [[seed._node] for seed in seeds], enumerate(seeds, 1)
        for ready in run_batch(view, partial(find_cluster, chosen), queries):
            for cluster, (number, seed) in zip(ready, numbered, strict=False):
                trial = yield from meanwhile(_trial(table, seed, radius, cluster), latest)
                merged = merger.add(trial)
                latest = Survey(
                    (*latest.trials, trial),
                    tuple(group[0].cluster for group in merged),
                    (done + number / len(seeds)) / len(rules),
                    _merged=merged,
                )
            yield latest
    yield replace(latest, progress=1.0, final=True)


def _trial(
    table: BallTable, seed: Suggestion, radius: int, cluster: Cluster
) -> Generator[None, None, Trial]:
    before = seed.conductance
    if not table.ball_graph.is_plain:
        before = (yield from table.ball(seed._node, radius)).conductance
    swept = yield from sweep_in_order(table.view, EDGE, member_nodes(cluster), cluster.scores, 1)
    after = float(swept.conductances[-1])
    return Trial(seed.rule, seed.seed, before, None if np.isnan(after) else after, cluster)


class _Merger:
    """Groups near-duplicate trials. Best first, each joins the first cluster that it resembles."""

    def __init__(self, in_tiny_components: Flags) -> None:
        self._tiny = in_tiny_components
        self._trials: list[Trial] = []
        self._alike: list[set[int]] = []
        self._members: Int32s = np.zeros(0, np.int32)  # the members of all clusters, concatenated
        self._sizes = np.zeros(0, np.int64)

    def add(self, trial: Trial) -> tuple[tuple[Trial, ...], ...]:
        nodes, number = member_nodes(trial.cluster), len(self._trials)
        owners = np.repeat(np.arange(number), self._sizes)
        shared = np.bincount(owners[np.isin(self._members, nodes)], minlength=number)
        alike = np.flatnonzero(shared >= _NEARLY_THE_SAME * (self._sizes + len(nodes) - shared))
        for other in alike:
            self._alike[other].add(number)
        self._trials.append(trial)
        self._alike.append(set(alike.tolist()))
        self._members = np.append(self._members, nodes)
        self._sizes = np.append(self._sizes, len(nodes))
        return self._groups()

    def _rank(self, trial: Trial) -> tuple[bool, float]:
        is_trifle = trial.cluster.size <= 2 or self._tiny[member_nodes(trial.cluster)[0]]
        return bool(is_trifle), np.inf if trial.after is None else trial.after

    def _groups(self) -> tuple[tuple[Trial, ...], ...]:
        ranks = list(map(self._rank, self._trials))
        groups: dict[int, list[Trial]] = {}
        for at in sorted(range(len(ranks)), key=ranks.__getitem__):
            leaders = (other for other in self._alike[at] if other in groups)
            leader = min(leaders, key=lambda other: (ranks[other], other), default=at)
            groups.setdefault(leader, []).append(self._trials[at])
        return tuple(map(tuple, groups.values()))
