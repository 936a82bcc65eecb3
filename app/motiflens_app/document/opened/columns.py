"""The one registry of node columns, which colour, size, label, filter, table and export read."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal, SignalInstance

from motiflens import Cluster
from motiflens.graph import Column, ComputedColumn
from motiflens.measures import MEASURES, Measure, measured_column
from motiflens.results import on_view, sweep_of
from motiflens_app.common.wording import view_text
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner


class _Offer(NamedTuple):
    """A measure that is computed for the shown view while someone wants it."""

    measure: Measure
    column: Derived[ComputedColumn]
    on_picked: Callable[[], None]


class NodeColumns(QObject):
    """Offers the files' attributes, the columns that features publish, and the measures.

    A column that is there is simply one of `document.view.nodes`, so the library finds it by its
    name. A measure is there only while someone wants it, and is computed again for each view.
    """

    listed = Signal()  # `names` may have changed
    published = Signal()  # a feature has added columns
    changed = Signal()  # `get` or `is_pending` may have changed

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._jobs, self._document = jobs, document
        self._offers: list[_Offer] = []
        self._wanted: dict[object, Collection[str | None]] = {}  # by who wants them
        self._names: tuple[str, ...] = ()
        for measure in MEASURES:
            self.offer(measure)
        for changed in (document.graph_replaced, document.view_replaced, document.columns_changed):
            changed.connect(self._announce)

    @property
    def names(self) -> tuple[str, ...]:
        """All that can be chosen: the measures, and then the attributes."""
        return (*self._measures, *self.attributes)

    @property
    def attributes(self) -> tuple[str, ...]:
        """The columns that need no computing: those of the files, and the published ones."""
        if self._document.opened is None:
            return ()
        measures = self._measures
        return tuple(name for name in self._document.view.nodes.columns if name not in measures)

    @property
    def computed_names(self) -> tuple[str, ...]:
        """Those of `names` that no file gave."""
        given = () if self._document.opened is None else self._document.opened.nodes.columns
        return tuple(name for name in self.names if name not in given)

    @property
    def _measures(self) -> dict[str, _Offer]:
        if self._document.opened is None:
            return {}
        return {it.measure.name_in(self._document.view): it for it in self._offers}

    def get(self, name: str | None) -> Column | None:
        """Return a column of the shown view, or None if it is not there now."""
        if name is None or self._document.opened is None:
            return None
        return self._document.view.nodes.columns.get(name)

    def is_pending(self, name: str | None) -> bool:
        """Whether the column is not there, but is being computed."""
        offer = self._measures.get(name or "")
        if offer is None or self.get(name) is not None:
            return False
        return offer.column.job.running or offer.column.value is not None

    def measure_of(self, name: str | None) -> Measure | None:
        return offer.measure if (offer := self._measures.get(name or "")) else None

    def title_of(self, name: str) -> str:
        return name if self.measure_of(name) is None else name.capitalize()

    def about(self, name: str) -> str:
        """Say what a computed column means, and what it was computed on."""
        measure, column = self.measure_of(name), self.get(name)
        sentences = [] if measure is None else [measure.about]
        if isinstance(column, ComputedColumn) and column.origin.description:
            sentences.append(f"Computed on {view_text(column.origin.description)}.")
        return " ".join(sentences)

    def want(self, asker: object, names: Collection[str | None]) -> None:
        """Have these columns computed, in place of those that the asker wanted before."""
        if set(names) != set(self._wanted.get(asker, ())):
            self._wanted[asker] = names
            if not names:
                del self._wanted[asker]
            self._announce()

    def pick(self, name: str | None) -> None:
        """Tell a measure's feature that the user has chosen it, in case it has yet to run."""
        if (offer := self._measures.get(name or "")) is not None:
            offer.on_picked()

    def offer(
        self,
        measure: Measure,
        arguments: Callable[[], Inputs] = tuple,
        on: Iterable[SignalInstance] = (),
        on_picked: Callable[[], None] = lambda: None,
    ) -> None:
        """Add a measure. A feature's own takes further `arguments`, which change `on` signals."""

        def inputs() -> Inputs:
            document, own = self._document, arguments()
            if own is None or document.opened is None:
                return None
            name = measure.name_in(document.view)
            is_wanted = any(name in names for names in self._wanted.values())
            return (measure, document.view, *own) if is_wanted else None

        column: Derived[ComputedColumn] = Derived(self._jobs, inputs, measured_column, on)
        column.changed.connect(self._announce)
        self._offers.append(_Offer(measure, column, on_picked))

    def publish(
        self, columns: Sequence[ComputedColumn], *, replaces: Callable[[str], bool]
    ) -> None:
        """Add a feature's finished columns, in place of those whose names it `replaces`."""
        others = (it for it in self._document.view.computed if not replaces(it.name))
        self._document.use_columns([*others, *columns])
        self.published.emit()

    def with_columns(self, cluster: Cluster, *, measures: bool = True) -> Cluster:
        """Add to a cluster the columns that were computed on its view since it was found.

        One that has published columns gets no others, so the levels of two maps never mix.
        """
        own, document = sweep_of(cluster).view, self._document
        if document.opened is None or own.dataset is not document.view.dataset:
            return cluster
        lacks_published = all(it.origin.is_measure for it in own.computed)
        added = [
            it
            for it in document.view.computed
            if it.origin.digest == own.whole.digest
            and (measures if it.origin.is_measure else lacks_published)
        ]
        view = own.with_columns([*added, *own.computed])
        return cluster if view is own else on_view(cluster, view)

    def _announce(self) -> None:
        if self._document.opened is None:
            return
        for offer in self._offers:
            offer.column.refresh()
        view = self._document.view
        measured = (offer.column.value for offer in self._offers)
        published = (it for it in view.computed if not it.origin.is_measure)
        self._document.use_columns([*published, *filter(None, measured)])
        self.changed.emit()
        if self.names != self._names:
            self._names = self.names
            self.listed.emit()
