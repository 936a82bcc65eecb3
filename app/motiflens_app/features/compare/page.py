"""The page of "Compare groups" in the plots dock."""

import math
from functools import partial

from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSplitter, QVBoxLayout, QWidget

from motiflens import Triads
from motiflens.runtime import pl
from motiflens.triads import groups_of, values_of
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.ranked_list import Figure, RankedList
from motiflens_app.features.compare.actions import CompareActions
from motiflens_app.features.compare.model import Comparison
from motiflens_app.features.compare.plot import COLOURS, SYMBOLS, GroupsPlot
from motiflens_app.features.compare.wording import coefficient_text
from motiflens_app.jobs.turns import in_turn, throttled
from motiflens_app.widgets.cluster_table import ClusterTable
from motiflens_app.widgets.controls import action_button, plain_label, swatch

_FOLLOW_MS = 60
_WIDEST_TABLE = 0.6  # of the page


def _mean_text(triads: Triads, coefficient: str, number: int) -> str:
    """Format a mean. An estimate gets a margin that covers its interval even after rounding."""
    middle = float(triads.estimates(coefficient)[number])
    low, high = (float(end[number]) for end in triads.interval(coefficient))
    if low == high or math.isnan(middle):
        return coefficient_text(middle)
    shown = round(middle, 3)
    return f"{shown:.3f} ±{math.ceil(1000 * max(high - shown, shown - low)) / 1000:.3f}"


def _ranked_list(triads: Triads) -> RankedList:
    means = (
        Figure(
            name.capitalize(),
            pl.Series(triads.estimates(name), nan_to_null=True),
            text_of=partial(_mean_text, triads, name),
        )
        for name in triads.coefficients
    )
    sizes = Figure("Size", pl.Series(triads.sizes), "count")
    return RankedList("Group", groups_of(triads).names, (sizes, *means))


class ComparePage(QSplitter):
    """The chart of the groups beside their table. Choosing a group in one marks it in both."""

    def __init__(
        self,
        compare: Comparison,
        document: Document,
        current: CurrentCluster,
        actions: CompareActions,
    ) -> None:
        super().__init__(childrenCollapsible=False)
        self._compare = compare
        self._shown: Triads | None = None
        self.setAccessibleName("Groups")
        self.chart, self.table = (
            GroupsPlot(compare),
            ClusterTable("Groups", sorts_names_by_rank=True),
        )
        self.table.setFrameShape(ClusterTable.Shape.NoFrame)
        self.addWidget(self._chart_page(actions))
        self.addWidget(self.table)
        self.setStretchFactor(0, 1)

        self.table.rows.modelReset.connect(lambda: self._mark(reveal=False))
        self.table.rows.modelReset.connect(in_turn(self, self._draw))
        self.table.chosen.connect(self._choose)
        self._refresh_soon = throttled(self, _FOLLOW_MS, self._refresh)
        compare.triads_changed.connect(self._catch_up)
        compare.run_ended.connect(self._catch_up)
        document.graph_opened.connect(self._refresh)
        current.cluster_changed.connect(self._mark)
        self._refresh()

    def _chart_page(self, actions: CompareActions) -> QWidget:
        page, bar = QWidget(), QHBoxLayout()
        page.setAutoFillBackground(True)
        page.setBackgroundRole(QPalette.ColorRole.Base)
        bar.setContentsMargins(10, 3, 4, 0)
        bar.setSpacing(4)
        for name, colour in COLOURS.items():
            bar.addWidget(QLabel(pixmap=swatch(colour, Symbols[SYMBOLS[name]]).pixmap(13)))
            bar.addWidget(plain_label(f"{name} ", wrap=False))
        bar.addStretch()
        bar.addWidget(action_button(actions.export_groups))
        bar.addWidget(action_button(actions.groups_command, text=False))
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(bar)
        layout.addWidget(self.chart, 1)
        return page

    def _catch_up(self) -> None:
        """Show new values a little later, but other groups at once, or a click would miss."""
        if self._shown is not None and not self._is_current:
            self._refresh()
        self._refresh_soon()

    def _refresh(self) -> None:
        compare, before = self._compare, self._shown
        self._shown = triads = compare.triads
        waiting = f"{compare.job.title}…" if compare.job.running else "Not compared."
        self.chart.explanation.setText(compare.problem or waiting)
        self.table.setVisible(triads is not None)
        if triads is None:
            self.table.show_list(None)
        elif before is None or values_of(triads) is not values_of(before):
            is_new = before is None or groups_of(before) is not groups_of(triads)
            width = self.table.show_list(_ranked_list(triads), shrink=is_new or triads.final)
            if is_new:
                self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
                self.table.scrollToTop()
            self._fit_table(width)

    def _fit_table(self, width: int) -> None:
        width += self.table.verticalScrollBar().sizeHint().width()
        width = min(width, round(_WIDEST_TABLE * self.width()))
        self.setSizes([self.width() - width - self.handleWidth(), width])

    def _draw(self) -> None:
        self.chart.show_groups(self._shown, self.table.rows.items)

    def _choose(self, number: int) -> None:
        if self._is_current:
            self._compare.select(number)

    @property
    def _is_current(self) -> bool:
        """Whether the groups on show are those that are being compared."""
        return self._shown is not None and self._compare.has_groups_of(self._shown)

    def _mark(self, *, reveal: bool = True) -> None:
        self.table.mark(self._compare.selected if self._is_current else None, reveal=reveal)
        self.chart.mark(self.table.marked_row)
