"""Choosing the motif, from small drawings of those that suit the graph."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from motiflens.motifs import DIRECTED_TRIANGLES, Motif, parts_of, sum_of
from motiflens_app.document.asking.motif_choice import DIRECTED, UNDIRECTED, MotifChoice
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.jobs.turns import in_turn
from motiflens_app.shell.docks.motif_button import MotifButton
from motiflens_app.widgets.controls import check_one, heading

_COLUMNS = 4
_LONG_NAME = 12  # characters, beyond which a name fills the heading alone
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class MotifPicker(QWidget):
    """Sets the seeded query's motif. Other questions that use a motif follow that setting."""

    def __init__(self, query: SeededQuery, choice: MotifChoice) -> None:
        super().__init__()
        self._query, self._choice = query, choice
        self.title, self.directed = heading(), QCheckBox("Directed")
        self.directed.setToolTip("Read each row as an arrow from its source to its target")
        self.buttons = {motif.name: MotifButton(motif) for motif in (*UNDIRECTED, *DIRECTED)}
        top, grid = QHBoxLayout(), QGridLayout()
        rows = [QHBoxLayout() for _ in UNDIRECTED[::_COLUMNS]]
        top.addWidget(self.title, 1)
        top.addSpacing(6)
        top.addWidget(self.directed, 0, Qt.AlignmentFlag.AlignTop)
        for at, motif in enumerate(UNDIRECTED):
            rows[at // _COLUMNS].addWidget(self.buttons[motif.name])
        for at, motif in enumerate(DIRECTED):
            grid.addWidget(self.buttons[motif.name], *divmod(at, _COLUMNS))
            grid.setColumnStretch(at % _COLUMNS, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for part in (top, *rows, grid):
            part.setSpacing(0)
            layout.addLayout(part)
        for button in self.buttons.values():
            button.clicked.connect(partial(self._choose, button.motif))
            button.stepped.connect(partial(self._step, button))
        self.directed.clicked.connect(choice.say_directed)
        query.settings_changed.connect(self._refresh)
        for changed in (choice.kind_changed, choice.counts_changed):
            changed.connect(in_turn(self, self._refresh))
        self._refresh()

    def _choose(self, motif: Motif) -> None:
        parts = set(parts_of(self._query.settings.motif))
        if QApplication.keyboardModifiers() & _ADDING and {*parts, motif} <= set(
            DIRECTED_TRIANGLES
        ):
            motif = sum_of(parts ^ {motif} or parts)
        self._query.set_motif(motif.name)

    def _step(self, start: MotifButton, step: int) -> None:
        shown = [button for button in self.buttons.values() if not button.isHidden()]
        button = shown[(shown.index(start) + step) % len(shown)]
        button.setFocus()
        self._choose(button.motif)

    def _refresh(self) -> None:
        motif, choice = self._query.settings.motif, self._choice
        parts, offered = parts_of(motif), choice.offered
        self.title.setText(
            f"Motif: {motif.plural}" if len(motif.plural) <= _LONG_NAME else motif.title
        )
        self.directed.setVisible(
            choice.takes_arrows and (choice.is_directed or choice.users_word is not None)
        )
        self.directed.setChecked(choice.is_directed)
        for button in self.buttons.values():
            button.describe(choice.count_of(button.motif), is_named=len(offered) <= _COLUMNS)
            button.setVisible(button.motif in offered or button.motif in parts)
            button.setChecked(button.motif in parts)
        check_one(self.buttons.values(), self.buttons[parts[0].name])
