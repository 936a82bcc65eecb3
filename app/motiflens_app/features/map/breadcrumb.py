"""The bar above the canvas that says where in the map the user is."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from motiflens.results import levels_of
from motiflens.runtime import counted
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.features.map.actions import MapActions
from motiflens_app.features.map.crumb_names import WHOLE_GRAPH, Crumb, crumb_names
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.controls import action_button, plain_label, plain_tooltip

_DEEPEST = 5
_ROOM = 54  # characters that all the names share


class Breadcrumb(QWidget):
    """Back and Forward, a button for each community that was opened, and the summary's switch."""

    def __init__(self, question: MapQuestion, actions: MapActions, labels: NodeLabels) -> None:
        super().__init__()
        self._question, self._navigator = question, question.navigator
        self._labels = labels
        self.crumbs = [QToolButton(autoRaise=True) for _ in range(1 + _DEEPEST)]
        self._marks = [plain_label("\u203a", muted=True, wrap=False) for _ in range(_DEEPEST)]
        self._switch = action_button(actions.summary)
        trail = QWidget()
        trail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row, layout = QHBoxLayout(trail), QHBoxLayout(self)
        for box in (row, layout):
            box.setSpacing(0)
        row.setContentsMargins(4, 0, 0, 0)
        layout.setContentsMargins(4, 0, 4, 1)
        for depth, crumb in enumerate(self.crumbs):
            if depth:
                row.addWidget(self._marks[depth - 1])
            row.addWidget(crumb)
            crumb.clicked.connect(partial(self._go_up_to, depth))
        row.addStretch()
        for action in (actions.go_back, actions.go_forward):
            layout.addWidget(action_button(action, text=False))
        layout.addWidget(trail, 1)
        layout.addWidget(self._switch)
        for changed in (question.state_changed, self._navigator.moved, question.names.changed):
            changed.connect(self._refresh)
        self.hide()

    def _go_up_to(self, depth: int) -> None:
        if depth:
            self._navigator.open(self._navigator.breadcrumb[depth - 1])
        else:
            self._navigator.go_to_top()

    def _opened(self) -> list[Crumb]:
        """Describe the communities that were opened, from the outermost inwards."""
        if (found := self._question.mapper.map) is None:
            return []
        crumbs = []
        for at, community in self._navigator.breadcrumb:
            level, name = levels_of(found)[at], self._question.names.short(at, community)
            hubs = [self._labels.texts[hub] for hub in level.hubs[community].tolist() if hub >= 0]
            crumbs.append(Crumb(name, hubs, int(level.sizes[community]), at + 1))
        return crumbs

    @once_a_turn
    def _refresh(self) -> None:
        question = self._question
        self.setVisible(question.active)
        if not question.active:
            return
        self._switch.setVisible(question.has_drawing)
        opened = self._opened()
        names = crumb_names(opened, max(_ROOM // max(len(opened), 1), 11))
        tips = [f"{it.name}: {counted(it.size, 'node')} at level {it.level}" for it in opened]
        for depth, crumb in enumerate(self.crumbs):
            crumb.setVisible(depth <= len(names))
            if depth <= len(names):
                crumb.setText(names[depth - 1].replace("&", "&&") if depth else WHOLE_GRAPH)
                crumb.setToolTip(plain_tooltip(tips[depth - 1] if depth else WHOLE_GRAPH))
                font = crumb.font()
                font.setBold(depth == len(names))
                crumb.setFont(font)
        for depth, mark in enumerate(self._marks):
            mark.setVisible(depth < len(names))
