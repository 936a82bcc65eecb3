"""The page of "Heatmap" in the plots dock."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from motiflens.graph import NodeTable
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.features.heatmap.actions import HeatmapActions
from motiflens_app.features.heatmap.matrix_plot import MatrixPlot
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.shading import NodeOrder, Sorting
from motiflens_app.features.heatmap.survey_page import SurveyPage
from motiflens_app.figures.plot import Plot
from motiflens_app.widgets.controls import action_button, combo_box, plain_label

_ORDERS = {NodeOrder.HEAT: "Hottest first", NodeOrder.DEGREE: "Degree", NodeOrder.ID: "Id"}
_NARROWEST = 26  # pixels to which a tool gives way, so that the window can be made narrow


class HeatmapPage(QWidget):
    """Two tabs, the matrix of nodes by radius and the clusters found, each with its buttons."""

    def __init__(
        self,
        heatmap: Heatmap,
        document: Document,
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
        self.sorting = combo_box("Sort nodes by")
        self.sorting.setMinimumContentsLength(12)
        self._orders: list[Sorting] = []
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
        self.sorting.activated.connect(lambda row: heatmap.show(sorting=self._orders[row]))

        document.graph_opened.connect(self._reset)
        document.attributes_changed.connect(lambda: self._list_orders(document.view.nodes))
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

    def _reset(self, opened: OpenGraph) -> None:
        self._list_orders(opened.nodes)
        self.tabs.setCurrentIndex(0)

    def _list_orders(self, nodes: NodeTable) -> None:
        attributes = list(nodes.attributes)
        self._orders = [*_ORDERS, *attributes]
        self.sorting.clear()
        self.sorting.addItems([*_ORDERS.values(), *attributes])
        self.sorting.setCurrentIndex(self._orders.index(self._heatmap.sorting))
