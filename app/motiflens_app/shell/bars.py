"""The line above the canvas, the selection's bar, and the status bar."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QStatusBar, QToolButton, QWidget

from motiflens._wording import counted
from motiflens_app.document.questions import Question
from motiflens_app.jobs.runner import throttled
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import action_button, plain_label, plain_tooltip

_PROGRESS_STEPS = 1000
_PROGRESS_MS = 120
_MESSAGE_MS = 8000
_INSET = 8
_HINTS = {
    Question.SPLIT: "Pick a motif to peel by. Drag along the curve: peeled nodes fade.",
    Question.HEAT: "Look where the colour is strongest. Click a node to see its ball.",
    Question.COMPARE: "Click a group in the chart or the table to see it here.",
}
_LARGE_HINTS = {
    Question.AROUND: "Search for a node, or double-click one in the table, to see its cluster.",
    Question.SPLIT: "Pick a motif to peel by, then drag along the curve.",
    Question.HEAT: "Click a suggested seed to see its ball.",
    Question.COMPARE: "Click a group in the chart or the table to list its members.",
}


class Banner(QWidget):
    """Says what to click or, until the user moves on, what went wrong."""

    def __init__(self, session: Session, commands: Actions, node_table: QAction) -> None:
        super().__init__()
        self._session = session
        self.text = plain_label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.setSpacing(2)
        layout.addWidget(self.text, 1)
        tools = commands.labels, commands.lasso, node_table
        for action in (commands.focus, *tools, commands.zoom_out, commands.zoom_in, commands.fit):
            button = action_button(action, text=action is commands.focus)
            button.setAutoRaise(True)
            layout.addWidget(button)
        session.jobs.failed.connect(self.warn)
        for moved_on in (session.document.changed, session.query.started, session.reported):
            moved_on.connect(self._hint)
        session.asked.connect(self._hint)

    def warn(self, message: str) -> None:
        self.text.setForegroundRole(QPalette.ColorRole.BrightText)
        self.text.setText(message)

    def _hint(self) -> None:
        opened = self._session.document.opened
        self.text.setForegroundRole(QPalette.ColorRole.WindowText)
        if opened is None:
            self.text.clear()
        elif opened.is_large:
            self.text.setText(_LARGE_HINTS.get(self._session.question, ""))
        else:
            self.text.setText(_HINTS.get(self._session.question, opened.source.hint))


class SelectionBar(QFrame):
    """It floats over the canvas, which must not change its size under a drag."""

    def __init__(self, session: Session, commands: Actions, over: QWidget) -> None:
        super().__init__(over)
        self._pointer, self._over = session.pointer, over
        self.text = plain_label(wrap=False)
        self.setAutoFillBackground(True)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 3, 3)
        layout.setSpacing(4)
        layout.addWidget(self.text)
        for action in (commands.use_selection, commands.copy, commands.select_none):
            layout.addWidget(button := QToolButton())
            button.setDefaultAction(action)
        over.installEventFilter(self)
        session.pointer.selection_changed.connect(self._refresh)
        session.focus.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        count = len(self._pointer.selected)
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
    def __init__(self, session: Session, stop: QAction) -> None:
        super().__init__()
        self._session = session
        self.summary = plain_label(wrap=False)
        self.task = plain_label(muted=True, wrap=False)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(150, 10)
        self.stop = action_button(stop)
        self.stop.setAutoRaise(True)
        self.summary.setContentsMargins(8, 0, 0, 0)
        self.summary.setMinimumSize(1, self.stop.sizeHint().height())
        self.task.setMaximumWidth(420)
        self.addWidget(self.summary, 1)
        for widget in (self.task, self.progress, self.stop):
            self.addPermanentWidget(widget)
        session.document.changed.connect(self._describe_graph)
        session.document.indexed.connect(self._describe_graph)
        # Not at once, or quick jobs would flicker.
        session.jobs.changed.connect(throttled(self, _PROGRESS_MS, self._show_progress))
        session.reported.connect(lambda text: self.showMessage(text, _MESSAGE_MS))
        self._show_progress()

    def _describe_graph(self) -> None:
        document = self._session.document
        if (opened := document.opened) is None:
            return
        parts = [counted(opened.graph.node_count, "node"), counted(opened.graph.edge_count, "edge")]
        if document.triangles is not None:
            parts.append(counted(document.triangles, "triangle"))
        text = " · ".join(parts)
        self.summary.setText(f"{text}      {opened.source.credit}")
        about = "\n".join(filter(None, [text, opened.source.credit, *opened.graph.notes]))
        self.summary.setToolTip(plain_tooltip(about))

    def _show_progress(self) -> None:
        lane = self._session.foremost
        for widget in (self.task, self.progress):
            widget.setVisible(lane is not None)
        self.stop.setVisible(self._session.stoppable is not None)
        if lane is not None:
            self.task.setText(f"{lane.title}…")
            self.progress.setUpdatesEnabled(False)  # or it would repaint the window on the spot
            self.progress.setMaximum(0 if lane.progress is None else _PROGRESS_STEPS)
            self.progress.setValue(int((lane.progress or 0) * _PROGRESS_STEPS))
            self.progress.setUpdatesEnabled(True)
