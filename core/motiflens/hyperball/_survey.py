"""Find clusters: run the suggested seeds, merge near-duplicates, and compare the rules."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

import numpy as np

from motiflens.hyperball._balls import Balls
from motiflens.hyperball._seeds import COUNT, RULES, Suggestion, check_request, suggesting
from motiflens.local import QuerySettings, answer, query_settings, run_batch, sweep_by_edges
from motiflens.results import Cluster
from motiflens.runtime import InputError, Int32s, last_of, meanwhile, timed

_NEARLY_THE_SAME = 0.7  # shared members, over the members of either


@dataclass(frozen=True)
class Trial:
    """One seed's run. Both conductances count plain edges, whatever motif the run followed."""

    rule: str
    seed: str
    before: float | None  # of the seed's ball
    after: float | None  # of its cluster
    cluster: Cluster


@dataclass(frozen=True, eq=False)
class Survey:
    trials: tuple[Trial, ...] = ()
    clusters: tuple[Cluster, ...] = ()  # best separated first, with no near-duplicates
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    _merged: tuple[tuple[Trial, ...], ...] = ()  # for each cluster: its own trial, then the like

    def medians(self) -> dict[str, tuple[float, float]]:
        """For each rule, the conductance before and after; the lowest after comes first."""
        pairs: dict[str, list[tuple[float, float]]] = {}
        for trial in self.trials:
            if trial.before is not None and trial.after is not None:
                pairs.setdefault(trial.rule, []).append((trial.before, trial.after))
        middles = {
            rule: (median(pair[0] for pair in found), median(pair[1] for pair in found))
            for rule, found in pairs.items()
        }
        return dict(sorted(middles.items(), key=lambda item: item[1][1]))


def stream_find_clusters(
    balls: Balls,
    *,
    rules: str | Iterable[str] = tuple(RULES),
    radius: int = 1,
    count: int = COUNT,
    method: str | None = None,
    order: int | None = None,
    cut: str = "auto",
) -> Iterator[Survey]:
    """`find_clusters`, with a snapshot as the runs come in."""
    names = tuple(dict.fromkeys([rules] if isinstance(rules, str) else rules))
    if not names:
        raise InputError("Give at least one rule.")
    check_request(balls, names, radius, count)
    chosen = query_settings(
        method=method, order=order, cut=cut, random_seed=balls._settings.random_seed
    )
    return run_survey(balls, names, radius, count, chosen)


@last_of(stream_find_clusters)
def find_clusters(final: Survey) -> Survey:
    """Run `cluster` from the `count` seeds that `suggest_seeds` gives for each rule.

    Of clusters that share 70% of their joint members, the one of lowest edge conductance stays.
    """
    return final


def run_survey(
    balls: Balls, rules: tuple[str, ...], radius: int, count: int, chosen: QuerySettings
) -> Iterator[Survey]:
    for snapshot, seconds in timed(_trials(balls, rules, radius, count, chosen)):
        yield replace(snapshot, seconds=seconds)


def _trials(
    balls: Balls, rules: tuple[str, ...], radius: int, count: int, chosen: QuerySettings
) -> Generator[Survey, None, None]:
    latest, merger = Survey(), _Merger()
    for done, rule in enumerate(rules):
        seeds = yield from meanwhile(suggesting(balls, rule, radius, count), latest)
        queries, numbered = [[seed._node] for seed in seeds], enumerate(seeds, 1)
        for ready in run_batch(balls._graph, partial(answer, chosen), queries):
            for cluster, (number, seed) in zip(ready, numbered, strict=False):
                trial = yield from meanwhile(_trial(balls, seed, radius, cluster), latest)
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
    balls: Balls, seed: Suggestion, radius: int, cluster: Cluster
) -> Generator[None, None, Trial]:
    before = seed.conductance
    if not balls._ball_graph.is_plain:
        before = (yield from balls._ball(seed._node, radius)).conductance
    swept = yield from sweep_by_edges(balls._graph, cluster._nodes, cluster.scores)
    after = float(swept.conductances[-1])
    return Trial(seed.rule, seed.seed, before, None if np.isnan(after) else after, cluster)


class _Merger:
    """Best first, each trial joins the first cluster that it is nearly the same as."""

    def __init__(self) -> None:
        self._trials: list[Trial] = []
        self._alike: list[set[int]] = []
        self._members: Int32s = np.zeros(0, np.int32)  # of all clusters, end to end
        self._sizes = np.zeros(0, np.int64)

    def add(self, trial: Trial) -> tuple[tuple[Trial, ...], ...]:
        nodes, number = trial.cluster._nodes, len(self._trials)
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

    def _groups(self) -> tuple[tuple[Trial, ...], ...]:
        afters = [np.inf if trial.after is None else trial.after for trial in self._trials]
        groups: dict[int, list[Trial]] = {}
        for at in sorted(range(len(afters)), key=afters.__getitem__):
            leaders = (other for other in self._alike[at] if other in groups)
            leader = min(leaders, key=lambda other: (afters[other], other), default=at)
            groups.setdefault(leader, []).append(self._trials[at])
        return tuple(map(tuple, groups.values()))
