"""The menu bar."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QMenuBar

from motiflens_app.common import theme
from motiflens_app.document.graph_source import samples
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.features.base import Feature
from motiflens_app.shell.actions.cluster import ClusterActions, QuestionActions
from motiflens_app.shell.actions.edit import EditActions
from motiflens_app.shell.actions.explain import ExplainActions
from motiflens_app.shell.actions.file import FileActions
from motiflens_app.shell.actions.filter import FilterActions
from motiflens_app.shell.actions.view import ViewActions
from motiflens_app.widgets.menus import add_entry, add_groups, menu_text

_LONGEST = 60  # characters of a recent file's name or folder


class MenuBar(QMenuBar):
    """Places the window's actions and each feature's. Others fill the Window and Help menus."""

    def __init__(
        self,
        document: Document,
        preferences: Preferences,
        features: Sequence[Feature],
        file: FileActions,
        edit: EditActions,
        asking: QuestionActions,
        cluster: ClusterActions,
        view: ViewActions,
        explain: ExplainActions,
    ) -> None:
        super().__init__()
        self._document, self._preferences, self._features = document, preferences, features
        self._fill_file(self.addMenu("&File"), file, cluster, explain)
        self._fill_edit(self.addMenu("&Edit"), edit, cluster, view)
        add_groups(
            self.addMenu("&Cluster"),
            asking.questions,
            [asking.stop],
            [cluster.tighter, cluster.wider],
            [explain.add_selection, explain.drop_selection],
            [cluster.tighten, cluster.keep, cluster.clear],
            *(feature.cluster_menu for feature in features),
        )
        self._filter_menu = self.addMenu("Fi&lter")
        self._fill_view(self.addMenu("&View"), view)
        self.window_menu, self.help_menu = self.addMenu("&Window"), self.addMenu("&Help")

    def fill_filter(self, show_panel: QAction, actions: FilterActions) -> None:
        back = [actions.bring_view_back, actions.clear_filter]
        add_groups(self._filter_menu, [show_panel], *actions.node_filters, back)

    def _fill_file(
        self, menu: QMenu, file: FileActions, cluster: ClusterActions, explain: ExplainActions
    ) -> None:
        self.recent, sample, export = (
            QMenu(title, menu) for title in ("Open &Recent", "Open Samp&le", "&Export")
        )
        self.recent.aboutToShow.connect(self._list_recent)
        for one in samples():
            add_entry(sample, one.title, partial(self._document.open, one))
        of_clusters = [action for it in self._features for action in it.cluster_exports]
        add_groups(
            export,
            [cluster.export, cluster.export_all, *of_clusters, cluster.export_graph],
            [
                explain.export_terms,
                *(action for it in self._features for action in it.table_exports),
            ],
        )
        add_groups(
            menu,
            [file.open, file.open_table, self.recent.menuAction(), sample.menuAction()],
            [file.generate],
            [file.add_nodes, file.add_sets, explain.remove_sets, file.add_communities],
            [file.save, file.save_as, export.menuAction(), file.export_figure],
            [file.clear_cache],
            [file.quit],
        )

    def _fill_edit(
        self, menu: QMenu, edit: EditActions, cluster: ClusterActions, view: ViewActions
    ) -> None:
        lines = QMenu("Copy the Command Line &of", menu)
        lines.addAction(cluster.cluster_command)
        lines.addActions([action for it in self._features for action in it.command_lines])
        add_groups(
            menu,
            [edit.undo, edit.redo],
            [edit.copy, lines.menuAction(), edit.paste],
            [action for it in self._features for action in it.edit_menu],
            [
                view.lasso,
                edit.select_members,
                edit.select_none,
                edit.use_selection,
                edit.sort_seeds,
            ],
        )

    def _fill_view(self, menu: QMenu, view: ViewActions) -> None:
        themes, preferences = QMenu("T&heme", menu), self._preferences
        self.themes = QActionGroup(themes)
        for name in theme.CHOICES:
            action = add_entry(
                themes, f"&{name.capitalize()}", partial(preferences.put, "theme", name)
            )
            action.setCheckable(True)
            action.setChecked(name == preferences.get("theme", theme.SYSTEM))
            self.themes.addAction(action)
        add_groups(
            menu,
            [view.zoom_in, view.zoom_out, view.fit],
            [view.focus, view.auto_focus],
            [view.labels, view.outlines, view.map_unasked, view.by_degree, themes.menuAction()],
            [view.directed, view.isolated],
            [view.lay_out, view.stored],
        )

    def _list_recent(self) -> None:
        self.recent.clear()
        for number, source in enumerate(recent := self._preferences.recent, 1):
            folder = str(Path(str(source.edges)).parent)
            folder = folder if len(folder) <= _LONGEST else f"…{folder[-_LONGEST:]}"
            name = menu_text(source.title, _LONGEST)
            title = f"&{number % 10}  {name}  –  {menu_text(folder, 99)}"
            add_entry(self.recent, title, partial(self._document.open, source))
        self.recent.addSeparator()
        forget = add_entry(self.recent, "&Clear the List", self._preferences.forget_recent)
        forget.setEnabled(bool(recent))
