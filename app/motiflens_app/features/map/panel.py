"""The controls of "Map": its levels, and what is left to do."""

from functools import partial

from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from motiflens.mapping import STEPS
from motiflens.results import levels_of
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.features.map.places import Place, children
from motiflens_app.features.map.wording import state_text
from motiflens_app.jobs.turns import once_a_turn
from motiflens_app.widgets.controls import (
    disclosure,
    heading,
    plain_label,
    press_segment,
    segment,
    show_number,
)


class MapPanel(QWidget):
    """A button for each level, from regions on the left to tight groups on the right."""

    def __init__(self, question: MapQuestion, document: Document) -> None:
        super().__init__()
        self._question, self._mapper, self._document = question, question.mapper, document
        self.levels = [segment(partial(self._choose, level)) for level in range(STEPS)]
        self._heading, self.state = (
            heading("Level: from regions to groups"),
            plain_label(muted=True),
        )
        self.start = QPushButton("Map it")
        self.lay_out = QPushButton("Lay out by this map")
        self.rate = QPushButton("Rate steadiness")
        self.rate.setToolTip("Map it three more times, with other random seeds")
        self.random_seed = QSpinBox(maximum=2**31 - 1)
        self.random_seed.setKeyboardTracking(False)
        self.random_seed.setAccessibleName("Random seed")
        self._build_layout()
        self.start.clicked.connect(question.run)
        self.lay_out.clicked.connect(document.layout.lay_out_by_levels)
        self.rate.clicked.connect(self._mapper.rate)
        self.random_seed.valueChanged.connect(question.use_random_seed)
        for changed in (question.state_changed, question.navigator.moved):
            changed.connect(self._refresh)

    def _build_layout(self) -> None:
        row, details, layout = QHBoxLayout(), QWidget(), QVBoxLayout(self)
        row.setSpacing(2)
        for button in self.levels:
            row.addWidget(button, 1)
        form = QFormLayout(details)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Random seed", self.random_seed)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._heading)
        layout.addLayout(row)
        advanced = disclosure("Advanced", details)
        for widget in (self.state, self.start, self.lay_out, self.rate, advanced, details):
            layout.addWidget(widget)

    def _choose(self, level: int) -> None:
        """Stay within the opened community, if it has that level."""
        navigator = self._question.navigator
        within = [it for it in navigator.breadcrumb if it.level < level]
        place = Place(level, within[-1] if within else None)
        found = self._mapper.map
        navigator.go_to(
            place if found is not None and len(children(found, place)) else Place(level)
        )

    @once_a_turn
    def _refresh(self) -> None:
        question, mapper, found = self._question, self._mapper, self._mapper.map
        if not question.active:
            return
        levels = () if found is None else levels_of(found)
        self._heading.setVisible(bool(levels))
        for at, button in enumerate(self.levels):
            button.setVisible(at < len(levels))
            if found is not None and at < len(levels):
                count, star = (
                    int((~levels[at].is_minor).sum()),
                    found.final and at + 1 == found.default_level,
                )
                button.setText(f"{at + 1}{' ★' * (star and len(levels) > 1)}")
                button.setToolTip(f"Level {at + 1}: {count:,} communities")
                press_segment(button, at == question.navigator.place.level)
        self.state.setText(state_text(mapper))
        self.state.setVisible(bool(self.state.text()))
        self.start.setVisible(not (mapper.is_whole or mapper.job.running))
        self.lay_out.setVisible(self._document.layout.ignores_levels)
        self.rate.setVisible(mapper.is_whole and not (mapper.is_rated or mapper.rating.running))
        show_number(self.random_seed, question.random_seed)
