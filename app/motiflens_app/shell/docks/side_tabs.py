"""Which of the docks that share the side column is in front."""

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QWidget

from motiflens.runtime import counted
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.turns import in_turn
from motiflens_app.shell.docks.arrangement import Docks
from motiflens_app.shell.docks.title_bar import TitleBar


class SideTabs(QObject):
    """Brings the controls to the front for a new question, and the results for a new cluster.

    A panel that the user is working in stays in front, and a closed dock stays closed.
    """

    def __init__(
        self,
        window: QMainWindow,
        docks: Docks,
        document: Document,
        current: CurrentCluster,
        questions: Questions,
    ) -> None:
        super().__init__(window)
        self._window, self._docks = window, docks
        self._current, self._questions = current, questions
        self._bars = {it: TitleBar(it) for it in (docks.controls, docks.results, docks.filters)}
        self._asking = QTimer(self, singleShot=True)  # runs while a question is being changed
        self._moving = QTimer(self, singleShot=True)  # Qt tells of a move before it has made it
        self._moving.timeout.connect(self._fit_title_bars)
        for dock, bar in self._bars.items():
            dock.setTitleBarWidget(bar)
            dock.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # for clicks that no control takes
            for moved in (dock.visibilityChanged, dock.topLevelChanged, dock.dockLocationChanged):
                moved.connect(self._note_move)
        questions.active_changed.connect(self._follow_question)
        current.chosen.connect(self._follow_choice)
        current.cluster_changed.connect(in_turn(self, self._retitle))
        document.graph_opened.connect(self._follow_graph)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self._fit_title_bars()
        self._retitle()

    def show_controls(self) -> None:
        """Bring the controls to the front, and keep them there while this question is changed."""
        self._docks.controls.raise_()
        self._asking.start(0)

    def show_results(self) -> None:
        self._docks.results.raise_()

    def _follow_question(self, question: Question) -> None:
        """The first question is left out, since a click on a node also leads back to that."""
        if question is not self._questions.all[0]:
            self.show_controls()

    def _follow_choice(self) -> None:
        focused, current = self._window.focusWidget(), self._current
        is_adjusting = focused is not None and any(
            dock.isAncestorOf(focused) and not _is_covered(dock)
            for dock in (self._docks.controls, self._docks.filters)
        )
        is_chosen = not current.is_empty and current.owner is None
        if is_chosen and not is_adjusting and not self._asking.isActive():
            self.show_results()

    def _follow_graph(self) -> None:
        if self._current.is_empty and _is_covered(self._docks.filters):
            self._docks.controls.raise_()

    def _follow_focus(self, before: QWidget | None, now: QWidget | None) -> None:
        """Uncover a dock that the Tab key has led into. A widget that vanished does not count."""
        if before is None or now is None or not (before.isVisible() and before.isEnabled()):
            return
        for dock in self._bars:
            if dock.isAncestorOf(now) and _is_covered(dock):
                dock.raise_()

    def _retitle(self) -> None:
        """The results' tab says what it holds, since it may be behind another."""
        current, results = self._current, self._docks.results
        if current.cluster is not None:
            title = f"Results · {counted(current.cluster.size, 'node')}"
        elif current.is_empty and current.owner is None:
            title = "About the graph"
        else:
            title = "Results"
        if title != results.windowTitle():
            entry = results.toggleViewAction().text()
            results.setWindowTitle(title)
            results.toggleViewAction().setText(entry)

    def _note_move(self) -> None:
        self._moving.start(0)

    def _fit_title_bars(self) -> None:
        for dock, bar in self._bars.items():
            others = [] if dock.isFloating() else self._window.tabifiedDockWidgets(dock)
            bar.shrink(any(not other.isHidden() for other in others))


def _is_covered(dock: QDockWidget) -> bool:
    """Whether a dock is closed or behind another's tab, where Qt keeps it outside the window."""
    return dock.isHidden() or (not dock.isFloating() and dock.geometry().right() < 0)
