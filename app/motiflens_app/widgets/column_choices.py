"""Controls that offer the node columns of the registry."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton

from motiflens.graph import OWN_COLUMNS
from motiflens.runtime import printable
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.widgets.controls import plain_tooltip
from motiflens_app.widgets.menus import menu_text


class ColumnBox(QComboBox):
    """Offers some entries of its own, and then the node columns. It keeps its list up to date."""

    own_chosen = Signal(int)  # the place among its own entries
    column_chosen = Signal(str)

    def __init__(self, name: str, columns: NodeColumns, own: Sequence[str]) -> None:
        super().__init__(minimumContentsLength=8)
        self._columns, self._own = columns, own
        self._names: list[str] = []
        self._shown: tuple[str | None, int] = None, 0
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setAccessibleName(name)
        self.addItems(own)
        self.activated.connect(self._choose)
        columns.listed.connect(self._list)

    def show_choice(self, column: str | None, own: int = 0) -> None:
        """Show a column or, if that is not on offer, one of its own entries."""
        self._shown = column, own
        is_offered = column in self._names
        self.setCurrentIndex(
            len(self._own) + self._names.index(column or "") if is_offered else own
        )

    def showPopup(self) -> None:
        for row, name in enumerate(self._names, len(self._own)):
            about = self._columns.about(name)
            self.setItemData(row, about and plain_tooltip(about), Qt.ItemDataRole.ToolTipRole)
        super().showPopup()

    def _list(self) -> None:
        """A measure is left out if one of the box's own entries already stands for it."""
        columns = self._columns
        self._names = [
            name
            for name in columns.names
            if columns.measure_of(name) is None or columns.title_of(name) not in self._own
        ]
        while self.count() > len(self._own):
            self.removeItem(self.count() - 1)
        self.addItems([printable(columns.title_of(name)) for name in self._names])
        self.show_choice(*self._shown)

    def _choose(self, row: int) -> None:
        if row < len(self._own):
            self.own_chosen.emit(row)
        else:
            self.column_chosen.emit(name := self._names[row - len(self._own)])
            self._columns.pick(name)


class ColumnsButton(QToolButton):
    """Opens a menu of the computed columns, in which the user ticks those that the tables show."""

    def __init__(self, columns: NodeColumns, styling: Styling) -> None:
        super().__init__()
        self._columns, self._styling = columns, styling
        self.setText("Columns ")
        self.setToolTip("Show computed columns, such as clustering or the map's levels")
        self.setAutoRaise(True)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setMenu(menu := QMenu(self, toolTipsVisible=True))
        menu.aboutToShow.connect(self._fill)
        columns.listed.connect(menu.close)

    def _fill(self) -> None:
        menu, columns = self.menu(), self._columns
        menu.clear()
        for name in columns.computed_names:
            if name not in OWN_COLUMNS:  # the tables always have the degree
                action = menu.addAction(menu_text(columns.title_of(name), 40))
                action.setCheckable(True)
                action.setChecked(name in self._styling.style.listed)
                action.setToolTip(plain_tooltip(columns.about(name) or name))
                action.triggered.connect(lambda on, name=name: self._tick(name, on))

    def _tick(self, name: str, is_listed: bool) -> None:
        self._styling.list_column(name, is_listed)
        if is_listed:
            self._columns.pick(name)
