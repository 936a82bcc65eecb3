"""What stands out among the current cluster's members, as a short list with bars."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from motiflens import Explanation, Term
from motiflens.explain import term_nodes, term_title, why_no_terms
from motiflens.runtime import chance_text
from motiflens_app.common import theme
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.explanation import ClusterExplanation
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.jobs.turns import throttled
from motiflens_app.widgets.controls import ShortList, action_button, heading, plain_label
from motiflens_app.widgets.share_bars import SHARE, BarDelegate

_ROWS = 4  # in view
_MOST_LISTED = 40
_PATIENCE_MS = 90  # before the last cluster's terms go; most new ones come sooner
_COLUMNS = {
    "Term": "The bar is the share of the members that have it. Click to mark its nodes",
    "In/all": "The members that have it, and all the nodes that do",
    "Fold": "How many times commoner it is among the members",
    "q": "The chance of so many or more, corrected for all the terms that were tried",
}


class TermsPanel(QWidget):
    """A click on a term selects its nodes. It is hidden while there is nothing to go by."""

    seeds_requested = Signal()  # the selection should become the seeds

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        about: ClusterExplanation,
        sets: SetFiles,
        selection: Selection,
        tools: tuple[QAction, QAction],
    ) -> None:
        super().__init__()
        self._document, self._current, self._about = document, current, about
        self._sets, self._selection = sets, selection
        self._shown: Explanation | None = None
        self.list = ShortList("What stands out", list(_COLUMNS))
        self.list.setItemDelegateForColumn(0, BarDelegate(self))
        for at, tip in enumerate(_COLUMNS.values()):
            self.list.headerItem().setToolTip(at, tip)
        self.list.header().setMinimumSectionSize(1)
        height = self.list.header().sizeHint().height() + _ROWS * self.list.row_height
        self.message = plain_label(muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        pages, bar, layout = QWidget(), QHBoxLayout(), QVBoxLayout(self)
        pages.setFixedHeight(height + 2 * self.list.frameWidth())
        self._pages = QStackedLayout(pages)
        for page in (self.list, self.message):
            self._pages.addWidget(page)
        bar.setSpacing(0)
        bar.addWidget(heading("What stands out"), 1)
        for action in tools:
            bar.addWidget(button := action_button(action, text=action is tools[0]))
            button.setAutoRaise(True)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(bar)
        layout.addWidget(pages)
        self.as_seeds = QAction(theme.icon("target"), "Use Its Nodes as &Seeds", self)
        self.list.addAction(self.as_seeds)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.chosen.connect(self._mark)
        for asked in (self.list.doubleClicked, self.as_seeds.triggered):
            asked.connect(self._use_as_seeds)
        current.cluster_changed.connect(throttled(self, _PATIENCE_MS, self._refresh))
        for changed in (current.cluster_changed, current.status_changed, sets.changed):
            changed.connect(self._show_if_useful)
        about.arrived.connect(self._refresh)
        self._show_if_useful()

    def _show_if_useful(self) -> None:
        opened, current = self._document.opened, self._current
        has_sources = opened is not None and bool(opened.nodes.attributes or self._sets.files)
        self.setVisible(has_sources and (not current.is_empty or current.owner is not None))

    def _refresh(self) -> None:
        before, self._shown = self._shown, self._about.value
        terms = () if self._shown is None else self._shown.enriched
        if terms and before is not None and before.enriched is terms:
            return
        self.list.clear()
        for term in terms[:_MOST_LISTED]:
            self._add(term)
        if more := len(terms[_MOST_LISTED:]):
            self.list.add([f"{more:,} more are in the export"], "").setDisabled(True)
        is_bare = self._shown is not None and not terms
        self.message.setText(why_no_terms(self._shown) if self._shown and is_bare else "")
        self._pages.setCurrentIndex(int(is_bare))

    def _add(self, term: Term) -> None:
        size, title = len(self._current.members), term_title(term)
        similar = ", ".join(other.term for other in term.similar[:12])
        about = [
            f"{title}: {term.inside:,} of the {size:,} members, and {term.total:,} nodes in all.",
            f"From {term.source}. p {chance_text(term.log10_p)}, q {chance_text(term.log10_q)}.",
            f"Nearly the same nodes: {similar}." * bool(similar),
            "Click to mark its nodes; double-click to make them the seeds.",
        ]
        fold = f"{term.fold:,.0f}×" if term.fold >= 9.95 else f"{term.fold:.1f}×"
        cells = [
            title + f" (+{len(term.similar)})" * bool(similar),
            f"{term.inside:,}/{term.total:,}",
            fold,
            chance_text(term.log10_q, digits=1),
        ]
        self.list.add(cells, "\n".join(filter(None, about))).setData(0, SHARE, term.inside / size)

    def _mark(self, row: int) -> bool:
        terms = () if self._shown is None else self._shown.enriched[:_MOST_LISTED]
        if is_term := 0 <= row < len(terms):
            self._selection.select(term_nodes(terms[row]))
        return is_term

    def _use_as_seeds(self) -> None:
        if self._mark(self.list.currentIndex().row()):
            self.seeds_requested.emit()
