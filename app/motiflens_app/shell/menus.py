"""The menu bar, and the menu of a node."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.source import samples
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.models import Session

_LONGEST = 60


class Menus:
    """`window` and `help` are left for their owners to fill."""

    def __init__(self, window: QMainWindow, session: Session, commands: Actions) -> None:
        self._parent, self._session, self._commands = window, session, commands
        titles = "&File", "&Edit", "&Cluster", "&View", "&Window", "&Help"
        file, edit, cluster, view, self.window, self.help = map(window.menuBar().addMenu, titles)
        self._fill_file(file)
        self._fill_edit(edit)
        _add_groups(
            cluster,
            commands.questions,
            [commands.stop],
            [commands.tighten, commands.keep, commands.clear],
            [commands.split_inside, commands.split_rest],
            [commands.find_clusters, commands.keep_found],
        )
        _add_groups(
            view,
            [commands.zoom_in, commands.zoom_out, commands.fit],
            [commands.focus, commands.auto_focus],
            [commands.labels, commands.by_degree, self._theme_menu(view).menuAction()],
            [commands.lay_out, commands.stored],
        )
        session.pointer.menu_wanted.connect(self._pop_up)

    def _fill_file(self, file: QMenu) -> None:
        commands, document = self._commands, self._session.document
        self.recent, sample, export = (
            QMenu(title, file) for title in ("Open &Recent", "Open Samp&le", "&Export")
        )
        self.recent.aboutToShow.connect(self._list_recent)
        for one in samples():
            _add(sample, one.title, partial(document.open, one))
        _add_groups(
            export,
            [commands.export, commands.export_all, commands.export_found, commands.export_graph],
            [commands.export_curves, commands.export_balls, commands.export_groups],
            [commands.export_view, commands.export_plot],
        )
        _add_groups(
            file,
            [commands.open, commands.open_table, self.recent.menuAction(), sample.menuAction()],
            [commands.generate],
            [commands.add_nodes, commands.add_communities],
            [commands.save, commands.save_as, export.menuAction()],
            [commands.clear_cache],
            [commands.quit],
        )

    def _fill_edit(self, edit: QMenu) -> None:
        commands, lines = self._commands, QMenu("Copy the Command Line &of", edit)
        lines.addActions([commands.cluster_command, commands.heat_command, commands.seeds_command])
        lines.addActions([commands.found_command, commands.groups_command])
        _add_groups(
            edit,
            [commands.undo, commands.redo],
            [commands.copy, lines.menuAction(), commands.paste],
            [commands.find],
            [commands.lasso, commands.select_members, commands.select_none, commands.use_selection],
        )

    def _theme_menu(self, parent: QMenu) -> QMenu:
        menu, preferences = QMenu("T&heme", parent), self._session.preferences
        self.themes = QActionGroup(menu)
        for name in theme.CHOICES:
            action = _add(menu, f"&{name.capitalize()}", partial(preferences.put, "theme", name))
            action.setCheckable(True)
            action.setChecked(name == preferences.get("theme", theme.SYSTEM))
            self.themes.addAction(action)
        return menu

    def _list_recent(self) -> None:
        session = self._session
        self.recent.clear()
        for number, source in enumerate(recent := session.preferences.recent, 1):
            folder = str(Path(str(source.edges)).parent)
            folder = folder if len(folder) <= _LONGEST else f"…{folder[-_LONGEST:]}"
            title = f"&{number % 10}  {_literal(source.title)}  –  {_literal(folder, 99)}"
            _add(self.recent, title, partial(session.document.open, source))
        self.recent.addSeparator()
        forget = _add(self.recent, "&Clear the List", session.preferences.forget_recent)
        forget.setEnabled(bool(recent))

    def _pop_up(self, node: int, at: QPoint) -> None:
        commands, pointer, menu = self._commands, self._session.pointer, QMenu(self._parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session.document.leaving.connect(menu.close)
        if node >= 0:
            self._fill_for_node(menu, node)
        if len(pointer.selected) > (node >= 0 and pointer.is_selected(node)):
            _add_groups(menu, [commands.use_selection, commands.copy, commands.select_none])
        if node < 0:
            views = [commands.fit, commands.focus, commands.labels, commands.lasso]
            _add_groups(menu, views, [commands.export_view])
        menu.popup(at)

    def _fill_for_node(self, menu: QMenu, node: int) -> None:
        session, opened = self._session, self._session.document.opened
        assert opened is not None
        menu.addAction(_literal(opened.nodes.labels[node], 40)).setEnabled(False)
        menu.addSeparator()
        _add(menu, "&Find Its Cluster", partial(session.start_from, node))
        verb = "&Remove from" if node in session.query.seeds else "&Add to"
        _add(menu, f"{verb} the Seeds", partial(session.start_from, node, add=True))
        _add(menu, "Show Its &Ball", partial(session.show_ball, node))
        _add(menu, "&Peel Its Island", partial(session.peel_island, node))
        menu.addSeparator()
        around = np.append(opened.adjacency.around(node), node)
        _add(menu, "Select with Its &Neighbours", partial(session.pointer.select, around))
        _add(menu, "Show in the Node &Table", partial(session.pointer.look_up.emit, node))
        _add(menu, "Copy Its &Id", partial(self._commands.clipboard.copy_ids, np.array([node])))


def _add(menu: QMenu, title: str, run: Callable[[], object]) -> QAction:
    action = menu.addAction(title)
    action.triggered.connect(lambda: run())
    return action


def _add_groups(menu: QMenu, *groups: Sequence[QAction]) -> None:
    for group in groups:
        if not menu.isEmpty():
            menu.addSeparator()
        menu.addActions(group)


def _literal(text: str, longest: int = _LONGEST) -> str:
    """In a menu, & would mark a key and a tab would start the shortcut's column."""
    return shortened(text.replace("\t", " "), longest).replace("&", "&&")
