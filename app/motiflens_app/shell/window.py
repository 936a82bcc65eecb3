"""The main window."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from motiflens_app.canvas.overlay.marks import Marks
from motiflens_app.canvas.widgets.interactive import InteractiveCanvas
from motiflens_app.canvas.widgets.stack import CanvasStack
from motiflens_app.common import theme
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.preferences import Preferences
from motiflens_app.features.base import Feature
from motiflens_app.figures.maker import FigureMaker
from motiflens_app.shell.actions.cluster import ClusterActions, QuestionActions
from motiflens_app.shell.actions.edit import EditActions
from motiflens_app.shell.actions.explain import ExplainActions
from motiflens_app.shell.actions.file import FileActions
from motiflens_app.shell.actions.filter import FilterActions
from motiflens_app.shell.actions.view import ViewActions
from motiflens_app.shell.bars import Banner, SelectionBar, StatusBar
from motiflens_app.shell.clipboard import Clipboard
from motiflens_app.shell.context_menu import ContextMenu
from motiflens_app.shell.dialogs.figure import FigureDialog
from motiflens_app.shell.dialogs.generate import GenerateDialog
from motiflens_app.shell.dialogs.table_preview import PreviewDialog
from motiflens_app.shell.docks.arrangement import Docks
from motiflens_app.shell.docks.bridges import BridgesPanel
from motiflens_app.shell.docks.colour_panel import ColourPanel
from motiflens_app.shell.docks.controls import Controls
from motiflens_app.shell.docks.details import DetailsPanel
from motiflens_app.shell.docks.kept import KeptPanel
from motiflens_app.shell.docks.ladder import Ladder
from motiflens_app.shell.docks.members import MembersTable
from motiflens_app.shell.docks.motif_picker import MotifPicker
from motiflens_app.shell.docks.node_table import NodesPanel
from motiflens_app.shell.docks.plots import Plots
from motiflens_app.shell.docks.question_switcher import QuestionSwitcher
from motiflens_app.shell.docks.result import ResultPanel
from motiflens_app.shell.docks.seed_list import SeedListPanel
from motiflens_app.shell.docks.side_tabs import SideTabs
from motiflens_app.shell.docks.style_panel import StylePanel
from motiflens_app.shell.docks.terms import TermsPanel
from motiflens_app.shell.errors import ErrorReporter
from motiflens_app.shell.file_opener import FileOpener
from motiflens_app.shell.filters.bar import ViewBar
from motiflens_app.shell.filters.panel import FilterPanel
from motiflens_app.shell.filters.weights import WeightPanel
from motiflens_app.shell.help.menu import Help
from motiflens_app.shell.isolated_note import IsolatedNote
from motiflens_app.shell.menus import MenuBar
from motiflens_app.shell.recovery_bar import RecoveryBar
from motiflens_app.shell.workspace import Workspace
from motiflens_app.widgets.column_choices import ColumnsButton
from motiflens_app.widgets.controls import column


class MainWindow(QMainWindow):
    """Makes the views, hands each the models that it uses, and puts them in place."""

    def __init__(self) -> None:
        super().__init__()
        self.errors = ErrorReporter(self)
        self._preferences = Preferences(self)
        self._is_closed = False
        self._keeps_unsaved: bool | None = None  # decided once the window may close
        self._follow_theme()
        self.workspace = Workspace(self, self._preferences)
        features = list(self.workspace.features.values())
        self._build_canvases(features)
        self._build_actions()
        self._build_docks(features)
        self._build_bars(features)
        self._build_menus(features)
        self.setWindowTitle("MotifLens")
        self.setAcceptDrops(True)
        self.canvases.overview.setFocus()
        self._connect(features)

    def _build_canvases(self, features: Sequence[Feature]) -> None:
        models = self.workspace
        self.marks = Marks(
            models.document,
            models.current,
            models.kept,
            models.questions,
            models.appearance,
            models.labels,
            models.pointed_edge,
            models.instances,
            models.motifs,
        )
        canvas = partial(
            InteractiveCanvas,
            models.jobs,
            self.marks,
            models.appearance,
            models.selection,
            models.mover,
        )
        overview, closeup = canvas(is_overview=True), canvas(is_overview=False)
        for one in (overview, closeup):
            one.node_clicked.connect(lambda node, add: models.questions.pick(node, add=add))
        self.canvases = CanvasStack(
            models.jobs,
            models.document,
            models.current,
            models.focus,
            overview,
            closeup,
            models.questions,
            models.appearance.map,
            [it.stage for it in features if it.stage is not None],
            models.caches.warm_up_job,
        )
        self.isolated = IsolatedNote(models.document.layout, overview)
        self._figures = FigureMaker(
            models.jobs,
            models.document,
            models.appearance,
            self.marks,
            self.canvases,
            lambda: (self.plots.feature.plot, self.plots.feature.plot_legend),
        )

    def _build_actions(self) -> None:
        models = self.workspace
        self.opener = FileOpener(
            models.messages, models.dialogs, models.document, models.truth, models.sets
        )
        self._clipboard = Clipboard(models.jobs, models.messages, models.document, models.paster)
        self._file = FileActions(models.document, self.opener, models.prompts, models.caches)
        self._edit = edit = EditActions(
            models.document,
            models.current,
            models.selection,
            models.questions,
            models.history,
            self._clipboard,
            models.modules,
        )
        self._asking = QuestionActions(models.jobs, models.document, models.questions)
        self._cluster = ClusterActions(
            models.document,
            models.current,
            models.query,
            models.kept,
            models.exports,
            models.command_copier,
        )
        self._explain = ExplainActions(
            models.current,
            models.kept,
            models.selection,
            models.editor,
            models.sets,
            models.exports,
        )
        self._view = ViewActions(
            models.document,
            models.current,
            models.focus,
            models.appearance,
            models.motifs,
            self.canvases,
        )
        self._filter = narrow = FilterActions(
            models.document, models.filters, models.current, models.kept, models.selection
        )
        seeding = edit.use_selection, edit.sort_seeds
        hiding = narrow.only_selection, narrow.without_selection
        self._selection_actions = (*seeding, *hiding, edit.copy, edit.select_none)

    def _build_docks(self, features: Sequence[Feature]) -> None:
        models = self.workspace
        motif, colours = (
            MotifPicker(models.query, models.motifs),
            ColourPanel(models.columns, models.styling, models.appearance, models.focus),
        )
        weights = WeightPanel(models.document, models.filters, models.questions)
        style = StylePanel(
            models.document, models.columns, models.styling, models.appearance, models.labels
        )
        colours.legend.nodes_chosen.connect(models.selection.select)
        self.controls = Controls(models.questions, features, motif, weights, style, colours)
        self.filters = FilterPanel(
            models.jobs, models.document, models.columns, models.filters, self._filter.node_filters
        )
        self._room_for_plots = QStackedWidget()
        self.nodes = NodesPanel(
            models.document, models.node_list, models.selection, self._columns_button()
        )
        self.result = self._result_panel(features)
        self.kept = KeptPanel(models.document, models.kept, self._cluster.export_all)
        self.docks = Docks(
            self,
            models.preferences,
            controls=self.controls,
            filters=self.filters,
            results=self.result,
            kept=self.kept,
            plots=self._room_for_plots,
            nodes=self.nodes,
        )
        self.side = SideTabs(self, self.docks, models.document, models.current, models.questions)
        self.switcher = QuestionSwitcher(models.questions)

    def _columns_button(self) -> ColumnsButton:
        return ColumnsButton(self.workspace.columns, self.workspace.styling)

    def build_plots(self) -> None:
        """Fill the bottom dock, before a graph is opened. The window shows sooner without it."""
        if self._room_for_plots.count():
            return
        self.plots = Plots(self.workspace.questions, list(self.workspace.features.values()))
        self._room_for_plots.addWidget(self.plots)
        self._room_for_plots.setWindowTitle(self.plots.windowTitle())
        self.plots.windowTitleChanged.connect(self._room_for_plots.setWindowTitle)
        self.plots.page_changed.connect(self.docks.show_page)
        self.plots.announce()

    def _result_panel(self, features: Sequence[Feature]) -> ResultPanel:
        models, explain, about = self.workspace, self._explain, self.workspace.explanation
        return ResultPanel(
            models.jobs,
            models.document,
            models.current,
            models.kept,
            DetailsPanel(
                models.columns,
                models.current,
                models.truth,
                models.details,
                self._file.add_communities,
            ),
            SeedListPanel(models.current, models.paster, models.modules),
            Ladder(models.current, self._cluster.tighter, self._cluster.wider),
            TermsPanel(
                models.document,
                models.current,
                about,
                models.sets,
                models.selection,
                (self._file.add_sets, explain.export_terms),
            ),
            MembersTable(
                models.document,
                models.current,
                about,
                models.labels,
                models.styling,
                models.selection,
            ),
            self._columns_button(),
            BridgesPanel(
                models.current,
                about,
                models.labels,
                models.selection,
                explain.drop_selection,
                explain.add_selection,
            ),
            about,
            self._cluster,
            self._file.add_nodes,
            self._filter.bring_view_back,
            [tools for feature in features for tools in feature.cluster_tools],
        )

    def _build_bars(self, features: Sequence[Feature]) -> None:
        models, canvases = self.workspace, self.canvases
        self.recovery = RecoveryBar(models.recovery)
        self.banner = Banner(
            models.messages,
            models.document,
            models.filters,
            models.current,
            models.questions,
            self._view,
            self.docks.show_filters,
            self.docks.show_nodes,
            self.switcher,
        )
        self.docks.add_banner(self.banner)
        self.view_bar = ViewBar(models.document, models.filters)
        self.selection_bar = SelectionBar(
            models.selection, models.focus, self._selection_actions, canvases
        )
        warm_up, writing = models.caches.warm_up_job, models.write_queue.job
        self.status = StatusBar(
            models.jobs, models.messages, models.document, warm_up, writing, self._asking.stop
        )
        bars = [feature.bar for feature in features if feature.bar is not None]
        self.setCentralWidget(column(self.recovery, self.view_bar, *bars, canvases, grows=canvases))
        self.setStatusBar(self.status)

    def _build_menus(self, features: Sequence[Feature]) -> None:
        models, view = self.workspace, self._view
        actions = self._file, self._edit, self._asking, self._cluster, view, self._explain
        self.menus = MenuBar(models.document, models.preferences, features, *actions)
        self.setMenuBar(self.menus)
        self.menus.fill_filter(self.docks.show_filters, self._filter)
        self.docks.fill(self.menus.window_menu)
        pages = [feature.manual_page for feature in features if feature.manual_page]
        self.help = Help(self, self.menus.help_menu, pages)
        background = [view.fit, view.focus, view.labels, view.lasso], [self._file.export_figure]
        ContextMenu(
            self,
            models.document,
            models.selection,
            models.current,
            models.editor,
            models.labels,
            models.focus,
            self._clipboard,
            features,
            (*self._selection_actions, self._explain.add_selection, self._explain.drop_selection),
            background,
        )

    def _connect(self, features: Sequence[Feature]) -> None:
        models, file, docks = self.workspace, self._file, self.docks
        file.generate.triggered.connect(lambda: GenerateDialog(models.document, self).open())
        file.export_figure.triggered.connect(self._export_figure)
        self.kept.filled_changed.connect(docks.show_kept)
        self.result.terms.seeds_requested.connect(models.questions.use_selection_as_seeds)
        file.quit.triggered.connect(self.close)
        for feature in features:
            feature.panels_requested.connect(lambda: docks.bring_up(docks.controls))
            feature.canvas_requested.connect(lambda: self.canvases.canvas.setFocus())
            feature.canvas_requested.connect(self.side.show_results)
        self.switcher.pressed.connect(self.side.show_controls)
        for seeding in (self._edit.paste, self._edit.use_selection, self._edit.sort_seeds):
            seeding.triggered.connect(self.side.show_results)
        bridges = self.result.bridges
        for table in (self.result.table, bridges.members, bridges.outsiders, self.nodes.table):
            table.node_activated.connect(lambda node: models.questions.pick(node))
        models.questions.active_changed.connect(lambda: docks.plots.raise_())
        models.selection.row_requested.connect(lambda: docks.show_table())
        models.saving.state_changed.connect(self._retitle)
        models.document.graph_closing.connect(self.build_plots)
        models.document.preview_needed.connect(self._preview)
        models.preferences.value_changed.connect(self._follow_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _export_figure(self) -> None:
        models = self.workspace
        FigureDialog(models.jobs, models.preferences, self._figures, models.exports, self).open()

    def _preview(self, source: GraphSource) -> None:
        PreviewDialog(self.workspace.jobs, self.workspace.document, source, self).open()

    def _follow_theme(self) -> None:
        self._follow_system(QApplication.styleHints().colorScheme())

    def _follow_system(self, scheme: Qt.ColorScheme) -> None:
        if not self._is_closed:
            theme.use(self._preferences.get("theme", theme.SYSTEM), scheme)

    def _retitle(self) -> None:
        if (opened := self.workspace.document.opened) is not None:
            saving = self.workspace.saving
            name = opened.source.title if saving.path is None else saving.path.name
            self.setWindowTitle(
                f"{name.replace('[*]', '[*][*]')}{'*' * saving.is_unsaved} – MotifLens"
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.opener.open(_local_files(event.mimeData()))

    def close_now(self, *, keep_unsaved: bool) -> None:
        """Close without asking. With `keep_unsaved`, the next start offers the unsaved clusters."""
        if self._keeps_unsaved is None:
            self._keeps_unsaved = keep_unsaved
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._keeps_unsaved is None and self.workspace.saving.is_unsaved:
            event.ignore()
            self.workspace.prompts.confirm("closing", lambda: self.close_now(keep_unsaved=False))
            return
        self._keeps_unsaved = bool(self._keeps_unsaved)
        if not self._is_closed:
            self._is_closed = True
            self.docks.remember()
        self.hide()  # closing may have to wait for a kernel that is being compiled
        self.workspace.close(keep_unsaved=self._keeps_unsaved)
        self.errors.close()
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
