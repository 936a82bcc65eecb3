"""Which motifs suit the open graph, and how many of each the view has."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from time import perf_counter, sleep

from PySide6.QtCore import QObject, Signal

from motiflens import InputError
from motiflens.graph import View, has_direction, looks_directed
from motiflens.motifs import (
    BIFAN,
    BUTTERFLY,
    CLIQUES,
    DIRECTED_TRIANGLES,
    EDGE,
    TRIANGLE,
    Motif,
    count_instances,
)
from motiflens.runtime import Flags
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.jobs.runner import Job, JobRunner

UNDIRECTED = (*CLIQUES, BUTTERFLY)
DIRECTED = (*DIRECTED_TRIANGLES, BIFAN)
_TWO_MODE = (EDGE, BUTTERFLY)
_LONGEST_SLICE = 0.05  # seconds; the rest of a longer one went on loading kernels
_PATIENCE = 3.0  # seconds for each count
_PAUSE_AN_EDGE = 1e-6  # seconds in which a new view's answer and picture have the cores
_NAP = 0.02


class MotifChoice(QObject):
    """Knows whether the graph is directed or two-mode, and counts its motifs when there is time."""

    kind_changed = Signal()  # `is_directed` or `second_mode`
    counts_changed = Signal()

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        query: SeededQuery,
        is_compiling: Callable[[], bool],
    ) -> None:
        super().__init__(jobs)
        self._document, self._query, self._is_compiling = document, query, is_compiling
        self.is_directed = False
        self.is_users_word = False  # whether the user has said so, and not the rows
        self._counts: Mapping[Motif, int] = {}
        self._judging: Job[bool] = Job(jobs, self._set_directed)
        self._counting: Job[Mapping[Motif, int]] = Job(jobs, self._receive_counts)
        document.graph_opened.connect(self._begin)
        document.view_replaced.connect(self._count_anew)
        query.settings_changed.connect(self._follow_query)

    @property
    def second_mode(self) -> Flags | None:
        """In a two-mode graph, flags the nodes of the second kind."""
        return None if (opened := self._document.opened) is None else opened.second_mode

    @property
    def may_be_directed(self) -> bool:
        opened = self._document.opened
        return opened is not None and has_direction(opened.unfiltered)

    @property
    def takes_arrows(self) -> bool:
        """Whether the user may say that the rows are arrows."""
        return self.may_be_directed and self.second_mode is None

    @property
    def offered(self) -> tuple[Motif, ...]:
        if self.second_mode is not None:
            return _TWO_MODE
        return UNDIRECTED + DIRECTED * self.is_directed

    def count_of(self, motif: Motif) -> int | None:
        """None while it is not known, or if counting would take long."""
        return self._counts.get(motif)

    def say_directed(self, is_directed: bool) -> None:
        self._judging.stop()
        self.is_users_word = True
        self._set_directed(is_directed)
        if self._query.settings.motif.is_directed and not is_directed:
            self._query.set_motif(TRIANGLE.name)

    def _begin(self, opened: OpenGraph) -> None:
        """A motif carries over to the next graph, unless it was made for the kind before."""
        view, motif = opened.unfiltered, self._query.settings.motif
        edges = view.dataset.edge_list
        self.is_directed = edges is not None and edges.data.is_directed
        self.is_users_word = False
        self._judging.stop()
        if self.takes_arrows and not opened.is_large:
            self._judging.start(lambda: _judged(view))
        usual = TRIANGLE if motif not in CLIQUES else motif
        if opened.project is None:
            usual = usual if self.second_mode is None else BUTTERFLY
            self._query.set_motif(opened.source.motif or usual.name)
        self.kind_changed.emit()
        self._follow_query()
        self._count_anew()

    def _follow_query(self) -> None:
        if self._query.settings.motif.is_directed and self.may_be_directed:
            self._judging.stop()
            self._set_directed(True)

    def _set_directed(self, is_directed: bool) -> None:
        if is_directed != self.is_directed:
            self.is_directed = is_directed
            self.kind_changed.emit()
            self._count()

    def _count_anew(self) -> None:
        self._receive_counts({EDGE: self._document.view.edge_count})
        self._count()

    def _count(self) -> None:
        opened, document = self._document.opened, self._document
        if opened is None:
            return
        view, motifs, known = document.view, self.offered, dict(self._counts)
        if opened.is_large:
            self._counting.stop()
        else:
            self._counting.start(
                lambda: _counted(
                    view, motifs, known, lambda: self._is_compiling() or document.layout_job.running
                )
            )

    def _receive_counts(self, counts: Mapping[Motif, int]) -> None:
        self._counts = counts
        self.counts_changed.emit()


def _judged(view: View) -> Iterator[bool | None]:
    yield (yield from looks_directed(view))


def _counted(
    view: View, motifs: Sequence[Motif], counts: dict[Motif, int], must_wait: Callable[[], bool]
) -> Iterator[Mapping[Motif, int] | None]:
    """Count the small motifs first. One that contains an absent or slow one is like it."""
    until = perf_counter() + _PAUSE_AN_EDGE * view.edge_count
    while perf_counter() < until or must_wait():
        sleep(_NAP)
        yield None
    for motif in sorted(motifs, key=lambda it: it.size):
        if motif in counts or motif.fallback not in counts:
            continue
        count = counts[motif.fallback] and (yield from _count_if_quick(view, motif))
        if count is not None:
            counts[motif] = count
            yield dict(counts)


def _count_if_quick(view: View, motif: Motif) -> Generator[None, None, int | None]:
    counting, spent = count_instances(view, motif), 0.0
    try:
        while spent < _PATIENCE:
            start = perf_counter()
            next(counting)
            spent += min(perf_counter() - start, _LONGEST_SLICE)
            yield
    except StopIteration as end:
        return int(end.value)
    except InputError:  # too many, or too large
        pass
    return None
