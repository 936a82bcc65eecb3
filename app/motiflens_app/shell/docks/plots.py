"""What is below the canvas: the plot of the question being asked."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from motiflens.hyperball._seeds import RULES
from motiflens_app.common import theme
from motiflens_app.document.colouring import Colouring, Entry
from motiflens_app.document.questions import Question
from motiflens_app.features.around.plot import SweepPlot
from motiflens_app.features.compare.page import ComparePage
from motiflens_app.features.compare.plot import COLOURS
from motiflens_app.features.heatmap.page import HeatPage
from motiflens_app.features.heatmap.survey_page import RULE_COLOURS
from motiflens_app.features.split.frames import Peel
from motiflens_app.features.split.plot import PeelPlot
from motiflens_app.figures.plot import Plot
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import action_button, swatch


class CurveList(QListWidget):
    """The peeling plot's legend. Earlier curves can be switched off."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._split = session.split
        self._listed: object = None
        self.setAccessibleName("Curves")
        self.setIconSize(QSize(13, 13))
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.itemChanged.connect(self._toggle)
        self._split.changed.connect(self._refresh)
        self._split.earlier_changed.connect(self._refresh)

    def _refresh(self) -> None:
        split, text = self._split, theme.current().text
        current = [] if split.peel is None else [split.peel]
        peels = [*current, *(one.peel for one in split.earlier)]
        if (
            listed := (text, [(one.request, one.peeling.estimated) for one in peels])
        ) == self._listed:
            return
        self._listed = listed
        self.blockSignals(True)
        self.clear()
        for peel in current:
            self._add(peel, text)
        for earlier in split.earlier:
            states = Qt.CheckState.Unchecked, Qt.CheckState.Checked
            self._add(earlier.peel, earlier.colour).setCheckState(states[earlier.overlaid])
        self.blockSignals(False)

    def _add(self, peel: Peel, colour: str) -> QListWidgetItem:
        request, estimated = peel.request, peel.peeling.estimated
        item = QListWidgetItem(swatch(colour), peel.title + " ≈" * estimated, self)
        island = "The largest island" if request.around is None else "One island"
        scope = (
            "All islands" if request.around is None and request.settings.scope == "all" else island
        )
        item.setToolTip(f"{peel.title}. {scope}.{' The curve is an estimate.' * estimated}")
        return item

    def _toggle(self, item: QListWidgetItem) -> None:
        row = self.row(item) - (self._split.peel is not None)
        self._split.overlay(row, item.checkState() == Qt.CheckState.Checked)


class Plots(QStackedWidget):
    titled = Signal(str)

    def __init__(self, session: Session, commands: Actions) -> None:
        super().__init__()
        self._session = session
        self.sweep, self.peeling, self.curves = (
            SweepPlot(session),
            PeelPlot(session),
            CurveList(session),
        )
        self.curves.setFixedWidth(
            self.fontMetrics().horizontalAdvance("Triangles, Spectral ≈") + 54
        )
        page, side = QWidget(), QVBoxLayout()
        page.setAutoFillBackground(True)
        page.setBackgroundRole(self.curves.viewport().backgroundRole())
        side.setContentsMargins(0, 6, 4, 4)
        side.addWidget(self.curves)
        button = action_button(commands.export_curves)
        button.setAutoRaise(True)
        side.addWidget(button)
        row = QHBoxLayout(page)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.peeling, 1)
        row.addLayout(side)
        page.setAccessibleName(self.peeling.accessibleName())
        self.heat = HeatPage(session, commands)
        self.compare = ComparePage(session, commands)
        pages = {
            Question.AROUND: self.sweep,
            Question.SPLIT: page,
            Question.HEAT: self.heat,
            Question.COMPARE: self.compare,
        }
        for widget in pages.values():
            self.addWidget(widget)
        session.asked.connect(lambda: self.setCurrentWidget(pages[session.question]))
        session.asked.connect(lambda: self.titled.emit(pages[session.question].accessibleName()))

    @property
    def shown(self) -> Plot:
        heat = self.heat.survey.plot if self.heat.tabs.currentIndex() else self.heat.matrix
        plots = {Question.AROUND: self.sweep, Question.SPLIT: self.peeling, Question.HEAT: heat}
        return plots.get(self._session.question, self.compare.chart)

    def legend(self) -> Colouring:
        """Of the plot that is shown. On screen, the lists beside it serve as one."""
        split, colours = self._session.split, list[tuple[str, str]]()
        if self.shown is self.peeling:
            colours = [] if split.peel is None else [(split.peel.title, theme.current().text)]
            colours += [(one.peel.title, one.colour) for one in split.earlier if one.overlaid]
        elif self.shown is self.heat.survey.plot:
            colours = [(RULES[rule], colour) for rule, colour in RULE_COLOURS.items()]
        elif self.shown is self.compare.chart:
            colours = [(f"Mean {name}", colour) for name, colour in COLOURS.items()]
        elif self.shown is self.heat.matrix and (heat := self._session.appearance.colouring):
            scale = heat.scale and replace(
                heat.scale, low="row's lowest", high="highest", logarithmic=False
            )
            unknown, title = Entry("no value", theme.current().unknown), self._session.heat.measure
            return replace(heat, entries=(unknown,), scale=scale, title=title.capitalize())
        return Colouring(np.zeros(0, np.uint8), tuple(Entry(*pair) for pair in colours))
