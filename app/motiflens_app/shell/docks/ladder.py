"""The ladder: a button for each nested answer, and why the method stopped where it did."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from motiflens import Cluster
from motiflens.local import RUNGS
from motiflens.runtime import counted
from motiflens_app.common.wording import conductance_text
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.jobs.turns import in_turn
from motiflens_app.widgets.controls import action_button, plain_label, press_segment, segment


class Ladder(QWidget):
    """Runs from the tight core on the left to the wider region on the right."""

    def __init__(self, current: CurrentCluster, tighter: QAction, wider: QAction) -> None:
        super().__init__()
        self._current = current
        self.rungs = [segment(partial(self._choose, place)) for place in range(RUNGS)]
        self.reason = plain_label(muted=True)
        row = QHBoxLayout()
        row.setSpacing(2)
        row.addWidget(plain_label("Size ", wrap=False))
        row.addWidget(action_button(tighter, text=False))
        for button in self.rungs:
            row.addWidget(button, 1)
        row.addWidget(action_button(wider, text=False))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(row)
        layout.addWidget(self.reason)
        current.cluster_changed.connect(in_turn(self, self._refresh))
        self._refresh()

    def _choose(self, place: int) -> None:
        for size in sorted(self._current.rungs)[place : place + 1]:  # the buttons may lag behind
            self._current.cut_at(size)
        self._refresh()

    def _refresh(self) -> None:
        current, sizes = self._current, sorted(self._current.rungs)
        cluster = current.cluster
        self.setVisible(bool(sizes) or (cluster is None and bool(current.seeds)))
        for place, button in enumerate(self.rungs):
            button.setVisible(place < len(sizes))
            if cluster is not None and place < len(sizes):
                _describe(button, cluster.at(sizes[place]), sizes[place] == cluster.size)
        if cluster is None or not sizes:
            self.reason.clear()
        elif cluster.size == current.rungs[0]:
            self.reason.setText(cluster.reason or "")
        else:
            self.reason.setText(f"The method stopped at {counted(current.rungs[0], 'node')}.")


def _describe(button: QToolButton, rung: Cluster, is_current: bool) -> None:
    button.setText(f"{rung.size:,}")
    press_segment(button, is_current)
    button.setToolTip(f"{counted(rung.size, 'node')}, conductance {conductance_text(rung)}")
