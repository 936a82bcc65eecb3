"""The choice of question, as a row of buttons."""

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QButtonGroup, QHBoxLayout, QSizePolicy, QWidget

from motiflens_app.common import theme
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.widgets.controls import check_one


class _Tab(QAbstractButton):
    """The button of one question."""

    def __init__(self, title: str, tooltip: str) -> None:
        super().__init__()
        self.setText(title)
        self.setToolTip(tooltip)
        self.setCheckable(True)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def sizeHint(self) -> QSize:
        return self.fontMetrics().size(0, self.text()) + QSize(16, 10)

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
    """Has a button for each question, of which the active question's is pressed."""

    pressed = Signal()  # emitted before the question is asked, and also for the active one

    def __init__(self, questions: Questions) -> None:
        super().__init__()
        self.tabs = {it: _Tab(it.title, it.tooltip) for it in questions.all}
        group, row = QButtonGroup(self), QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        for question, tab in self.tabs.items():
            group.addButton(tab)
            row.addWidget(tab, 0, Qt.AlignmentFlag.AlignVCenter)
            tab.clicked.connect(self.pressed)
            tab.clicked.connect(question.ask)
        questions.active_changed.connect(self._show_question)
        self._show_question(questions.active)

    def _show_question(self, question: Question) -> None:
        check_one(self.tabs.values(), self.tabs[question])
