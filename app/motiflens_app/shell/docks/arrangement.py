"""The docks round the canvas, the Window menu, and how both were left last time."""

from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QMenu,
    QTabWidget,
    QToolBar,
    QWidget,
)

from motiflens_app.common import theme
from motiflens_app.document.preferences import Preferences
from motiflens_app.shell.docks.plot_room import ROW_SHARE, PlotRoom
from motiflens_app.shell.screen_fit import ScreenFit, first_size

_Area = Qt.DockWidgetArea
_VERSION = 1  # of saved arrangements, which Qt ignores if it differs
_BANNER = "banner"  # its name in an arrangement; those of earlier versions lack it
_COLUMN_WIDTH = 306
_KEPT_WIDTH = 280
_TABLE_SHARE = 0.36  # of the height


class Docks:
    """Puts the docks in place, and remembers where the user moves them.

    The controls, the results and the filters are tabs of one column, which leaves the graph most
    of the window. The plot and the kept clusters share a low row beneath the graph.
    """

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
        self.two_columns = QAction("Results on the Ri&ght", window, checkable=True)
        self.two_columns.triggered.connect(self._place_results)
        self.plot_room = PlotRoom(window, self.plots, preferences)
        for dock in (self.plots, self.kept):
            dock.dockLocationChanged.connect(partial(_turn_title_bar, dock))
        plots.windowTitleChanged.connect(self.plots.setWindowTitle)
        self.nodes.visibilityChanged.connect(self.show_nodes.setChecked)
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setTabPosition(_Area.BottomDockWidgetArea, QTabWidget.TabPosition.South)
        window.resize(first_size(window))
        self.reset()
        window.restoreGeometry(self._recalled("geometry"))
        ScreenFit(window)
        self._restore()

    def add_banner(self, banner: QToolBar) -> None:
        """Put the banner across the top of the window."""
        banner.setObjectName(_BANNER)
        self._window.addToolBar(banner)

    def _restore(self) -> None:
        """Bring back the saved arrangement, unless it is only an earlier version's default."""
        window, saved = self._window, self._recalled("docks")
        self.plots.show()
        if window.restoreState(saved, _VERSION):
            wants_plots, has_table = not self.plots.isHidden(), not self.nodes.isHidden()
            if not _mentions(saved, self.filters.objectName()):
                self._place_filters()
            if not _mentions(saved, self.kept.objectName()):
                window.addDockWidget(_Area.BottomDockWidgetArea, self.kept)
            if not _mentions(saved, _BANNER) and self._is_former_default():
                self.reset()
                self.nodes.setVisible(has_table)
            self.plot_room.is_wanted = wants_plots
        self.plot_room.refresh()
        self.kept.hide()

    def _is_former_default(self) -> bool:
        """Whether the docks are where the versions with two side columns put them."""
        areas = {
            self.controls: [_Area.LeftDockWidgetArea],
            self.filters: [_Area.LeftDockWidgetArea],
            self.results: [_Area.RightDockWidgetArea],
            self.kept: [_Area.LeftDockWidgetArea, _Area.BottomDockWidgetArea],
            self.plots: [_Area.BottomDockWidgetArea],
            self.nodes: [_Area.BottomDockWidgetArea],
        }
        is_moved = any(
            dock.isFloating() or self._window.dockWidgetArea(dock) not in usual
            for dock, usual in areas.items()
        )
        return not (is_moved or self.controls.isHidden() or self.results.isHidden())

    def fill(self, menu: QMenu) -> None:
        for dock in (self.controls, self.results, self.plots):
            menu.addAction(dock.toggleViewAction())
        menu.addAction(self.show_nodes)
        menu.addSeparator()
        menu.addAction(self.two_columns)
        menu.aboutToShow.connect(self._check_columns)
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
        if not shown or self.kept.isFloating():
            return
        window = self._window
        if window.dockWidgetArea(self.kept) != _Area.BottomDockWidgetArea:
            window.resizeDocks([self.kept], [1], Qt.Orientation.Vertical)
        elif self.plots.isHidden() and self.nodes.isHidden():
            height = int(ROW_SHARE * window.height())
            window.resizeDocks([self.kept], [height], Qt.Orientation.Vertical)
        self._narrow_kept()

    def show_page(self, page: str, has_content: bool) -> None:
        """Show the plots' dock if its page has content, and otherwise give the graph its room."""
        was_hidden = self.plots.isHidden()
        self.plot_room.show_page(page, has_content)
        if was_hidden and not self.plots.isHidden():
            self._narrow_kept()
            if not self.nodes.isHidden():
                self.nodes.raise_()

    def _narrow_kept(self) -> None:
        """Leave the plot most of the row that it shares with the kept clusters."""
        window, row = self._window, [self.kept, self.plots]
        areas = {window.dockWidgetArea(it) for it in row}
        is_docked = not any(it.isHidden() or it.isFloating() for it in row)
        if is_docked and areas == {_Area.BottomDockWidgetArea}:
            widths = [_KEPT_WIDTH, window.width() - self.controls.width() - _KEPT_WIDTH]
            window.resizeDocks(row, widths, Qt.Orientation.Horizontal)

    def show_table(self, shown: bool = True) -> None:
        """Show or hide the node table. It is higher than the plot that it covers, while shown."""
        window, was_shown = self._window, self.nodes.isVisible()
        self.nodes.setVisible(shown)
        if not shown:
            self.plot_room.fit()
            self.show_kept(self._has_kept)
            return
        self.bring_up(self.nodes)
        if not was_shown and window.dockWidgetArea(self.nodes) == _Area.BottomDockWidgetArea:
            height = int(_TABLE_SHARE * window.height())
            window.resizeDocks([self.nodes], [height], Qt.Orientation.Vertical)

    def _check_columns(self) -> None:
        window, results = self._window, self.results
        is_right = window.dockWidgetArea(results) == _Area.RightDockWidgetArea
        is_apart = self.controls not in window.tabifiedDockWidgets(results)
        self.two_columns.setChecked(is_right and is_apart and not results.isFloating())

    def _place_results(self, is_on_the_right: bool) -> None:
        """Give the results a column of their own, or make them a tab beside the controls."""
        window, results = self._window, self.results
        results.setFloating(False)
        window.removeDockWidget(results)
        if is_on_the_right:
            window.addDockWidget(_Area.RightDockWidgetArea, results)
        else:
            self.controls.setFloating(False)
            window.tabifyDockWidget(self.controls, results)
        results.show()
        results.raise_()
        window.resizeDocks([results], [_COLUMN_WIDTH], Qt.Orientation.Horizontal)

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
            self.results: _Area.LeftDockWidgetArea,
            self.plots: _Area.BottomDockWidgetArea,
            self.nodes: _Area.BottomDockWidgetArea,
            self.kept: _Area.BottomDockWidgetArea,
        }
        for dock in areas:
            dock.setFloating(False)
            window.removeDockWidget(dock)
        for dock, area in areas.items():
            window.addDockWidget(area, dock)
        window.tabifyDockWidget(self.controls, self.results)
        self._place_filters()
        window.tabifyDockWidget(self.plots, self.nodes)
        for dock in (self.controls, self.results):
            dock.show()
        self.controls.raise_()
        self.plot_room.reset()
        self.show_kept(self._has_kept)
        window.resizeDocks([self.controls], [_COLUMN_WIDTH], Qt.Orientation.Horizontal)

    def remember(self) -> None:
        """Save the arrangement. In it, the plots are hidden only if the user has closed them."""
        self.plots.setVisible(self.plot_room.is_wanted)
        self.plot_room.remember()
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
        side = self.controls, self.results, self.filters
        panes = (
            *self._window.findChildren(QToolBar, _BANNER),
            *side,
            middle,
            self.plots,
            self.nodes,
            self.kept,
        )
        shown = [pane for pane in panes if pane and pane.isVisible()]
        focused = QApplication.focusWidget()
        at = next((at for at, it in enumerate(shown, 1) if focused and it.isAncestorOf(focused)), 0)
        for pane in (*shown[at:], *shown[:at]):
            if _focus_within(pane):
                pane.raise_()
                return

    def _toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)


def _mentions(arrangement: QByteArray, name: str) -> bool:
    """Whether a saved arrangement has a dock or a bar, which it lacks if it is older than that."""
    return name.encode("utf-16-be") in bytes(arrangement.data())


def _turn_title_bar(dock: QDockWidget, area: Qt.DockWidgetArea) -> None:
    """Put the title at the side of a dock in the bottom row, where height is scarce."""
    upright = QDockWidget.DockWidgetFeature.DockWidgetVerticalTitleBar
    if area == _Area.BottomDockWidgetArea:
        dock.setFeatures(dock.features() | upright)
    elif area != _Area.NoDockWidgetArea:
        dock.setFeatures(dock.features() & ~upright)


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
