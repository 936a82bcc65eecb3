"""The dock with the active question's panels."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.features.base import Feature
from motiflens_app.shell.docks.colour_panel import ColourPanel
from motiflens_app.shell.docks.motif_picker import MotifPicker
from motiflens_app.shell.docks.style_panel import StylePanel
from motiflens_app.shell.filters.weights import WeightPanel


class Controls(QScrollArea):
    """Shows the active question's panels, with the motif picker and Colour by if it uses them."""

    def __init__(
        self,
        questions: Questions,
        features: Sequence[Feature],
        motif: MotifPicker,
        weights: WeightPanel,
        style: StylePanel,
        colours: ColourPanel,
    ) -> None:
        super().__init__(widgetResizable=True)
        self.motif, self.weights, self.looks, self.colours = motif, weights, style, colours
        # Each panel has the questions that show it, or None if it decides that itself.
        panels: dict[QWidget, list[Question] | None] = {
            motif: [it for it in questions.all if it.uses_motif],
            weights: None,
        }
        panels |= {panel: [it.question] for it in features for panel in it.panels}
        panels[style] = None
        panels[colours] = [it for it in questions.all if not it.colours_nodes]
        self._panels = panels
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(6, 2, 4, 4)
        layout.setSpacing(8)
        for panel in panels:
            layout.addWidget(panel)
        layout.addStretch()
        self.setWidget(content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("x" * 42))
        questions.active_changed.connect(self._show_question)
        self._show_question(questions.active)

    def _show_question(self, question: Question) -> None:
        for shown in (False, True):  # hiding first keeps the panel from scrolling for a moment
            for panel, questions in self._panels.items():
                if questions is not None and (question in questions) == shown:
                    panel.setVisible(shown)
