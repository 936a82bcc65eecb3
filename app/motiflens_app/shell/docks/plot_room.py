"""When the plots' dock is shown, and how high it is."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow

from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.turns import ask_for_turn

ROW_SHARE = 0.185  # of the window's height, for a page that needs no more
_HEIGHTS = "plot_heights"  # the preference with the pages that were dragged, and their heights
_HIGHEST = 10_000


class PlotRoom(QObject):
    """Shows the dock while its page has something to say, unless the user has closed it.

    Each page is as low as it can be, until the user drags it to another height.
    """

    def __init__(self, window: QMainWindow, dock: QDockWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._dock, self._preferences = window, dock, preferences
        self.is_wanted = True
        self._page, self._has_content = "", False
        self._heights: dict[str, int] = {}
        for entry in preferences.get(_HEIGHTS, list[Any]()):
            match entry:
                case [str(page), int(height)] if 0 < height < _HIGHEST:
                    self._heights[page] = height
        self._height_at_press: int | None = None
        dock.toggleViewAction().triggered.connect(self._want)
        dock.installEventFilter(self)
        window.installEventFilter(self)

    def show_page(self, page: str, has_content: bool) -> None:
        if (page, has_content) != (self._page, self._has_content):
            self._page, self._has_content = page, has_content
            self.refresh()

    def refresh(self) -> None:
        self._dock.setVisible(self.is_wanted and self._has_content)
        self.fit()

    def fit(self) -> None:
        """Give the dock its page's height, if it lies below the canvas and in front."""
        window, dock = self._window, self._dock
        is_below = window.dockWidgetArea(dock) == Qt.DockWidgetArea.BottomDockWidgetArea
        is_alone = all(other.isHidden() for other in window.tabifiedDockWidgets(dock))
        if is_below and is_alone and not dock.isFloating() and not dock.isHidden():
            height = int(self._heights.get(self._page, ROW_SHARE * window.height()))
            window.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def reset(self) -> None:
        self.is_wanted, self._heights = True, {}
        self.refresh()

    def remember(self) -> None:
        self._preferences.put(_HEIGHTS, list(self._heights.items()))

    def _want(self, is_wanted: bool) -> None:
        self.is_wanted = is_wanted
        self.fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Follow the closing of the dock, the window's size, and drags of a line between docks."""
        kind, dock = event.type(), self._dock
        if watched is dock:
            if kind == QEvent.Type.Close:
                self.is_wanted = False
        elif kind == QEvent.Type.Resize:
            ask_for_turn(self, self.fit)
        elif kind == QEvent.Type.MouseButtonPress:
            self._height_at_press = dock.height()
        elif kind == QEvent.Type.MouseButtonRelease:
            if self._height_at_press not in (None, dock.height()):
                self._heights[self._page] = dock.height()
            self._height_at_press = None
        return False
