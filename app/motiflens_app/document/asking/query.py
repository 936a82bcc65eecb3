"""The seeded query: its settings, and running it for the current cluster."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens.graph import View
from motiflens.local import (
    METHODS,
    QuerySettings,
    default_method,
    query_settings,
    run_query,
    tightened,
)
from motiflens.motifs import motif_named
from motiflens.results import rungs_of, seed_nodes, sweep_of
from motiflens.runtime import silent
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.command_line import Command, Words, options
from motiflens_app.document.results.provenance import Provenance, Result


@dataclass(frozen=True)
class QueryProvenance(Provenance):
    """A cluster that was grown from seeds."""

    settings: QuerySettings

    kind = "around"
    subcommand = "cluster"

    def options(self, cluster: Cluster) -> Words:
        chosen = self.settings
        size = cluster.size if _is_recut(cluster) or self.extra.words else None
        rest = options(random_seed=chosen.random_seed, tighten=chosen.tighten, size=size)
        return *options(seed=cluster.seeds), *query_words(chosen), *rest

    def method_title(self, cluster: Cluster) -> str:
        return METHODS[cluster.method].title

    @property
    def is_loose(self) -> bool:
        return not self.settings.tighten

    @property
    def tightened_from(self) -> int | None:
        """The size that the user had cut the cluster at before tightening it, if they had."""
        option = "--tighten-from="
        sizes = (word.removeprefix(option) for word in self.extra.words if word.startswith(option))
        return next((int(size) for size in sizes if size.isdecimal()), None)

    def tightening(self, cluster: Cluster) -> Generator[None, None, Result]:
        tight = yield from tightened(cluster, self.settings.cut)
        extra = self.extra.plus(tighten_from=cluster.size if _is_recut(cluster) else None)
        return Result(tight, type(self)(replace(self.settings, tighten=True), extra))


def query_words(chosen: QuerySettings) -> Words:
    """Spell a query's settings as options, apart from the random seed and tightening."""
    values = chosen.arguments() | {"random_seed": None, "tighten": None}
    return options(**values | ({} if chosen.method.is_random else {"delta": None}))


def _is_recut(cluster: Cluster) -> bool:
    """Whether the user moved the cut away from where the method put it."""
    return rungs_of(cluster)[:1] not in ((), (cluster.size,))


class SeededQuery(QObject):
    """Finds the cluster around some seeds. Any feature may use it or read its settings."""

    settings_changed = Signal(object)  # the new QuerySettings

    def __init__(self, document: Document, current: CurrentCluster) -> None:
        super().__init__(document)
        self._document, self._current = document, current
        self.settings = query_settings()
        self._tightening: Result | None = None  # what Tighten was last asked to start from
        self._answers: dict[QuerySettings, Result] = {}  # the last for other settings
        document.graph_closing.connect(self._forget)

    def run(
        self,
        seeds: Iterable[int],
        *,
        new: bool = True,
        tighten: bool = False,
        tighten_from: int | None = None,
    ) -> None:
        """Find the cluster of those seeds that are shown. `new` says that the user chose them."""
        if self._document.opened is None:
            return
        shown, asked = self._document.shown, dict.fromkeys(seeds)
        nodes = tuple(filter(shown.shows, asked))
        hidden = tuple(seed for seed in asked if not shown.shows(seed))
        self._tightening = None
        if not nodes:
            self._current.wait_for(hidden)
            return
        settings = replace(self.settings, tighten=True) if tighten else self.settings
        view, provenance = (
            shown.view,
            QueryProvenance(settings, Command().plus(tighten_from=tighten_from)),
        )
        self._current.find(
            nodes, provenance, lambda: _rounds(view, nodes, provenance), hidden=hidden, new=new
        )

    def run_again(self) -> None:
        """Ask about the same seeds in the view that is shown now. A hand-edited cluster stays.

        A cluster that was tightened, or was being tightened, is tightened again from the same cut.
        """
        current, found = self._current, self._current.provenance
        if not (seeds := current.all_seeds) or (current.cluster and found.edits is not None):
            return
        is_tight, size = False, None
        if isinstance(found, QueryProvenance):
            is_tight, size = found.settings.tighten, found.tightened_from
            if current.job.running and (start := self._tightening) and start.provenance is found:
                is_tight, size = True, start.cluster.size if _is_recut(start.cluster) else None
        self.run(seeds, new=not current.seeds, tighten=is_tight, tighten_from=size)

    def choose(self, node: int, *, add: bool = False) -> None:
        """Start from this node alone or, with `add`, put it among the seeds or take it out."""
        seeds = self._current.all_seeds
        others = [seed for seed in seeds if seed != node] if add else []
        self.run(others if add and node in seeds else [*others, node])

    def configure(self, chosen: QuerySettings) -> None:
        """Change the settings, and ask about the seeds again unless the answer is known."""
        if chosen == self.settings:
            return
        current, before = self._current, self._current.result
        if before and before.cluster.final and isinstance(before.provenance, QueryProvenance):
            self._answers[replace(before.provenance.settings, tighten=False)] = before
        self.settings = chosen
        self.settings_changed.emit(chosen)
        if not current.seeds:
            return
        self._answers = {
            settings: it
            for settings, it in self._answers.items()
            if it.view.digest == self._document.view.digest
            if set(seed_nodes(it.cluster).tolist()) == set(current.seeds)
        }
        if (known := self._answers.get(chosen)) is None:
            self.run(current.all_seeds)
        else:
            hidden = current.hidden_seeds
            current.show(known)
            current.hold_seeds(hidden)

    def _forget(self) -> None:
        self._tightening, self._answers = None, {}

    def changed_settings(self, name: str, value: Any) -> dict[str, Any]:
        """Return the settings with one value changed, as unchecked arguments for `query_settings`.

        Method and motif are kept compatible, and a new method brings its own α and ε.
        """
        before = self.settings
        method, motif = before.method, before.motif
        if name == "method":
            method = METHODS[value]
            motif = motif if method.takes(motif) else method.motif
        elif name == "motif":
            motif = motif_named(value)
            if method == default_method(before.motif) or not method.takes(motif):
                method = default_method(motif)
        values = replace(before, method=method, motif=motif).arguments()
        if method != before.method:
            values["alpha"] = values["epsilon"] = None
        return values if name in ("method", "motif") else values | {name: value}

    def set_motif(self, name: str) -> None:
        self.configure(query_settings(**self.changed_settings("motif", name)))

    @property
    def can_tighten(self) -> bool:
        current, provenance = self._current, self._current.provenance
        is_whole = current.cluster is not None and provenance.edits is None
        return provenance.is_loose and is_whole and not current.job.running

    def tighten(self) -> None:
        """Tighten the current cluster, starting from where it is cut now."""
        cluster, provenance = self._current.cluster, self._current.provenance
        if self.can_tighten and cluster is not None:
            self._tightening = self._current.result
            self._current.refine(lambda: _tightening(cluster, provenance), "Tightening")


def _rounds(
    view: View, seeds: tuple[int, ...], provenance: QueryProvenance
) -> Iterator[Result | None]:
    """Yield the query's snapshots, with None in place of those that show nothing new."""
    if (size := provenance.tightened_from) is not None:
        loose = QueryProvenance(replace(provenance.settings, tighten=False))
        cluster = yield from _last(_rounds(view, seeds, loose))
        sizes = sweep_of(cluster).sizes
        yield (yield from loose.tightening(cluster.at(min(max(size, sizes[0]), sizes[-1]))))
        return
    shown: object = None, 0.0, False
    for snapshot in run_query(view, seeds, provenance.settings):
        state = snapshot.epsilon, snapshot.progress, snapshot.final
        yield Result(snapshot, provenance) if state != shown else None
        shown = state


def _last(rounds: Iterator[Result | None]) -> Generator[None, None, Cluster]:
    for result in rounds:
        if result is not None:
            cluster = result.cluster
        yield
    return cluster


def _tightening(cluster: Cluster, provenance: Provenance) -> Iterator[Result | None]:
    yield from silent(sweep_of(cluster).view.prepare())
    yield (yield from provenance.tightening(cluster))
