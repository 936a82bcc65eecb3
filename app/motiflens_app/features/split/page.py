"""The page of "Best split" in the plots dock: the peeling curve, and the list of curves."""

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from motiflens_app.common import theme
from motiflens_app.features.split.contest import MotifContest
from motiflens_app.features.split.frames import Peel
from motiflens_app.features.split.model import BestSplit
from motiflens_app.features.split.plot import PeelPlot
from motiflens_app.features.split.ranking_list import RankingList
from motiflens_app.widgets.controls import action_button, swatch

_LOWEST = 160  # pixels, for a curve whose axis spans many powers of ten


class CurveList(QListWidget):
    """The peeling plot's legend. Earlier curves can be switched off."""

    def __init__(self, split: BestSplit) -> None:
        super().__init__()
        self._split = split
        self._listed: object = None
        self.setAccessibleName("Curves")
        self.setIconSize(QSize(13, 13))
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.itemChanged.connect(self._toggle)
        self._split.peel_changed.connect(self._refresh)
        self._split.run_ended.connect(self._refresh)
        self._split.active_changed.connect(self._refresh)
        self._split.earlier_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:  # the present curve has the text's colour
            QTimer.singleShot(0, self, self._refresh)
        super().changeEvent(event)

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


class SplitPage(QWidget):
    """The plot, with its legend and the export button beside it."""

    def __init__(self, split: BestSplit, contest: MotifContest, export_curves: QAction) -> None:
        super().__init__()
        self.plot, self.curves = PeelPlot(split), CurveList(split)
        self.ranking = RankingList(split, contest)
        self.curves.setFixedWidth(
            self.fontMetrics().horizontalAdvance("Triangles, Spectral ≈") + 54
        )
        self.setMinimumHeight(_LOWEST)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.curves.viewport().backgroundRole())
        self.setAccessibleName(self.plot.accessibleName())
        button, side = action_button(export_curves), QVBoxLayout()
        button.setAutoRaise(True)
        side.setContentsMargins(0, 6, 4, 4)
        side.addWidget(self.curves)
        side.addWidget(button)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.plot, 1)
        row.addLayout(side)
        row.addWidget(self.ranking)
        for widget in (self.curves, button):
            contest.changed.connect(lambda it=widget: it.setVisible(contest.standings is None))
