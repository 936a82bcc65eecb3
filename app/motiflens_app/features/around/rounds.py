"""The rounds of TGLC+, which show whether its cluster has settled."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from motiflens.results import WalkRound, walk_rounds
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.widgets.controls import ShortList, plain_label

_MOST_ROWS = 7
_HELP = (
    "Each round doubles the walks. Same is the share of nodes that its cluster has in common with "
    "that of the round before."
)


class RoundsPanel(QWidget):
    """Lists the rounds of the current cluster, and is hidden if it did not come from walks."""

    def __init__(self, current: CurrentCluster) -> None:
        super().__init__()
        self._current = current
        self._listed: tuple[WalkRound, ...] = ()
        self.list = ShortList("Rounds", ["Walks", "Nodes", "Same"])
        self.list.setSelectionMode(ShortList.SelectionMode.NoSelection)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.verdict = plain_label(muted=True)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.list)
        layout.addWidget(self.verdict)
        current.cluster_changed.connect(self._refresh)
        current.status_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        cluster, running = self._current.cluster, self._current.job.running
        rounds = () if cluster is None else walk_rounds(cluster)
        if not rounds and running:
            return  # it stays until the next cluster's first round, so that nothing jumps
        self.setVisible(bool(rounds))
        if rounds and rounds is not self._listed:
            self._fill(rounds)
        if running:
            self.verdict.setText("Walking…")
        elif rounds:
            is_steady = rounds[-1].is_steady
            self.verdict.setText(
                "Steady: the last two rounds agree." if is_steady else "Not steady yet."
            )

    def _fill(self, rounds: tuple[WalkRound, ...]) -> None:
        self._listed, rows = rounds, self.list
        rows.clear()
        for one in rounds:
            same = "" if one.agreement is None else f"{one.agreement:.0%}"
            rows.add([f"{one.walks:,}", f"{one.size:,}", same], _HELP)
        header = rows.header().sizeHint().height()
        rows.setFixedHeight(header + min(len(rounds), _MOST_ROWS) * rows.row_height + 4)
        rows.scrollToBottom()
