"""The bar at the top of the window, the selection's bar, and the status bar."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QStatusBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from motiflens import Graph
from motiflens.graph import Filters
from motiflens.io import cautions_of
from motiflens.runtime import counted
from motiflens_app.common.wording import without_flags
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.filters.editor import FilterEditor
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import Occasion
from motiflens_app.document.opened.shown_view import counts_of
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.jobs.turns import in_turn, throttled
from motiflens_app.shell.actions.view import ViewActions
from motiflens_app.widgets.controls import action_button, plain_label, plain_tooltip

_PROGRESS_STEPS = 1000
_PROGRESS_MS = 120
_MESSAGE_MS = 8000
_INSET = 8
_NARROWEST_TEXT = 120  # pixels


class Banner(QToolBar):
    """Holds the choice of question, a hint or a passing warning, and the canvas's tools."""

    def __init__(
        self,
        messages: Messages,
        document: Document,
        editor: FilterEditor,
        current: CurrentCluster,
        questions: Questions,
        view: ViewActions,
        filters: QAction,
        node_table: QAction,
        switcher: QWidget,
    ) -> None:
        super().__init__("Questions and tools", movable=False)
        self.toggleViewAction().setVisible(False)
        self._document, self._questions, self._remedies = document, questions, Filters()
        self.text = plain_label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._switcher, self._content, self._message = switcher, QWidget(), QWidget()
        self._grid, self._tools = QGridLayout(self._content), QHBoxLayout()
        self._grid.setContentsMargins(6, 0, 0, 0)
        self._grid.setSpacing(0)
        self._grid.setColumnStretch(1, 1)
        self._grid.addWidget(switcher, 0, 0)
        self._grid.addWidget(self._message, 0, 1)
        self._grid.addLayout(self._tools, 0, 2)
        self._has_own_row = False
        self._tools.setSpacing(2)
        message = QHBoxLayout(self._message)
        message.setContentsMargins(_INSET + 4, 0, _INSET, 0)
        message.addWidget(self.text, 1)
        self.remedy = QPushButton(autoDefault=False)
        self.remedy.clicked.connect(lambda: editor.add(self._remedies))
        self.remedy.hide()
        message.addWidget(self.remedy)
        tools = view.labels, view.lasso, node_table
        for action in (filters, view.focus, *tools, view.zoom_out, view.zoom_in, view.fit):
            button = action_button(action, text=action in (filters, view.focus))
            button.setAutoRaise(True)
            self._tools.addWidget(button)
        self.addWidget(self._content)
        self.setMinimumWidth(self._fixed_width)
        messages.warned.connect(self.warn)
        for moved_on in (
            document.graph_opened,
            document.view_changed,
            current.chosen,
            messages.reported,
            questions.active_changed,
        ):
            moved_on.connect(self._hint)
        document.graph_opened.connect(lambda: QTimer.singleShot(0, self, self._caution))

    def warn(self, message: str) -> None:
        self.remedy.hide()
        self.text.setForegroundRole(QPalette.ColorRole.BrightText)
        self.text.setText(without_flags(message))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The bar has the window's own background, without the style's gradient and lines."""

    @property
    def _fixed_width(self) -> int:
        return self._switcher.sizeHint().width() + self._tools.sizeHint().width() + 2 * _INSET

    def _arrange(self) -> None:
        """Give the text a row of its own, if it would take over two lines beside the tools.

        A toolbar does not ask its widgets how high they are at a width, so the height is set here.
        """
        remedy = self.remedy.sizeHint() if self.remedy.isVisibleTo(self) else QSize(0, 0)
        taken = remedy.width() + 4 * _INSET
        row, line = self._tools.sizeHint().height(), self.fontMetrics().height()
        room = self.width() - self._fixed_width - taken
        beside = self.text.heightForWidth(max(room, 1))
        needs_own_row = bool(self.text.text()) and (room < _NARROWEST_TEXT or beside > 2.5 * line)
        if needs_own_row != self._has_own_row:
            self._has_own_row = needs_own_row
            self._grid.removeWidget(self._message)
            place = (1, 0, 1, 3) if needs_own_row else (0, 1, 1, 1)
            self._grid.addWidget(self._message, *place)
        if needs_own_row:
            below = self.text.heightForWidth(self.width() - taken - _INSET)
            height = row + max(below, remedy.height()) + 4
        else:
            height = max(row, beside)
        self._content.setFixedHeight(height)

    def _caution(self) -> None:
        """Say what may mislead in a file that was just opened, and offer the filter for it."""
        opened = self._document.opened
        is_new = self._document.occasion is Occasion.NEW
        if opened is None or not is_new or self._document.view.filters:
            return
        if not (cautions := cautions_of(opened.unfiltered.dataset)):
            return
        self.warn(" ".join(caution.text for caution in cautions))
        self._remedies = sum((caution.filters for caution in cautions), Filters())
        remedies = [caution.remedy for caution in cautions if caution.remedy]
        self.remedy.setText(remedies[0].capitalize() if len(remedies) == 1 else "Leave those out")
        self.remedy.setToolTip(plain_tooltip(f"Keep only {self._remedies.description}"))
        self.remedy.setVisible(bool(self._remedies))
        self._arrange()

    def _hint(self) -> None:
        opened = self._document.opened
        self.remedy.hide()
        self.text.setForegroundRole(QPalette.ColorRole.WindowText)
        if opened is None:
            self.text.clear()
        elif opened.is_large:
            self.text.setText(self._questions.active.large_graph_hint)
        else:
            self.text.setText(self._questions.active.hint or opened.source.hint)
        self._arrange()


class SelectionBar(QFrame):
    """Counts the selected nodes. It floats, so that the canvas keeps its size during a drag."""

    def __init__(
        self, selection: Selection, focus: Focus, actions: Sequence[QAction], over: QWidget
    ) -> None:
        super().__init__(over)
        self._selection, self._over = selection, over
        self.text = plain_label(wrap=False)
        self.setAutoFillBackground(True)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 3, 3)
        layout.setSpacing(4)
        layout.addWidget(self.text)
        for action in actions:
            layout.addWidget(button := QToolButton())
            button.setDefaultAction(action)
        over.installEventFilter(self)
        selection.selection_changed.connect(self._refresh)
        focus.closeup_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        count = len(self._selection.selected)
        self.text.setText(f"{count:,} selected ")
        self.setVisible(count > 1)
        self.adjustSize()
        self.move(_INSET, self._over.height() - self.height() - _INSET)
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refresh()
        return False


class StatusBar(QStatusBar):
    """The graph's counts, the progress of the most important job, and messages of success."""

    def __init__(
        self,
        jobs: JobRunner,
        messages: Messages,
        document: Document,
        warm_up: Job[Any],
        writing: Job[Any],
        stop: QAction,
    ) -> None:
        super().__init__()
        self._jobs, self._document = jobs, document
        self._warm_up, self._writing = warm_up, writing
        self.summary = plain_label(wrap=False)
        self.task = plain_label(muted=True, wrap=False)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(150, 10)
        self.stop = action_button(stop)
        self.stop.setAutoRaise(True)
        self.stop.setIconSize(QSize(14, 14))
        self.stop.setFixedHeight(self.fontMetrics().height() + 4)
        self.summary.setContentsMargins(8, 0, 0, 0)
        self.summary.setMinimumSize(1, self.stop.height())
        self.task.setMaximumWidth(420)
        self.addWidget(self.summary, 1)
        for widget in (self.task, self.progress, self.stop):
            self.addPermanentWidget(widget)
        for changed in (document.graph_opened, document.view_changed, document.triangles.changed):
            changed.connect(in_turn(self, self._describe_graph))
        # The delay keeps quick jobs from flickering here.
        jobs.progress_changed.connect(throttled(self, _PROGRESS_MS, self._show_progress))
        messages.reported.connect(lambda text: self.showMessage(text, _MESSAGE_MS))
        self._show_progress()

    def _describe_graph(self) -> None:
        document = self._document
        if (opened := document.opened) is None:
            return
        parts, notes = counts_of(document.view), Graph(document.view).notes
        if (triangles := document.triangles.value) is not None:
            parts.append(counted(triangles, "triangle"))
        text = " · ".join(parts)
        self.summary.setText(f"{text}      {opened.source.credit}")
        about = "\n".join(filter(None, [text, opened.source.credit, *notes]))
        self.summary.setToolTip(plain_tooltip(without_flags(about)))

    def _shown_job(self) -> Job[Any] | None:
        """Choose the job to show. Warming up comes first, since all but reading waits for it."""
        if self._warm_up.running and not self._document.open_job.running:
            return self._warm_up
        return self._writing if self._writing.running else self._jobs.stoppable

    def _show_progress(self) -> None:
        job = self._shown_job()
        for widget in (self.task, self.progress):
            widget.setVisible(job is not None)
        self.stop.setVisible(self._jobs.stoppable is not None)
        if job is not None:
            self.task.setText(f"{job.title}…")
            self.progress.setUpdatesEnabled(False)  # otherwise it would repaint the window at once
            self.progress.setMaximum(0 if job.progress is None else _PROGRESS_STEPS)
            self.progress.setValue(int((job.progress or 0) * _PROGRESS_STEPS))
            self.progress.setUpdatesEnabled(True)
