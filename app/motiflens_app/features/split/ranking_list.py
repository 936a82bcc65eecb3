"""The ranking of the motifs, beside their curves."""

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from motiflens.peeling import PATIENCE, Entry
from motiflens.runtime import counted
from motiflens_app.common import theme
from motiflens_app.features.split.contest import MotifContest
from motiflens_app.features.split.model import BestSplit
from motiflens_app.widgets.controls import ShortList, heading, swatch

_COLUMNS = ["Motif", "Best", "Shuffled", "Lead"]


class RankingList(QWidget):
    """A row for each motif, best first. A click shows its peel. It is hidden without a contest."""

    def __init__(self, split: BestSplit, contest: MotifContest) -> None:
        super().__init__()
        self._split, self._contest = split, contest
        self.title, self.rows = heading(), ShortList("Motifs", _COLUMNS)
        self.rows.setFrameShape(ShortList.Shape.NoFrame)
        self.dismiss = QToolButton(autoRaise=True)
        self.dismiss.setIcon(theme.icon("close"))
        self.dismiss.setToolTip("Close the ranking")
        self.dismiss.setAccessibleName(self.dismiss.toolTip())
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.title, 1)
        top.addWidget(self.dismiss)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.rows)
        self.setFixedWidth(
            self.fontMetrics().horizontalAdvance(f"Shared-source pairs {' '.join(_COLUMNS)}") + 55
        )
        self.rows.chosen.connect(contest.choose)
        self.dismiss.clicked.connect(contest.close)
        contest.changed.connect(self._refresh)
        split.request_changed.connect(self._refresh)
        self.hide()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:  # the present curve has the text's colour
            QTimer.singleShot(0, self, self._refresh)
        super().changeEvent(event)

    def _refresh(self) -> None:
        standings, scrolled = self._contest.standings, self.rows.verticalScrollBar().value()
        self.setVisible(standings is not None)
        self.rows.clear()
        if standings is None:
            return
        contest, is_running = standings.contest, self._contest.job.running
        state = "so far" if is_running else "stopped early" * (contest.progress < 1)
        self.title.setText(", ".join(filter(None, ["Motifs by their lead over chance", state])))
        for entry, curve in zip(contest.entries, standings.curves, strict=True):
            is_shown = curve.peel.request == self._split.request
            known = entry.shuffled is not None
            against = [f"{entry.shuffled:.2g}", f"{entry.lead:+.2f}"] if known else ["too few", "–"]
            item = self.rows.add(
                [entry.settings.motif.title, f"{entry.conductance:.2g}", *against], _about(entry)
            )
            item.setIcon(0, swatch(theme.current().text if is_shown else curve.colour))
            item.setSelected(is_shown)
        for motif in contest.too_slow:
            about = f"Its peel was given up after {PATIENCE:.0f} s. Pick this motif to peel by it."
            self.rows.add([motif.title, "slow", "", ""], about).setDisabled(True)
        self.rows.doItemsLayout()
        self.rows.verticalScrollBar().setValue(scrolled)


def _about(entry: Entry) -> str:
    motif, cluster = entry.settings.motif, entry.peeling.cluster
    assert cluster is not None
    what = "directions" if motif.is_directed else "edges"
    lines = [f"Best: {counted(cluster.size, 'node')}, at conductance {entry.conductance:.3g}."]
    if entry.shuffled is None:
        lines.append(f"With the {what} shuffled, too few {motif.plural} are left to compare.")
    else:
        lines.append(f"With the {what} shuffled and the degrees kept, it is {entry.shuffled:.3g}.")
    if entry.abundance < 1 and entry.lead > 0:
        lines.append(
            f"There are only {entry.abundance:.0%} as many {motif.plural} as by chance, "
            "so the lead counts by that share."
        )
    return "\n".join(lines)
