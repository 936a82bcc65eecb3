"""The docks round the canvas, the Window menu, and how both were left last time."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QMenu, QTabWidget, QWidget

from motiflens_app.common import theme
from motiflens_app.document.preferences import Preferences

_Area = Qt.DockWidgetArea
_VERSION = 1  # of saved arrangements, which Qt ignores if it differs
_PLOT_HEIGHT = 215
_TABLE_SHARE = 0.36  # of the height
_FIRST_SIZE = QSize(1440, 900)


class Docks:
    """Puts the docks in place, and remembers where the user moves them."""

    def __init__(
        self,
        window: QMainWindow,
        preferences: Preferences,
        *,
        controls: QWidget,
        filters: QWidget,
        results: QWidget,
        kept: QWidget,
        plots: QWidget,
        nodes: QWidget,
    ) -> None:
        self._window, self._preferences = window, preferences
        self.controls = self._dock("controls", "Controls", controls)
        self.filters = self._dock("filters", "Filters", filters)
        self.results = self._dock("results", "Results", results)
        self.kept = self._dock("kept", "Kept clusters", kept)
        self.kept.setFeatures(
            self.kept.features() & ~QDockWidget.DockWidgetFeature.DockWidgetClosable
        )
        self.kept.toggleViewAction().setVisible(False)
        self._has_kept = False
        self.plots = self._dock("plots", plots.windowTitle(), plots)
        self.nodes = self._dock("nodes", "Node table", nodes)
        self.show_nodes = QAction(theme.icon("table-search"), "&Node Table", window, checkable=True)
        self.show_nodes.setIconVisibleInMenu(False)
        self.show_nodes.setShortcut(QKeySequence("Ctrl+Shift+F"))
        self.show_nodes.triggered.connect(self.show_table)
        self.show_filters = QAction(
            theme.icon("filter-outline"), "&Filters", window, checkable=True
        )
        self.show_filters.setIconText("Filter")
        self.show_filters.setToolTip("Keep only some of the edges or nodes")
        self.show_filters.setIconVisibleInMenu(False)
        self.show_filters.setShortcut(QKeySequence("Ctrl+G"))
        self.show_filters.triggered.connect(self._show_filters)
        self.filters.visibilityChanged.connect(self.show_filters.setChecked)
        self._plot_height = _PLOT_HEIGHT
        plots.windowTitleChanged.connect(self.plots.setWindowTitle)
        self.nodes.visibilityChanged.connect(self.show_nodes.setChecked)
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        window.resize(window.screen().availableSize().boundedTo(_FIRST_SIZE))
        self.reset()
        window.restoreGeometry(self._recalled("geometry"))
        window.restoreState(saved := self._recalled("docks"), _VERSION)
        if self.filters.objectName().encode("utf-16-be") not in bytes(saved.data()):
            self._place_filters()  # the arrangement is older than that dock
        if self.kept.objectName().encode("utf-16-be") not in bytes(saved.data()):
            window.addDockWidget(_Area.LeftDockWidgetArea, self.kept, Qt.Orientation.Vertical)
        self.kept.hide()

    def fill(self, menu: QMenu) -> None:
        for dock in (self.controls, self.results, self.plots):
            menu.addAction(dock.toggleViewAction())
        menu.addAction(self.show_nodes)
        menu.addSeparator()
        menu.addAction("Next &Pane", QKeySequence("F6"), self._next_pane)
        menu.addAction("&Full Screen", QKeySequence("F11"), self._toggle_full_screen)
        menu.addAction("Reset the &Layout", self.reset)

    def bring_up(self, dock: QDockWidget) -> None:
        dock.show()
        dock.raise_()
        _focus_within(dock)

    def show_kept(self, shown: bool) -> None:
        """The list of kept clusters shows while there are any, and starts small."""
        self._has_kept = shown
        self.kept.setVisible(shown)
        if shown and not self.kept.isFloating():
            self._window.resizeDocks([self.kept], [1], Qt.Orientation.Vertical)

    def show_table(self, shown: bool = True) -> None:
        """Show or hide the node table. It is higher than the plot that it covers, while shown."""
        window, was_shown = self._window, self.nodes.isVisible()
        if shown and not was_shown:
            self._plot_height = self.plots.height()
        self.nodes.setVisible(shown)
        if shown:
            self.bring_up(self.nodes)
        if shown != was_shown and window.dockWidgetArea(self.nodes) == _Area.BottomDockWidgetArea:
            height = max(self._plot_height, int(shown * _TABLE_SHARE * window.height()))
            window.resizeDocks(
                [self.nodes if shown else self.plots], [height], Qt.Orientation.Vertical
            )

    def _show_filters(self, shown: bool) -> None:
        if shown:
            self.bring_up(self.filters)
        else:
            self.filters.hide()

    def _place_filters(self) -> None:
        """Hide the filters behind the controls, wherever those are."""
        if not self.controls.isFloating():
            self._window.tabifyDockWidget(self.controls, self.filters)
        self.filters.hide()

    def reset(self) -> None:
        """Docks are placed while hidden, since two side by side for a moment widen the window."""
        window = self._window
        areas = {
            self.controls: _Area.LeftDockWidgetArea,
            self.filters: _Area.LeftDockWidgetArea,
            self.kept: _Area.LeftDockWidgetArea,
            self.results: _Area.RightDockWidgetArea,
            self.plots: _Area.BottomDockWidgetArea,
            self.nodes: _Area.BottomDockWidgetArea,
        }
        for dock in areas:
            dock.setFloating(False)
            window.removeDockWidget(dock)
        for dock, area in areas.items():
            window.addDockWidget(area, dock)
        self._place_filters()
        window.tabifyDockWidget(self.plots, self.nodes)
        for dock in (self.controls, self.results, self.plots):
            dock.show()
        self.show_kept(self._has_kept)
        window.resizeDocks([self.controls, self.results], [244, 360], Qt.Orientation.Horizontal)
        window.resizeDocks([self.plots], [_PLOT_HEIGHT], Qt.Orientation.Vertical)

    def remember(self) -> None:
        states = {
            "geometry": self._window.saveGeometry(),
            "docks": self._window.saveState(_VERSION),
        }
        for name, state in states.items():
            self._preferences.put(name, bytes(state.toBase64().data()).decode())

    def _recalled(self, name: str) -> QByteArray:
        return QByteArray.fromBase64(self._preferences.get(name, "").encode(errors="ignore"))

    def _dock(self, name: str, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(name)
        dock.setWidget(content)
        return dock

    def _next_pane(self) -> None:
        middle = self._window.centralWidget()
        panes = self.controls, self.filters, self.kept, middle, self.plots, self.nodes, self.results
        shown = [pane for pane in panes if pane and not pane.visibleRegion().isEmpty()]
        focused = QApplication.focusWidget()
        at = next((at for at, it in enumerate(shown, 1) if focused and it.isAncestorOf(focused)), 0)
        for pane in (*shown[at:], *shown[:at]):
            if _focus_within(pane):
                return

    def _toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)


def _focus_within(pane: QWidget) -> bool:
    """Focus a pane's main widget, or else its first Tab stop. Return whether there was one."""
    content = pane.widget() if isinstance(pane, QDockWidget) else pane
    assert content is not None
    for widget in (content.focusProxy(), *content.findChildren(QWidget)):
        is_stop = widget is not None and bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
        if widget is not None and is_stop and widget.isVisible() and widget.isEnabled():
            pane.activateWindow()
            widget.setFocus(Qt.FocusReason.TabFocusReason)
            return True
    return False
