"""The questions that a user can ask of a graph, and which of them is being asked."""

from collections.abc import Iterable
from typing import ClassVar, NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens.runtime import Int32s
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.drawing.colouring import Colouring
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Result
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.messages import Messages

_MOST_SEEDS = 10_000


class Fading(NamedTuple):
    """Nodes for the canvas to draw faintly: all outside `scope`, and the `removed` ones in it."""

    scope: Int32s
    removed: Int32s


class Question(QObject):
    """The state of one feature. Exactly one question is `active` at a time.

    A subclass sets the texts, and overrides whichever of the other members it needs. One that
    passes over the whole graph starts in `enter` and stops in `leave`. The window always goes
    back to the first question before it replaces the graph.
    """

    key: ClassVar[str]  # the name that projects store
    title: ClassVar[str]
    menu_title: ClassVar[str]  # with & before the menu's key
    tooltip: ClassVar[str]
    hint: ClassVar[str | None] = None  # above the canvas; None shows the graph's own hint
    large_graph_hint: ClassVar[str] = ""
    uses_motif: ClassVar[bool] = False  # whether the motif picker is shown
    without_weights: ClassVar[str] = ""  # if it ignores the weights, says so in their place
    colours_nodes: ClassVar[bool] = False  # whether `colouring` replaces the user's Colour by

    holds_view: ClassVar[bool] = False  # whether its clusters never get Focus automatically

    active_changed = Signal(bool)
    marks_changed = Signal()  # `fading` or `pins` changed, or whether the cluster is drawn
    colouring_changed = Signal()

    def __init__(self, questions: "Questions") -> None:
        super().__init__(questions)
        self._questions = questions
        self.active = False
        self.pins: tuple[int, ...] = ()  # nodes that the canvas points out
        questions.add(self)

    def ask(self) -> None:
        """Make it the active question, and bring back its last cluster."""
        if not self.active:
            self._questions.ask(self)
            self._questions.bring_back_result()

    def dismiss(self) -> None:
        """Go back to the first question, if this one is active."""
        if self.active:
            self._questions.ask_first()

    def set_pins(self, nodes: Iterable[int]) -> None:
        self.pins = tuple(nodes)
        self.marks_changed.emit()

    def enter(self) -> None:
        """Called when the question has become active."""

    def resume(self) -> None:
        """Called in place of `enter` when a project opens on this question."""
        self.enter()

    def leave(self) -> None:
        """Called when the question has stopped being active."""

    def ask_in_new_view(self, keep_cluster: bool) -> None:
        """Called for every question, active or not, when the filters or weights have changed.

        It drops what it has of the view before, and is asked again if it is active. With
        `keep_cluster`, it leaves the current cluster as it is.
        """
        if self.active and not keep_cluster:
            self._questions.ask_seeds_again()

    def pick(self, node: int) -> bool:
        """Handle a click on a node. Return False to have the node used as a seed."""
        return False

    def describe(self, node: int) -> list[tuple[str, str]]:
        """Return rows of name and text for the card of the node under the mouse."""
        return []

    @property
    def fading(self) -> Fading | None:
        return None

    @property
    def colouring(self) -> Colouring | None:
        return None

    @property
    def colouring_title(self) -> str:
        """The title of `colouring` in an exported picture's legend."""
        return self.title


class Questions(QObject):
    """Switches between the questions, and passes the user's choice of nodes to the active one.

    The first question to be added is the default, and the one in which seeds are chosen.
    """

    active_changed = Signal(Question)
    marks_changed = Signal()
    colouring_changed = Signal()

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        selection: Selection,
        messages: Messages,
    ) -> None:
        super().__init__(document)
        self._query, self._selection, self._messages = query, selection, messages
        self.all: list[Question] = []
        self._index, self._current = 0, current
        self._results: dict[Question, Result | None] = {}  # the last cluster that each gave
        self._asker: Question | None = None  # the one that gave the current cluster
        current.chosen.connect(self._note_asker)
        current.cluster_changed.connect(self._remember)
        document.graph_closing.connect(self._forget)
        document.view_replaced.connect(self._ask_all_in_new_view)

    @property
    def active(self) -> Question:
        return self.all[self._index]

    def add(self, question: Question) -> None:
        question.active = not self.all
        self.all.append(question)
        question.marks_changed.connect(self.marks_changed)
        question.colouring_changed.connect(self.colouring_changed)

    def ask(self, question: Question, *, resume: bool = False) -> None:
        if (before := self.active) is question:
            return
        before.active = False
        before.leave()
        self._index, question.active = self.all.index(question), True
        (question.resume if resume else question.enter)()
        before.active_changed.emit(False)
        question.active_changed.emit(True)
        self.active_changed.emit(question)

    def ask_first(self) -> None:
        self.ask(self.all[0])

    def bring_back_result(self) -> None:
        """Show the active question's last cluster. If it has none, the current one stays."""
        current, result = self._current, self._results.get(self.active)
        if result is not None and current.owner is None and self._asker is not self.active:
            current.show(result)

    def _note_asker(self) -> None:
        self._asker = self.active

    def _remember(self) -> None:
        if self._asker is None or self._current.owner is not None:
            self._note_asker()
        assert self._asker is not None
        self._results[self._asker] = self._current.result

    def _forget(self) -> None:
        self.ask_first()
        self._results, self._asker = {}, None

    def ask_seeds_again(self) -> None:
        self._query.run_again()

    def _ask_all_in_new_view(self, keep_cluster: bool) -> None:
        for question in self.all:
            question.ask_in_new_view(keep_cluster)

    def pick(self, node: int, *, add: bool = False) -> None:
        """Give a clicked node to the active question or, if that declines it, use it as a seed."""
        self._selection.select(())
        if not self.active.pick(node):
            self._query.choose(node, add=add)

    def use_selection_as_seeds(self) -> None:
        if seeds := self.take_selection():
            self._query.run(seeds)

    def take_selection(self) -> list[int]:
        """Deselect the nodes and return them as seeds, or warn that they are too many."""
        if len(nodes := self._selection.selected) > _MOST_SEEDS:
            self._messages.warned.emit(f"Select at most {_MOST_SEEDS:,} seeds, not {len(nodes):,}.")
            return []
        self.ask_first()
        self._selection.select(())
        return list(nodes.tolist())
