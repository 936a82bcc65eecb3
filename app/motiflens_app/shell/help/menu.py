"""The entries of the Help menu."""

from collections.abc import Sequence
from functools import cached_property

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from motiflens_app.shell.help.about import About
from motiflens_app.shell.help.manual import Manual


class Help:
    """Fills the Help menu, and makes the manual's window when it is first needed."""

    def __init__(self, window: QWidget, menu: QMenu, feature_pages: Sequence[str]) -> None:
        self._window, self._feature_pages = window, feature_pages
        menu.addAction("&Manual", QKeySequence("F1"), lambda: self.manual.open_at("tour"))
        menu.addAction("&Choosing a Method", lambda: self.manual.open_at("choosing"))
        menu.addAction("&Keys", lambda: self.manual.open_at("window", "keys"))
        menu.addSeparator()
        about = menu.addAction("&About MotifLens", lambda: About(window).open())
        about.setMenuRole(QAction.MenuRole.AboutRole)

    @cached_property
    def manual(self) -> Manual:
        return Manual(self._window, self._feature_pages)
