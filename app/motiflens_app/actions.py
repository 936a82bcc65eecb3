"""Every command, its shortcut, when it applies, and its place in the menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from motiflens._wording import counted
from motiflens_app import theme
from motiflens_app.canvas.stage import Stage
from motiflens_app.files import Files
from motiflens_app.model.question import Question
from motiflens_app.model.session import Session
from motiflens_app.panels.generate import GenerateDialog
from motiflens_app.samples import samples


class Actions(QObject):
    def __init__(self, window: QMainWindow, session: Session, files: Files, stage: Stage) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        make, toggle = self._action, self._toggle
        self.open = make("&Open…", files.ask_graph, "Ctrl+O")
        self.open_table = make("Open with Pre&view…", files.ask_table)
        self.save = make("&Save Project", files.save, "Ctrl+S")
        self.save_as = make("Save Project &As…", files.save_as, "Ctrl+Shift+S")
        self.generate = make("&Generate…", lambda: GenerateDialog(session, window).open())
        self.add_nodes = make("Add &Node Table…", files.ask_node_table)
        self.add_communities = make("Add Co&mmunity File…", files.ask_communities)
        self.samples = [make(one.title, partial(session.document.open, one)) for one in samples()]
        self.export = make("&Cluster…", files.export_current, "Ctrl+E", "tray-arrow-down")
        self.export_all = make(
            "&All Kept Clusters…", files.export_kept, "Ctrl+Shift+E", "tray-arrow-down"
        )
        self.export_curves = make("Peeling C&urves…", files.export_curves, "", "tray-arrow-down")
        self.export_balls = make("&Heatmap Table…", files.export_balls, "", "tray-arrow-down")
        self.export_found = make("Clusters &Found…", files.export_found, "", "tray-arrow-down")
        self.export_groups = make("&Groups…", files.export_groups, "", "tray-arrow-down")
        self.export_graph = make("&Whole Graph…", files.export_graph)
        self.export_view = make("Picture of the &View…", None)
        self.export_plot = make("Picture of the &Plot…", None)
        self.undo = make("&Undo", session.history.undo, "Ctrl+Z")
        self.redo = make("&Redo", session.history.redo, "Ctrl+Shift+Z; Ctrl+Y")
        self.copy = make("&Copy Member Ids", self._copy, "Ctrl+C")
        self.paste = make("&Paste Ids as Seeds", self._paste, "Ctrl+V")
        self.clear_cache = make("Clear the Cac&he of Large Graphs", session.clear_cache)
        self.quit = make("&Quit", window.close, "Ctrl+Q")
        self.keep = make("&Keep", session.keep, "Ctrl+K", "pin-outline")
        self.tighten = make("&Tighten", session.query.tighten, "Ctrl+T", "arrow-collapse-all")
        self.clear = make("&Clear", session.clear, "Ctrl+Shift+A", "close")
        self.stop = make("&Stop", session.stop, "Esc", "stop")
        self.best_split = make(
            "Find the &Best Split", partial(session.ask, Question.SPLIT), "Ctrl+B"
        )
        self.heatmap = make("Show the &Heatmap", partial(session.ask, Question.HEAT), "Ctrl+M")
        self.compare = make("Compare &Groups", partial(session.ask, Question.COMPARE), "Ctrl+G")
        self.find_clusters = make("Find C&lusters", session.seeds.find, "", "auto-fix")
        self.keep_found = make("Keep &All Found", session.keep_found, "", "pin-outline")
        self.split_inside = make("Split Again &Inside", partial(session.split_again, inside=True))
        self.split_rest = make("Split the &Rest", partial(session.split_again, inside=False))
        self.find = make("&Find a Node", None, "Ctrl+F")
        self.zoom_in = make("Zoom &In", lambda: stage.canvas.zoom(2), "Ctrl++; Ctrl+=", "plus")
        self.zoom_out = make("Zoom &Out", lambda: stage.canvas.zoom(-2), "Ctrl+-", "minus")
        self.fit = make("Fi&t", lambda: stage.canvas.fit(), "Ctrl+0", "fit-to-screen-outline")
        self.lay_out = make("Lay Out &Again", session.document.lay_out_again)
        self.stored = make("Use the File's &Positions", session.document.use_stored_positions)
        self.focus = toggle("&Focus", session.focus.want, False, "Ctrl+D", "target")
        self.labels = toggle(
            "&Labels", session.appearance.show_labels, True, "Ctrl+L", "label-outline"
        )
        self.auto_focus = toggle("Focus on &Small Clusters", session.focus.set_automatic, True)
        self.dark = toggle("&Dark Theme", _use_dark_theme, theme.current() is theme.DARK)
        self.export_all.setToolTip("Export all kept clusters")
        self.export.setIconText("Export…")
        self.export_curves.setIconText("Export curves…")
        self.export_balls.setIconText("Export table…")
        self.export_found.setIconText("Export…")
        self.export_groups.setIconText("Export…")
        self.keep_found.setIconText("Keep all")
        self.find_clusters.setIconText("Find clusters")
        self.find_clusters.setToolTip("Run the top seeds of all five rules, as Around a node would")
        self.split_inside.setIconText("Inside")
        self.split_inside.setToolTip("Peel this cluster as if the graph had no other nodes")
        self.split_rest.setIconText("The rest")
        self.split_rest.setToolTip("Keep this cluster, and peel what is left without it")
        self.focus.setToolTip("Show the cluster and its neighbours with a layout of their own")
        self.tighten.setToolTip("Trade nodes at the cluster's rim for a lower conductance")
        self.keep.setToolTip("Keep this cluster, to name it and compare it with others")
        self.view_menu = self._fill_menus()
        for changed in (session.query.changed, session.kept.changed, session.focus.changed):
            changed.connect(self._refresh)
        for mode in (session.split, session.heat, session.compare):
            mode.changed.connect(self._refresh)
        session.jobs.changed.connect(self._refresh)
        session.history.changed.connect(self._name_steps)
        self._name_steps()
        self._refresh()

    def _action(
        self, text: str, run: Callable[[], object] | None, keys: str = "", icon: str = ""
    ) -> QAction:
        action = QAction(text, self)
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
        if icon:
            action.setIcon(theme.icon(icon))
            action.setIconVisibleInMenu(False)
        if run is not None:
            action.triggered.connect(lambda: run())
        return action

    def _toggle(
        self, text: str, switch: Callable[[bool], None], on: bool, keys: str = "", icon: str = ""
    ) -> QAction:
        action = self._action(text, lambda: switch(action.isChecked()), keys, icon)
        action.setCheckable(True)
        action.setChecked(on)
        return action

    def _fill_menus(self) -> QMenu:
        bar = self._window.menuBar()
        file, edit, cluster, view = map(bar.addMenu, ("&File", "&Edit", "&Cluster", "&View"))
        file.addActions([self.open, self.open_table])
        file.addMenu("Open Samp&le").addActions(self.samples)
        _add_groups(
            file,
            [self.generate],
            [self.add_nodes, self.add_communities],
            [self.save, self.save_as],
        )
        _add_groups(
            file.addMenu("&Export"),
            [self.export, self.export_all, self.export_found, self.export_graph],
            [self.export_curves, self.export_balls, self.export_groups],
            [self.export_view, self.export_plot],
        )
        _add_groups(file, [], [self.clear_cache], [self.quit])
        _add_groups(edit, [self.undo, self.redo], [self.copy, self.paste])
        _add_groups(
            cluster,
            [self.find, self.stop],
            [self.best_split, self.split_inside, self.split_rest],
            [self.heatmap, self.find_clusters, self.keep_found],
            [self.compare],
            [self.tighten, self.keep, self.clear],
        )
        _add_groups(
            view,
            [self.zoom_in, self.zoom_out, self.fit],
            [self.focus, self.auto_focus],
            [self.labels, self.dark],
            [self.lay_out, self.stored],
            [],
        )
        return view

    def _copy(self) -> None:
        if (cluster := self._session.query.cluster) is not None:
            QApplication.clipboard().setText("\n".join(cluster.members))
            self._session.reported.emit(f"Copied {counted(cluster.size, 'id')}.")

    def _paste(self) -> None:
        self._session.pasting.paste(QApplication.clipboard().text())

    def _name_steps(self) -> None:
        history = self._session.history
        for action, verb, title in (
            (self.undo, "&Undo", history.undo_title),
            (self.redo, "&Redo", history.redo_title),
        ):
            action.setText(f"{verb} {title or ''}".strip())
            action.setEnabled(title is not None)

    def _refresh(self) -> None:
        session = self._session
        cluster = session.query.cluster
        opened, heat, survey = session.document.opened, session.heat, session.seeds.survey
        for action in (
            self.lay_out,
            self.best_split,
            self.heatmap,
            self.compare,
            self.add_communities,
        ):
            action.setEnabled(opened is not None)
        for action in (self.add_nodes, self.save, self.save_as, self.paste):
            action.setEnabled(opened is not None)
        for action in (self.export_graph, self.export_view, self.export_plot):
            action.setEnabled(opened is not None)
        self.stored.setEnabled(opened is not None and opened.graph.positions is not None)
        self.export_balls.setEnabled(heat.balls is not None and not heat.lane.running)
        self.export_groups.setEnabled(session.compare.triads is not None)
        self.find_clusters.setEnabled(heat.active and session.seeds.can_find)
        for action in (self.export_found, self.keep_found):
            action.setEnabled(survey is not None and bool(survey.clusters))
        for action in (self.export, self.copy, self.split_inside, self.split_rest):
            action.setEnabled(cluster is not None)
        self.export_curves.setEnabled(bool(session.split.curves))
        self.export_all.setEnabled(bool(session.kept.items))
        self.keep.setEnabled(cluster is not None and session.kept.holding(cluster) is None)
        self.tighten.setEnabled(session.query.can_tighten)
        self.clear.setEnabled(not session.query.is_empty)
        self.focus.setEnabled(not session.query.is_empty)
        self.focus.setChecked(session.focus.wanted)
        self.stop.setEnabled(session.stoppable is not None)


def _add_groups(menu: QMenu, first: list[QAction], *others: list[QAction]) -> None:
    menu.addActions(first)
    for group in others:
        menu.addSeparator()
        menu.addActions(group)


def _use_dark_theme(dark: bool) -> None:
    theme.apply(theme.DARK if dark else theme.LIGHT)
