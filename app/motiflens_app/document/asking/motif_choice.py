"""Which motifs suit the open graph, and how many of each the view has."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from time import perf_counter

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
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner, waiting

UNDIRECTED = (*CLIQUES, BUTTERFLY)
DIRECTED = (*DIRECTED_TRIANGLES, BIFAN)
_TWO_MODE = (EDGE, BUTTERFLY)
_LONGEST_SLICE = 0.05  # seconds; the rest of a longer one went on loading kernels
_PATIENCE = 3.0  # seconds for each count
_PAUSE_AN_EDGE = 1e-6  # seconds in which a new view's answer and picture have the cores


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
        self.users_word: bool | None = None  # whether it is directed, if the user has said
        self._needs_arrows = False  # a directed motif has been asked for in this graph
        self._judgement: Derived[bool] = Derived(
            jobs, self._to_judge, looks_directed, [document.graph_replaced]
        )
        self._counts: Derived[Mapping[Motif, int]] = Derived(
            jobs, self._to_count, _counted, [document.view_replaced, self.kind_changed]
        )
        self._judgement.changed.connect(self.kind_changed)
        self._counts.changed.connect(self.counts_changed)
        document.graph_replaced.connect(self._reset)
        document.graph_opened.connect(self._begin)
        query.settings_changed.connect(self._note_motif)

    @property
    def is_directed(self) -> bool:
        """The user decides this, or else the motif that was asked for, or else the rows."""
        if self.users_word is not None and not self._needs_arrows:
            return self.users_word
        if self._needs_arrows or (opened := self._document.opened) is None:
            return self._needs_arrows
        edges, judged = opened.unfiltered.dataset.edge_list, self._judgement.value
        return edges is not None and edges.data.is_directed if judged is None else judged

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
        return UNDIRECTED + DIRECTED if self.is_directed else UNDIRECTED

    def count_of(self, motif: Motif) -> int | None:
        """None while it is not known, or if counting would take long."""
        if motif == EDGE and self._document.opened is not None:
            return self._document.view.edge_count
        return (self._counts.value or {}).get(motif)

    def say_directed(self, is_directed: bool | None) -> None:
        self.users_word, self._needs_arrows = is_directed, False
        if self._query.settings.motif.is_directed and is_directed is False:
            self._query.set_motif(TRIANGLE.name)
        self.kind_changed.emit()

    def start_on(self, opened: OpenGraph) -> None:
        """Choose a new graph's motif. A clique carries over from the graph before."""
        motif = self._query.settings.motif
        usual = motif if motif in CLIQUES else TRIANGLE
        usual = usual if self.second_mode is None else BUTTERFLY
        self._query.set_motif(opened.source.motif or usual.name)

    def _reset(self) -> None:
        self.users_word, self._needs_arrows = None, False

    def _begin(self) -> None:
        self._needs_arrows = self._query.settings.motif.is_directed and self.may_be_directed
        self.kind_changed.emit()

    def _note_motif(self) -> None:
        if not self._needs_arrows and self._query.settings.motif.is_directed:
            self._begin()

    def _to_judge(self) -> Inputs:
        opened = self._document.opened
        return (
            (opened.unfiltered,) if opened and self.takes_arrows and not opened.is_large else None
        )

    def _to_count(self) -> Inputs:
        if (opened := self._document.opened) is None or opened.is_large:
            return None
        return self._document.view, self.offered, self._must_wait

    def _must_wait(self) -> bool:
        return self._is_compiling() or self._document.layout.job.running


def _counted(
    view: View, motifs: Sequence[Motif], must_wait: Callable[[], bool]
) -> Iterator[Mapping[Motif, int] | None]:
    """Count the motifs, the smallest first.

    Each motif contains a smaller one, its fallback. If that does not occur, neither does the motif,
    and if that took too long to count, the motif is not tried.
    """
    counts: dict[Motif, int] = view.cached(_known_counts)
    counts[EDGE] = view.edge_count
    yield dict(counts)
    yield from waiting(must_wait, _PAUSE_AN_EDGE * view.edge_count)
    for motif in sorted(motifs, key=lambda it: it.size):
        if motif in counts or motif.fallback not in counts:
            continue
        count = counts[motif.fallback] and (yield from _count_if_quick(view, motif))
        if count is not None:
            counts[motif] = count
            yield dict(counts)


def _known_counts(view: View) -> dict[Motif, int]:
    return {}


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
