"""The choice of question, with its controls below it."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QButtonGroup, QGridLayout, QVBoxLayout, QWidget

from motiflens_app.common import theme
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.widgets.controls import check_one

_COLUMNS = 2


class _Tab(QAbstractButton):
    """The button of one question."""

    def __init__(self, title: str, tooltip: str) -> None:
        super().__init__()
        self.setText(title)
        self.setToolTip(tooltip)
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def sizeHint(self) -> QSize:
        return self.fontMetrics().size(0, self.text()) + QSize(10, 13)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, chosen = theme.current(), self.isChecked()
        outline = theme.CURRENT_COLOUR if chosen or self.underMouse() else colours.border
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.text if self.hasFocus() else outline))
            painter.setBrush(QColor(theme.CURRENT_COLOUR if chosen else colours.button))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            painter.setPen(QColor("white" if chosen else colours.text))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text())


class QuestionSwitcher(QWidget):
    """A button for each question, above the active one's widgets.

    `controls` maps each widget, from the top down, to the questions that show it, or to None if
    it decides that itself.
    """

    def __init__(
        self, questions: Questions, controls: Mapping[QWidget, Sequence[Question] | None]
    ) -> None:
        super().__init__()
        self._controls = controls
        self.tabs = {it: _Tab(it.title, it.tooltip) for it in questions.all}
        grid = QGridLayout()
        group = QButtonGroup(self)  # `autoExclusive` would take in the motifs' buttons as well
        grid.setSpacing(4)
        for at, (question, tab) in enumerate(self.tabs.items()):
            row, column = divmod(at, _COLUMNS)
            group.addButton(tab)
            grid.addWidget(tab, row, column, 1, -1 if at == len(self.tabs) - 1 else 1)
            grid.setColumnStretch(column, 1)
            tab.clicked.connect(question.ask)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 6, 10, 4)
        layout.setSpacing(8)
        layout.addLayout(grid)
        for widget in controls:
            layout.addWidget(widget)
        layout.addStretch()
        questions.active_changed.connect(self._show_question)
        self._show_question(questions.active)

    def _show_question(self, question: Question) -> None:
        check_one(self.tabs.values(), self.tabs[question])
        for shown in (False, True):  # hiding first keeps the panel from scrolling for a moment
            for widget, questions in self._controls.items():
                if questions is not None and (question in questions) == shown:
                    widget.setVisible(shown)
