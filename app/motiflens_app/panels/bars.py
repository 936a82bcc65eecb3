"""The line above the canvas, and the status bar."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QStatusBar, QWidget

from motiflens._wording import counted
from motiflens_app.jobs import throttled
from motiflens_app.model.question import Question
from motiflens_app.model.session import Session
from motiflens_app.widgets import action_button, plain_label, plain_tooltip

_PROGRESS_STEPS = 1000
_PROGRESS_MS = 120
_MESSAGE_MS = 8000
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

    def __init__(self, session: Session, tools: list[QAction]) -> None:
        super().__init__()
        self._session = session
        self.text = plain_label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.setSpacing(2)
        layout.addWidget(self.text, 1)
        for action in tools:
            button = action_button(action, text=action.isCheckable())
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


class StatusBar(QStatusBar):
    def __init__(self, session: Session, stop: QAction) -> None:
        super().__init__()
        self._session = session
        self.summary = plain_label(wrap=False)
        self.task = plain_label(muted=True, wrap=False)
        self.progress = QProgressBar(textVisible=False)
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
