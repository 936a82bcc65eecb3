"""What there is to say about a list of seeds: the offer to sort it, and the names left out."""

from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QVBoxLayout, QWidget

from motiflens.runtime import counted
from motiflens_app.common import theme
from motiflens_app.document.asking.modules import ModuleFinder
from motiflens_app.document.asking.pasted_seeds import SeedPaster
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.widgets.controls import plain_label

_MOST_LINES = 4
_SHORT_LINE = 36  # characters


class SeedListPanel(QWidget):
    """Is hidden for a single seed, unless that came from a pasted list with something to report."""

    def __init__(self, current: CurrentCluster, paster: SeedPaster, modules: ModuleFinder) -> None:
        super().__init__()
        self._current, self._paster = current, paster
        self.sort = QPushButton(theme.icon("select-group"), "")
        self.sort.setToolTip("The seeds may belong to several groups. Find a cluster for each")
        self.sort.clicked.connect(lambda: modules.sort(current.all_seeds))
        self.notes = plain_label(muted=True)
        self.left_out = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.left_out.setAccessibleName("Pasted names that were left out")

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (self.notes, self.left_out, self.sort):
            layout.addWidget(widget)
        current.cluster_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        current, matched = self._current, self._paster.matched
        seeds = set(current.all_seeds)
        if matched is None or not seeds or not seeds.issubset(matched.nodes):
            notes = problems = ""
        else:
            notes, problems = " ".join(matched.notes), "\n".join(matched.problems)
        self.notes.setText(notes)
        if problems != self.left_out.toPlainText():
            self.left_out.setPlainText(problems)
            lines = min(problems.count("\n") + 1 + len(problems) // _SHORT_LINE, _MOST_LINES)
            self.left_out.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 14)
        can_sort = len(current.seeds) > 1 and not current.provenance.is_module
        self.sort.setText(f"Sort the {counted(len(current.seeds), 'seed')} into modules")
        for widget, shown in (
            (self.notes, notes),
            (self.left_out, problems),
            (self.sort, can_sort),
        ):
            widget.setVisible(bool(shown))
        self.setVisible(bool(notes or problems or can_sort))
