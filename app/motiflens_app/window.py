"""The main window. It only puts the parts in place."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QMainWindow, QScrollArea, QVBoxLayout, QWidget

from motiflens_app.actions import Actions
from motiflens_app.canvas.stage import Stage
from motiflens_app.files import Files
from motiflens_app.model.question import Question
from motiflens_app.model.session import Session
from motiflens_app.panels.around import AroundPanel
from motiflens_app.panels.bars import Banner, StatusBar
from motiflens_app.panels.colours import ColourPanel
from motiflens_app.panels.compare import ComparePanel
from motiflens_app.panels.heat import HeatPanel
from motiflens_app.panels.kept import KeptPanel
from motiflens_app.panels.motif import MotifPicker
from motiflens_app.panels.preview import PreviewDialog
from motiflens_app.panels.questions import Questions
from motiflens_app.panels.recovery import RecoveryBar
from motiflens_app.panels.result import ResultPanel
from motiflens_app.panels.seeds import SeedsPanel
from motiflens_app.panels.split import SplitPanel
from motiflens_app.pictures import Pictures
from motiflens_app.plots.dock import Plots

_Area = Qt.DockWidgetArea


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self.files = Files(session, self)
        self.stage = Stage(session)
        self.commands = commands = Actions(self, session, self.files, self.stage)
        tools = [commands.focus, commands.labels, commands.zoom_out, commands.zoom_in, commands.fit]
        self.banner = Banner(session, tools)
        self.around = AroundPanel(session)
        self.motif = MotifPicker(session)
        self.split = SplitPanel(session)
        self.heat = HeatPanel(session)
        self.seeds = SeedsPanel(session, commands.find_clusters)
        self.compare = ComparePanel(session)
        self.colours = ColourPanel(session)
        self.questions = Questions(
            session,
            {
                self.motif: [Question.AROUND, Question.SPLIT],
                self.around: [Question.AROUND],
                self.split: [Question.SPLIT],
                self.heat: [Question.HEAT],
                self.seeds: [Question.HEAT],
                self.compare: [Question.COMPARE],
                self.colours: [Question.AROUND, Question.SPLIT, Question.COMPARE],
            },
        )
        self.result = ResultPanel(
            session,
            commands.tighten,
            commands.keep,
            commands.export,
            commands.clear,
            [commands.split_inside, commands.split_rest],
            commands.add_communities,
        )
        self.kept = KeptPanel(session, commands.export_all)
        self.plots = Plots(
            session,
            commands.export_curves,
            commands.export_balls,
            [commands.keep_found, commands.export_found],
            commands.export_groups,
        )
        self.recovery = RecoveryBar(session.recovery)
        self.pictures = Pictures(session, self.files, self.stage, self.plots)
        self._keeps_unsaved: bool | None = None  # decided once the window may close
        self.status = StatusBar(session, commands.stop)

        self.setCentralWidget(_column(self.recovery, self.banner, self.stage, grows=self.stage))
        self.setStatusBar(self.status)
        self._arrange_docks()
        self.setWindowTitle("MotifLens")
        self.setAcceptDrops(True)
        self.stage.overview.setFocus()
        commands.find.triggered.connect(self._find)
        commands.export_view.triggered.connect(self.pictures.export_view)
        commands.export_plot.triggered.connect(self.pictures.export_plot)
        session.saving.changed.connect(self._retitle)
        session.document.unclear.connect(lambda source: PreviewDialog(session, source, self).open())

    def _arrange_docks(self) -> None:
        controls = QScrollArea(widgetResizable=True)
        controls.setFrameShape(QFrame.Shape.NoFrame)
        controls.setWidget(self.questions)
        controls.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        controls.setMinimumWidth(self.fontMetrics().horizontalAdvance("x" * 38))
        results = _column(self.result, self.kept, grows=self.result)
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self._controls = self._dock("Controls", controls, _Area.LeftDockWidgetArea)
        right = self._dock("Results", results, _Area.RightDockWidgetArea)
        below = self._dock("Sweep curve", self.plots, _Area.BottomDockWidgetArea)
        self.plots.titled.connect(below.setWindowTitle)
        self.resize(self.screen().availableSize().boundedTo(QSize(1440, 900)))
        self.resizeDocks([self._controls, right], [244, 330], Qt.Orientation.Horizontal)
        self.resizeDocks([below], [215], Qt.Orientation.Vertical)

    def _dock(self, title: str, content: QWidget, area: _Area) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(content)
        self.addDockWidget(area, dock)
        self.commands.view_menu.addAction(dock.toggleViewAction())
        return dock

    def _find(self) -> None:
        self._controls.show()
        self.session.ask(Question.AROUND)
        self.around.search.field.setFocus()
        self.around.search.field.selectAll()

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
        self.hide()  # a kernel that is being compiled cannot be interrupted
        self.session.close(keep_unsaved=self._keeps_unsaved)
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _column(*widgets: QWidget, grows: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is grows))
    return column
