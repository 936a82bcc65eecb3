"""The seeded query: its settings, and running it for the current cluster."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from motiflens import Cluster, Graph
from motiflens.local import METHODS, QuerySettings, query_settings, run_query, tightened
from motiflens_app.document.command_line import Words, options, options_of
from motiflens_app.document.current import CurrentCluster
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Provenance, Result


@dataclass(frozen=True)
class QueryProvenance(Provenance):
    """A cluster that was grown from seeds."""

    settings: QuerySettings

    kind = "around"
    subcommand = "cluster"

    @staticmethod
    def parse_settings(values: dict[str, Any]) -> QuerySettings:
        return query_settings(**values)

    def options(self, cluster: Cluster) -> Words:
        chosen = self.settings
        size = cluster.size if _is_recut(cluster) or self.extra.words else None
        rest = options(random_seed=chosen.random_seed, tighten=chosen.tighten, size=size)
        return *options(seed=cluster.seeds), *query_words(chosen), *rest

    def method_title(self, cluster: Cluster) -> str:
        return METHODS[cluster.method].title

    def after_tightening(self, before: Cluster) -> "QueryProvenance":
        extra = self.extra.plus(tighten_from=before.size if _is_recut(before) else None)
        return QueryProvenance(replace(self.settings, tighten=True), extra)


def query_words(chosen: QuerySettings) -> Words:
    """Spell a query's settings as options, apart from the random seed."""
    names = ["method", "order", "cut", "alpha", "epsilon", *["delta"] * (chosen.method == "tglc")]
    return options_of(chosen, names)


def _is_recut(cluster: Cluster) -> bool:
    """Whether the user moved the cut away from where the method put it."""
    return cluster._dips[:1] not in ((), (cluster.size,))


class SeededQuery(QObject):
    """Finds the cluster around some seeds. Any feature may use it or read its settings."""

    settings_changed = Signal(object)  # the new QuerySettings

    def __init__(self, document: Document, current: CurrentCluster) -> None:
        super().__init__(document)
        self._document, self._current = document, current
        self.settings = query_settings()

    def run(self, seeds: Iterable[int]) -> None:
        nodes, provenance = tuple(dict.fromkeys(seeds)), QueryProvenance(self.settings)
        if not nodes or (opened := self._document.opened) is None:
            self._current.clear()
        else:
            self._current.find(nodes, provenance, lambda: _rounds(opened.graph, nodes, provenance))

    def choose(self, node: int, *, add: bool = False) -> None:
        """Start from this node alone or, with `add`, put it among the seeds or take it out."""
        seeds = self._current.seeds
        others = [seed for seed in seeds if seed != node] if add else []
        self.run(others if add and node in seeds else [*others, node])

    def configure(self, chosen: QuerySettings) -> None:
        """Change the settings, and run again if there are seeds."""
        if chosen != self.settings:
            self.settings = chosen
            self.settings_changed.emit(chosen)
            if self._current.seeds:
                self.run(self._current.seeds)

    def changed_settings(self, name: str, value: object) -> dict[str, Any]:
        """Return the settings with one value changed, as unchecked arguments for `settings`.

        Method and motif are kept compatible, and a new method brings its own α and ε.
        """
        values = asdict(self.settings) | {name: value}
        follows_order = self.settings.method == query_settings(order=self.settings.order).method
        if values["order"] not in METHODS[values["method"]].orders or (
            name == "order" and follows_order
        ):
            values["method" if name == "order" else "order"] = None
        if (
            query_settings(method=values["method"], order=values["order"]).method
            != self.settings.method
        ):
            values["alpha"] = values["epsilon"] = None
        return values

    def set_order(self, order: int) -> None:
        self.configure(query_settings(**self.changed_settings("order", order)))

    @property
    def can_tighten(self) -> bool:
        current, provenance = self._current, self._current.provenance
        is_loose = isinstance(provenance, QueryProvenance) and not provenance.settings.tighten
        return is_loose and current.cluster is not None and not current.job.running

    def tighten(self) -> None:
        """Tighten the current cluster, starting from where it is cut now."""
        cluster, provenance = self._current.cluster, self._current.provenance
        if self.can_tighten and cluster is not None and isinstance(provenance, QueryProvenance):
            self._current.refine(lambda: _tightening(cluster, provenance), "Tightening")


def _rounds(
    graph: Graph, seeds: tuple[int, ...], provenance: QueryProvenance
) -> Iterator[Result | None]:
    """Yield the query's snapshots, with None in place of those that show nothing new."""
    shown: object = None, 0.0, False
    for snapshot in run_query(graph, seeds, provenance.settings):
        state = snapshot.epsilon, snapshot.progress, snapshot.final
        yield Result(snapshot, provenance) if state != shown else None
        shown = state


def _tightening(cluster: Cluster, provenance: QueryProvenance) -> Iterator[Result | None]:
    tight = yield from tightened(cluster, provenance.settings.cut)
    yield Result(tight, provenance.after_tightening(cluster))
