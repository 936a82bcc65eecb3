"""Helpers for filling menus."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from motiflens_app.common.wording import shortened


def add_entry(menu: QMenu, title: str, run: Callable[[], object]) -> QAction:
    action = menu.addAction(title)
    action.triggered.connect(lambda: run())
    return action


def add_groups(menu: QMenu, *groups: Sequence[QAction]) -> None:
    """Add groups of actions with separators between them. An empty group is skipped."""
    for group in filter(None, groups):
        if not menu.isEmpty():
            menu.addSeparator()
        menu.addActions(group)


def menu_text(text: str, longest: int) -> str:
    """Escape a user's text, in which & would mark a key and a tab would start a shortcut."""
    return shortened(text.replace("\t", " "), longest).replace("&", "&&")
