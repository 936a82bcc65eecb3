"""The left dock: the choice of question, and each question's panels."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from motiflens_app.actions import Actions
from motiflens_app.model.question import Question
from motiflens_app.model.session import Session
from motiflens_app.panels.around import AroundPanel
from motiflens_app.panels.colours import ColourPanel
from motiflens_app.panels.compare import ComparePanel
from motiflens_app.panels.heat import HeatPanel
from motiflens_app.panels.motif import MotifPicker
from motiflens_app.panels.questions import Questions
from motiflens_app.panels.seeds import SeedsPanel
from motiflens_app.panels.split import SplitPanel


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
