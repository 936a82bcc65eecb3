"""The left dock: the choice of question, and each question's panels."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from motiflens_app.document.questions import Question
from motiflens_app.features.around.panel import AroundPanel
from motiflens_app.features.compare.panel import ComparePanel
from motiflens_app.features.heatmap.panel import HeatPanel
from motiflens_app.features.heatmap.seeds_panel import SeedsPanel
from motiflens_app.features.split.panel import SplitPanel
from motiflens_app.figures.legend import ColourPanel
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.docks.motif_picker import MotifPicker
from motiflens_app.shell.docks.question_switcher import Questions
from motiflens_app.shell.models import Session


class Controls(QScrollArea):
    def __init__(self, session: Session, commands: Actions) -> None:
        super().__init__(widgetResizable=True)
        self.motif = MotifPicker(session)
        self.around = AroundPanel(session)
        self.split = SplitPanel(session)
        self.heat = HeatPanel(session)
        self.seeds = SeedsPanel(session, commands.find_clusters)
        self.compare = ComparePanel(session)
        self.colours = ColourPanel(session)
        self.questions = Questions(
            session,
            {
                self.motif: [Question.AROUND, Question.SPLIT],
                self.around: [Question.AROUND],
                self.split: [Question.SPLIT],
                self.heat: [Question.HEAT],
                self.seeds: [Question.HEAT],
                self.compare: [Question.COMPARE],
                self.colours: [Question.AROUND, Question.SPLIT, Question.COMPARE],
            },
        )
        self.setWidget(self.questions)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("x" * 38))
