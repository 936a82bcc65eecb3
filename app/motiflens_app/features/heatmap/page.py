"""The heatmap's part of the plot dock: the nodes × radius picture, and the clusters found."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from motiflens_app.features.heatmap.matrix_plot import MatrixPlot
from motiflens_app.features.heatmap.shading import BY_DEGREE, BY_HEAT, BY_ID
from motiflens_app.features.heatmap.survey_page import SurveyPage
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import action_button, combo_box, plain_label

_ORDERS = {BY_HEAT: "Hottest first", BY_DEGREE: "Degree", BY_ID: "Id"}


class HeatPage(QWidget):
    def __init__(self, session: Session, commands: Actions) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName("Heatmap")
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.matrix, self.survey = MatrixPlot(session), SurveyPage(session)
        self.tabs = QTabBar(usesScrollButtons=False, documentMode=True, drawBase=False)
        self.sorting = combo_box("Sort nodes by")
        self.sorting.setMinimumContentsLength(12)
        self._orders: list[str] = []
        tools: tuple[list[QWidget], ...] = (
            [
                plain_label("Sort by", muted=True, wrap=False),
                self.sorting,
                action_button(commands.export_balls),
                action_button(commands.heat_command, text=False),
            ],
            [
                action_button(commands.keep_found),
                action_button(commands.export_found),
                action_button(commands.found_command, text=False),
            ],
        )
        self._tools = tools
        bar, self._pages = QHBoxLayout(), QStackedWidget()
        bar.setContentsMargins(6, 3, 4, 0)
        bar.addWidget(self.tabs)
        bar.addStretch()
        for widget in (*tools[0], *tools[1]):
            bar.addWidget(widget)
        for title, page in (("Nodes × radius", self.matrix), ("Clusters found", self.survey)):
            self.tabs.addTab(title)
            self._pages.addWidget(page)
        self.tabs.setTabToolTip(0, "A column a node. Scroll to zoom; click a cell to see its ball.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self._pages, 1)

        self.tabs.currentChanged.connect(self._turn_to)
        self.sorting.activated.connect(lambda row: session.heat.show(sorting=self._orders[row]))
        session.seeds.survey_started.connect(lambda: self.tabs.setCurrentIndex(1))
        session.document.changed.connect(self._reset)
        self._turn_to(0)

    def _turn_to(self, page: int) -> None:
        self._pages.setCurrentIndex(page)
        for at, tools in enumerate(self._tools):
            for tool in tools:
                tool.setVisible(at == page)

    def _reset(self) -> None:
        opened = self._session.document.opened
        attributes = () if opened is None else opened.graph.attribute_names
        self._orders = [*_ORDERS, *attributes]
        self.sorting.clear()
        self.sorting.addItems([*_ORDERS.values(), *attributes])
        self.tabs.setCurrentIndex(0)
        self._show_sorting()

    def _show_sorting(self) -> None:
        if (sorting := self._session.heat.sorting) in self._orders:
            self.sorting.setCurrentIndex(self._orders.index(sorting))
