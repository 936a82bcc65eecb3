"""The bridges of the current cluster: members with most links out, and the closest outsiders."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHeaderView, QWidget

from motiflens.explain import Links
from motiflens.runtime import pl
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.explanation import MOST_WITH_ROLES, ClusterExplanation
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.turns import throttled
from motiflens_app.widgets.controls import action_button, plain_label
from motiflens_app.widgets.linked_table import LinkedTable
from motiflens_app.widgets.table import Column

_FOLLOW_MS = 60
_TOO_LARGE = f"Roles and bridges are counted for clusters of up to {MOST_WITH_ROLES:,} members."


class BridgesPanel(QWidget):
    """Two lists side by side, with the buttons that drop a member and add an outsider."""

    def __init__(
        self,
        current: CurrentCluster,
        about: ClusterExplanation,
        labels: NodeLabels,
        selection: Selection,
        drop: QAction,
        add: QAction,
    ) -> None:
        super().__init__()
        self._current, self._about, self._labels = current, about, labels
        self.members = LinkedTable("Members with most links out", selection)
        self.outsiders = LinkedTable("Outsiders with most links in", selection)
        self.note = plain_label(_TOO_LARGE, muted=True)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.note, 0, 0, 1, 2)
        for at, (table, action) in enumerate(((self.members, drop), (self.outsiders, add))):
            table.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
            table.horizontalHeader().setStretchLastSection(False)
            layout.addWidget(table, 1, at)
            layout.addWidget(action_button(action), 2, at)
        follow = throttled(self, _FOLLOW_MS, self._refresh)
        current.cluster_changed.connect(follow)
        about.arrived.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        roles = self._about.roles
        self.note.setVisible(len(self._current.members) > MOST_WITH_ROLES)
        self._fill(self.members, "Member", "Links out", roles and roles.bridges)
        self._fill(self.outsiders, "Outsider", "Links in", roles and roles.outsiders)

    def _fill(self, table: LinkedTable, who: str, what: str, links: Links | None) -> None:
        nodes, crossing, degrees = links or (np.zeros(0, np.int32),) * 3
        texts = [f"{some:,} of {every:,}" for some, every in zip(crossing, degrees, strict=True)]
        counts = Column(what, pl.Series(texts, dtype=pl.String), "{}".format, pl.Series(crossing))
        table.rows.fill([Column(who, self._labels.texts.gather(nodes)), counts], nodes)
        header = table.horizontalHeader()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, max(map(self.fontMetrics().horizontalAdvance, [what, *texts])) + 18)
