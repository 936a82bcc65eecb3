"""A filter on a number or a time: its histogram, and its two bounds as text."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from motiflens.graph import Condition, Histogram
from motiflens_app.document.filters.editor import FilterEditor, Subject
from motiflens_app.document.filters.range_scale import SIDES, RangeScale, bound_among
from motiflens_app.widgets.controls import plain_label
from motiflens_app.widgets.range_slider import RangeSlider


class RangeEditor(QWidget):
    """Forecasts the counts while a handle is held, and applies the range when it is let go."""

    def __init__(self, editor: FilterEditor, subject: Subject, histogram: Histogram) -> None:
        super().__init__()
        self._editor, self._subject = editor, subject
        self._scale = scale = RangeScale(subject.column, histogram)
        self._bounds: list[Condition | None] = [None, None]
        self._others: list[Condition] = []  # on the same column, from a command line
        self.slider = RangeSlider(f"Range of {subject.title}", histogram.counts)
        self.fields = [QLineEdit(), QLineEdit()]
        for side, field in enumerate(self.fields):
            field.setPlaceholderText(scale.text_at(side, side * scale.end))
            field.setAccessibleName(f"{('Lowest', 'Highest')[side]} {subject.title}")
            field.setMinimumWidth(40)
            field.editingFinished.connect(partial(self._type, side))
        self.fields[1].setAlignment(Qt.AlignmentFlag.AlignRight)
        row, layout = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.fields[0])
        row.addWidget(plain_label("to", muted=True, wrap=False))
        row.addWidget(self.fields[1])
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.slider)
        layout.addLayout(row)
        self.setFocusProxy(self.slider)
        self.slider.moved.connect(self._drag)
        self.slider.released.connect(self._apply)
        editor.get_ready(subject, scale.condition_at(0, scale.end / 2))

    @property
    def is_held(self) -> bool:
        return self.slider.is_held

    def show_conditions(self, conditions: Sequence[Condition]) -> list[Condition]:
        """Show the column's conditions, and return those that are no bound."""
        if not self.is_held:
            self._bounds = [bound_among(conditions, side) for side in SIDES]
            self._others = [one for one in conditions if one not in self._bounds]
            self.slider.show_places(*map(self._scale.place_of, SIDES, self._bounds))
            self._show_bounds()
        return self._others

    @property
    def _conditions(self) -> list[Condition]:
        return [*filter(None, self._bounds), *self._others]

    def _show_bounds(self) -> None:
        for field, bound in zip(self.fields, self._bounds, strict=True):
            if not field.isModified():  # the user is typing
                field.setText("" if bound is None else bound.values[0])
                field.setCursorPosition(0)

    def _drag(self, side: int) -> None:
        places = self.slider.places
        self._bounds[side] = self._scale.condition_at(side, places[side])
        self._show_bounds()
        self._editor.forecast(self._subject, self._conditions, self._scale.count_between(*places))

    def _type(self, side: int) -> None:
        if (field := self.fields[side]).isModified():
            field.setModified(False)
            self._bounds[side] = self._scale.condition(side, field.text().strip())
            self._apply()

    def _apply(self) -> None:
        self._editor.put(self._subject, self._conditions)
