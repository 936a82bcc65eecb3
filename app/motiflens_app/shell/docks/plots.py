"""The bottom dock: the page of the question that is being asked."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QStackedWidget

from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.features.base import Feature


class Plots(QStackedWidget):
    """Stacks the features' pages. Its window title is the name of the one in front."""

    page_changed = Signal(str, bool)  # its name, and whether it has anything to show

    def __init__(self, questions: Questions, features: Sequence[Feature]) -> None:
        super().__init__()
        self._features = {feature.question: feature for feature in features}
        for feature in features:
            self.addWidget(feature.page)
            if (plot := feature.plot) is feature.page and plot is not None:
                plot.content_changed.connect(self.announce)
        questions.active_changed.connect(self._show_question)
        self._show_question(questions.active)

    def announce(self) -> None:
        """Emit `page_changed`. A page that is only a plot has nothing to show while it is empty."""
        page, plot = self.feature.page, self.feature.plot
        is_empty = plot is not None and plot is page and not plot.has_content
        self.page_changed.emit(page.accessibleName(), not is_empty)

    def minimumSizeHint(self) -> QSize:
        """Only the page in front counts, so that a low page can have a low dock."""
        page = self.feature.page
        return page.minimumSizeHint().expandedTo(page.minimumSize())

    def _show_question(self, question: Question) -> None:
        self.feature = self._features[question]
        self.setCurrentWidget(self.feature.page)
        self.setWindowTitle(self.feature.page.accessibleName())
        self.updateGeometry()
        self.announce()
