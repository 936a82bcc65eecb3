"""Changing the filters and weights, and counting what a filter would leave."""

from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import InputError
from motiflens.graph import (
    COLUMN,
    CORE,
    DEGREE,
    OWN_COLUMNS,
    Categories,
    Condition,
    Filters,
    Histogram,
    View,
    Weighting,
    count_view,
    nodes_condition,
    profile_of_edges,
    profile_of_nodes,
)
from motiflens.runtime import Ints
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.shown_view import counts_of
from motiflens_app.document.results.provenance import Result
from motiflens_app.jobs.runner import Job, JobRunner

_OWN_TITLES = {DEGREE: "Degree", CORE: "Core number"}


class Subject(NamedTuple):
    """A column that conditions can test, under the name that they have for it."""

    of_edges: bool
    column: str

    @property
    def title(self) -> str:
        if self.of_edges:
            return self.column
        return _OWN_TITLES.get(self.column, self.column.removeprefix(COLUMN))

    @property
    def node_column(self) -> str | None:
        """Its name among the node columns, unless it is an edge column or the graph's own."""
        is_other = self.of_edges or self.column in OWN_COLUMNS
        return None if is_other else self.column.removeprefix(COLUMN)

    @property
    def follows_edges(self) -> bool:
        """Whether its values change with the edges that are kept."""
        return not self.of_edges and self.column in _OWN_TITLES

    def conditions(self, filters: Filters) -> tuple[Condition, ...]:
        tests = filters.edges if self.of_edges else filters.nodes
        return tuple(one for one in tests if one.column == self.column)

    def put(self, filters: Filters, conditions: Iterable[Condition]) -> Filters:
        """The filters with these conditions in place of those on this column."""
        tests = filters.edges if self.of_edges else filters.nodes
        at = next((at for at, one in enumerate(tests) if one.column == self.column), len(tests))
        tests = *tests[:at], *conditions, *(one for one in tests[at:] if one.column != self.column)
        return Filters(tests, filters.nodes) if self.of_edges else Filters(filters.edges, tests)

    def profile(self, view: View) -> Generator[None, None, Histogram | Categories]:
        return (profile_of_edges if self.of_edges else profile_of_nodes)(view, self.column)


class FilterEditor(QObject):
    """Edits the document's view. Each edit builds on the one before, even if that is not built."""

    forecast_changed = Signal(str)  # what a filter that is being dragged would leave

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self._counting = Job(jobs, self.forecast_changed.emit, self._count_next)
        self._uncounted: View | None = None
        self._listing: Job[Condition] = Job(jobs, self.add_node_condition)
        self._warming: Job[object] = Job(jobs, lambda _: None)
        document.graph_closing.connect(self._stop)

    @property
    def filters(self) -> Filters:
        return Filters() if self._document.opened is None else self._document.wanted_view.filters

    @property
    def weighting(self) -> Weighting | None:
        return None if self._document.opened is None else self._document.wanted_view.weighting

    @property
    def is_settled(self) -> bool:
        """Whether `filters` and `weighting` are those on show, and so have been accepted."""
        return self._document.opened is None or self._document.wanted_view is self._document.view

    def put(self, subject: Subject, conditions: Iterable[Condition]) -> None:
        self._filter(subject.put(self.filters, conditions))

    def add(self, filters: Filters) -> None:
        self._filter(self.filters + filters)

    def add_node_condition(self, condition: Condition) -> None:
        self.add(Filters(nodes=(condition,)))

    def remove_node_condition(self, condition: Condition) -> None:
        others = tuple(one for one in self.filters.nodes if one != condition)
        self._filter(Filters(self.filters.edges, others))

    def restrict(self, nodes: Ints, name: str, *, keep: bool) -> None:
        """Keep only these nodes, or all but them."""
        table, title = self._document.view.nodes, f"{'only' if keep else 'without'} {name}"
        self._listing.start(lambda: [nodes_condition(table, nodes, title, keep=keep)])

    def clear(self) -> None:
        """Remove all filters, and the weights too if only a filter made them usable."""
        self._stop_counting()
        self._document.show_view(self._document.wanted_view.filtered(Filters()), may_unweigh=True)

    def weigh(self, weighting: Weighting | None) -> None:
        self._document.show_view(self._document.wanted_view.weighted(weighting))

    def return_to(self, result: Result) -> None:
        """Show the view that a result was computed on."""
        weighting = result.view.weighting if result.provenance.uses_weights else self.weighting
        view = result.view.whole.weighted(weighting)
        self._document.show_view(view, keep_cluster=True)

    def get_ready(self, subject: Subject, condition: Condition | None) -> None:
        """Count with one condition, so that the first drag finds kernels and indexes ready."""
        if condition and (opened := self._document.opened) is not None and not opened.is_large:
            view = self._document.view.unfiltered.filtered(subject.put(Filters(), [condition]))
            self._warming.start(lambda: _count(view))

    def forecast(self, subject: Subject, conditions: Iterable[Condition], estimate: float) -> None:
        """Count what `put` would leave. In a large graph, the `estimate` has to do."""
        if (opened := self._document.opened) is not None and opened.is_large:
            noun = "rows" if subject.of_edges else "nodes"
            self.forecast_changed.emit(f"About {float(f'{estimate:.2g}'):,.0f} {noun} in range")
            return
        self._uncounted = self._filtered(subject.put(self.filters, conditions))
        if not self._counting.running:
            self._count_next()

    def _count_next(self) -> None:
        """One count at a time, of the newest position, or a quick drag would see none end."""
        view, self._uncounted = self._uncounted, None
        if view is not None:
            self._counting.start(lambda: _count(view), awaited=True)

    def _filter(self, filters: Filters) -> None:
        self._stop_counting()
        self._document.show_view(self._filtered(filters))

    def _filtered(self, filters: Filters) -> View:
        """A view that is still being built may lack columns that the shown one has."""
        wanted = self._document.wanted_view
        return wanted.with_columns([*wanted.computed, *self._document.view.computed]).filtered(
            filters
        )

    def _stop_counting(self) -> None:
        self._uncounted = None
        self._counting.stop()

    def _stop(self) -> None:
        self._stop_counting()
        self._listing.stop()
        self._warming.stop()


def _count(view: View) -> Iterator[str | None]:
    try:
        left = yield from count_view(view)
    except InputError:  # it is explained if the user lets go there
        yield "This range cannot be used"
    else:
        yield "\n".join(counts_of(view, left))
