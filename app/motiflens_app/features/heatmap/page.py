"""The page of "Heatmap" in the plots dock."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.features.heatmap.actions import HeatmapActions
from motiflens_app.features.heatmap.matrix_plot import MatrixPlot
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.shading import NodeOrder
from motiflens_app.features.heatmap.survey_page import SurveyPage
from motiflens_app.figures.plot import Plot
from motiflens_app.widgets.column_choices import ColumnBox
from motiflens_app.widgets.controls import action_button, plain_label

_ORDERS = {NodeOrder.HEAT: "Hottest first", NodeOrder.DEGREE: "Degree", NodeOrder.ID: "Id"}
_NARROWEST = 26  # pixels to which a tool gives way, so that the window can be made narrow


class HeatmapPage(QWidget):
    """Two tabs, the matrix of nodes by radius and the clusters found, each with its buttons."""

    def __init__(
        self,
        heatmap: Heatmap,
        document: Document,
        columns: NodeColumns,
        matrix: MatrixPlot,
        survey: SurveyPage,
        actions: HeatmapActions,
    ) -> None:
        super().__init__()
        self._heatmap = heatmap
        self.setAccessibleName("Heatmap")
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.matrix, self.survey = matrix, survey
        self.tabs = QTabBar(usesScrollButtons=False, documentMode=True, drawBase=False)
        self.sorting = ColumnBox("Sort nodes by", columns, list(_ORDERS.values()))
        self.sorting.setMinimumContentsLength(12)
        tools: tuple[list[QWidget], ...] = (
            [
                plain_label("Sort by", muted=True, wrap=False),
                self.sorting,
                action_button(actions.export_balls),
                action_button(actions.heat_command, text=False),
            ],
            [
                action_button(actions.keep_found),
                action_button(actions.export_found),
                action_button(actions.found_command, text=False),
            ],
        )
        self._tools = tools
        bar, self._pages = QHBoxLayout(), QStackedWidget()
        bar.setContentsMargins(6, 3, 4, 0)
        bar.addWidget(self.tabs)
        bar.addStretch()
        for widget in (*tools[0], *tools[1]):
            bar.addWidget(widget)
            widget.setMinimumWidth(_NARROWEST)
        for title, page in (("Nodes × radius", self.matrix), ("Clusters found", self.survey)):
            self.tabs.addTab(title)
            self._pages.addWidget(page)
        self.tabs.setTabToolTip(0, "A column a node. Scroll to zoom; click a cell to see its ball.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(bar)
        layout.addWidget(self._pages, 1)

        self.tabs.currentChanged.connect(self._turn_to)
        self.sorting.own_chosen.connect(lambda row: heatmap.show(sorting=list(_ORDERS)[row]))
        self.sorting.column_chosen.connect(lambda name: heatmap.show(sorting=name))

        document.graph_opened.connect(self._reset)
        heatmap.display_changed.connect(self._show_order)
        self._turn_to(0)

    @property
    def plot(self) -> Plot:
        """The plot of the tab that is in front."""
        return self.survey.plot if self.tabs.currentIndex() else self.matrix

    def show_survey(self) -> None:
        self.tabs.setCurrentIndex(1)

    def _turn_to(self, page: int) -> None:
        self._pages.setCurrentIndex(page)
        for at, tools in enumerate(self._tools):
            for tool in tools:
                tool.setVisible(at == page)

    def _reset(self) -> None:
        self._show_order()
        self.tabs.setCurrentIndex(self.survey.has_list)

    def _show_order(self) -> None:
        by = self._heatmap.sorting
        if isinstance(by, str):
            self.sorting.show_choice(by)
        else:
            self.sorting.show_choice(None, list(_ORDERS).index(by))
