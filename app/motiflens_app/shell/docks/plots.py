"""The bottom dock: the page of the question that is being asked."""

from collections.abc import Sequence

from PySide6.QtWidgets import QStackedWidget

from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.features.base import Feature


class Plots(QStackedWidget):
    """Stacks the features' pages. Its window title is the name of the one in front."""

    def __init__(self, questions: Questions, features: Sequence[Feature]) -> None:
        super().__init__()
        self._features = {feature.question: feature for feature in features}
        for feature in features:
            self.addWidget(feature.page)
        questions.active_changed.connect(self._show_question)
        self._show_question(questions.active)

    def _show_question(self, question: Question) -> None:
        self.feature = self._features[question]
        self.setCurrentWidget(self.feature.page)
        self.setWindowTitle(self.feature.page.accessibleName())
