"""The main window. It only puts the parts in place."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow

from motiflens_app.canvas.stack import Stage
from motiflens_app.common import theme
from motiflens_app.document.questions import Question
from motiflens_app.figures.export import Pictures
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.bars import Banner, SelectionBar, StatusBar
from motiflens_app.shell.dialogs.generate import GenerateDialog
from motiflens_app.shell.dialogs.table_preview import PreviewDialog
from motiflens_app.shell.docks.arrangement import Docks
from motiflens_app.shell.docks.controls import Controls
from motiflens_app.shell.docks.kept import KeptPanel
from motiflens_app.shell.docks.node_table import NodesPanel
from motiflens_app.shell.docks.plots import Plots
from motiflens_app.shell.docks.result import ResultPanel
from motiflens_app.shell.errors import Problems
from motiflens_app.shell.file_commands import Files
from motiflens_app.shell.help.menu import Help
from motiflens_app.shell.menus import Menus
from motiflens_app.shell.models import Session
from motiflens_app.shell.recovery_bar import RecoveryBar
from motiflens_app.widgets.controls import column


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.problems = Problems(self)
        self.session = session = Session(self)
        self._follow_theme()
        self.files = Files(session, self)
        self.commands = commands = Actions(session, self.files)
        self.controls = Controls(session, commands)
        self.stage = Stage(session)
        self.plots = Plots(session, commands)
        self.nodes = NodesPanel(session)
        self.result = ResultPanel(session, commands)
        self.kept = KeptPanel(session, commands.export_all)
        self.pictures = Pictures(session, self.files, self.stage, self.plots)
        self.docks = Docks(
            self,
            session.preferences,
            controls=self.controls,
            results=column(self.result, self.kept, grows=self.result),
            plots=self.plots,
            nodes=self.nodes,
        )
        self.recovery = RecoveryBar(session.recovery)
        self.banner = Banner(session, commands, self.docks.show_nodes)
        self.selection = SelectionBar(session, commands, self.stage)
        self.status = StatusBar(session, commands.stop)
        self.menus = Menus(self, session, commands)
        self.help = Help(self, self.menus.help)
        self._keeps_unsaved: bool | None = None  # decided once the window may close

        self.docks.fill(self.menus.window)
        self.setCentralWidget(column(self.recovery, self.banner, self.stage, grows=self.stage))
        self.setStatusBar(self.status)
        self.setWindowTitle("MotifLens")
        self.setAcceptDrops(True)
        self.stage.overview.setFocus()
        self._connect()

    def _connect(self) -> None:
        session, commands, docks = self.session, self.commands, self.docks
        for action, run in {
            commands.generate: lambda: GenerateDialog(session, self).open(),
            commands.export_view: self.pictures.export_view,
            commands.export_plot: self.pictures.export_plot,
            commands.quit: self.close,
            commands.find: self._find,
            commands.zoom_in: lambda: self.stage.canvas.zoom(2),
            commands.zoom_out: lambda: self.stage.canvas.zoom(-2),
            commands.fit: lambda: self.stage.canvas.fit(),
        }.items():
            action.triggered.connect(run)
        self.controls.around.search.done.connect(lambda: self.stage.canvas.setFocus())
        self.plots.titled.connect(docks.plots.setWindowTitle)
        session.asked.connect(docks.plots.raise_)
        session.pointer.look_up.connect(lambda: docks.show_table())
        session.saving.changed.connect(self._retitle)
        session.document.unclear.connect(lambda source: PreviewDialog(session, source, self).open())
        session.preferences.changed.connect(self._follow_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _follow_theme(self) -> None:
        self._follow_system(QApplication.styleHints().colorScheme())

    def _follow_system(self, scheme: Qt.ColorScheme) -> None:
        if not self.session.jobs.closed:
            theme.use(self.session.preferences.get("theme", theme.SYSTEM), scheme)

    def _find(self) -> None:
        self.docks.bring_up(self.docks.controls)
        self.session.ask(Question.AROUND)
        self.controls.around.search.begin()

    def _retitle(self) -> None:
        if (opened := self.session.document.opened) is not None:
            saving = self.session.saving
            name = opened.source.title if saving.path is None else saving.path.name
            self.setWindowTitle(
                f"{name.replace('[*]', '[*][*]')}{'*' * saving.is_unsaved} – MotifLens"
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.files.open(_local_files(event.mimeData()))

    def close_now(self, *, keep_unsaved: bool) -> None:
        """Without asking. Clusters that are kept are offered at the next start."""
        if self._keeps_unsaved is None:
            self._keeps_unsaved = keep_unsaved
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._keeps_unsaved is None and self.session.saving.is_unsaved:
            event.ignore()
            self.files.confirm("closing", lambda: self.close_now(keep_unsaved=False))
            return
        self._keeps_unsaved = bool(self._keeps_unsaved)
        if not self.session.jobs.closed:
            self.docks.remember()
        self.hide()  # a kernel that is being compiled cannot be interrupted
        self.session.close(keep_unsaved=self._keeps_unsaved)
        self.problems.close()
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
