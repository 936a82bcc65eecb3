"""Every command, its shortcut, and when it applies."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from motiflens_app.common import theme
from motiflens_app.document.provenance import Command
from motiflens_app.document.questions import Question
from motiflens_app.project import command_copier as reproducing
from motiflens_app.shell.clipboard import Clipboard
from motiflens_app.shell.file_commands import Files
from motiflens_app.shell.models import Session

_Condition = Callable[[], object]
_EXPORT = "tray-arrow-down"


class Actions(QObject):
    """One that concerns a single view is given nothing to run here: the window connects it."""

    def __init__(self, session: Session, files: Files) -> None:
        super().__init__(session)
        self._session, self._files = session, files
        self.clipboard = Clipboard(session, files.save)
        self._conditions: dict[QAction, _Condition] = {}
        self._states: dict[QAction, Callable[[], bool]] = {}
        self._for_files()
        self._for_exports()
        self._for_editing()
        self._for_questions()
        self._for_the_cluster()
        self._for_the_view()
        for part in (
            session.query,
            session.kept,
            session.focus,
            session.split,
            session.heat,
            session.seeds,
            session.compare,
            session.history,
            session.appearance,
            session.jobs,
        ):
            part.changed.connect(self._refresh)
        session.pointer.selection_changed.connect(self._refresh)
        self._refresh()

    def _for_files(self) -> None:
        make, files, is_open = self._action, self._files, self._is_open
        self.open = make("&Open…", files.ask_graph, "Ctrl+O")
        self.open_table = make("Open with Pre&view…", files.ask_table, "Ctrl+Shift+O")
        self.generate = make("&Generate…")
        self.add_nodes = make(
            "Add &Node Table…",
            files.ask_node_table,
            icon="table-plus",
            when=is_open,
            short="Add a node table…",
            tip="Names and attributes of the nodes, from a second file",
        )
        self.add_communities = make("Add Co&mmunity File…", files.ask_communities, when=is_open)
        self.save = make("&Save Project", files.save, "Ctrl+S", when=is_open)
        self.save_as = make("Save Project &As…", files.save_as, "Ctrl+Shift+S", when=is_open)
        self.clear_cache = make("Clear the Cac&he of Large Graphs", self._session.clear_cache)
        self.quit = make("&Quit", keys="Ctrl+Q; Ctrl+W")
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)

    def _for_exports(self) -> None:
        session, files, export = self._session, self._files, partial(self._action, icon=_EXPORT)
        self.export = export(
            "&Cluster…", files.export_current, "Ctrl+E", when=self._has_cluster, short="Export…"
        )
        self.export_all = export(
            "&All Kept Clusters…",
            files.export_kept,
            "Ctrl+Shift+E",
            when=lambda: session.kept.items,
            tip="Export all kept clusters",
        )
        self.export_curves = export(
            "Peeling C&urves…",
            files.export_curves,
            when=lambda: session.split.curves,
            short="Export curves…",
        )
        self.export_balls = export(
            "&Heatmap Table…", files.export_balls, when=self._has_balls, short="Export table…"
        )
        self.export_found = export(
            "Clusters &Found…", files.export_found, when=self._has_found, short="Export…"
        )
        self.export_groups = export(
            "&Groups…", files.export_groups, when=self._has_groups, short="Export…"
        )
        self.export_graph = export("&Whole Graph…", files.export_graph, when=self._is_open)
        self.export_view = export("Picture of the &View…", when=self._is_open)
        self.export_plot = export("Picture of the &Plot…", when=self._is_open)

    def _for_editing(self) -> None:
        make, session, command = self._action, self._session, self._command
        history, pointer = session.history, session.pointer
        self.undo = make("&Undo", history.undo, "Ctrl+Z", when=lambda: history.undo_title)
        self.redo = make(
            "&Redo", history.redo, "Ctrl+Shift+Z; Ctrl+Y", when=lambda: history.redo_title
        )
        self.copy = make(
            "&Copy",
            self.clipboard.copy,
            "Ctrl+C",
            when=lambda: self._has_selection() or self._has_cluster(),
        )
        self.copy.setIconText("Copy ids")
        self.paste = make("&Paste Ids as Seeds", self.clipboard.paste, "Ctrl+V", when=self._is_open)
        self.cluster_command = command("&Cluster", reproducing.of_cluster, self._has_cluster)
        self.cluster_command.setShortcut(QKeySequence("Ctrl+Shift+C"))
        self.heat_command = command("&Heatmap", reproducing.of_heatmap, self._has_balls)
        self.seeds_command = command(
            "Suggested &Seeds", reproducing.of_seeds, lambda: session.seeds.suggested
        )
        self.found_command = command("Clusters &Found", reproducing.of_found, self._has_found)
        self.groups_command = command("&Groups", reproducing.of_comparison, self._has_groups)
        self.find = make("&Find a Node", keys="Ctrl+F", when=self._is_open)
        self.select_members = make(
            "Select the &Members",
            lambda: pointer.select(session.query.members),
            when=self._has_cluster,
        )
        self.select_none = make(
            "Select &None", lambda: pointer.select(()), when=self._has_selection, short="Deselect"
        )
        self.use_selection = make(
            "Use the Selection as &Seeds",
            session.use_selection,
            "Ctrl+R",
            when=self._has_selection,
            short="Use as seeds",
        )

    def _for_questions(self) -> None:
        make, session = self._action, self._session
        titles = "Around a &Node", "&Best Split", "&Heatmap", "Compare &Groups"
        self.questions = [
            self._toggle(
                title,
                partial(self._ask, question),
                partial(lambda it: session.question == it, question),
                f"Ctrl+{number}",
                when=self._is_open,
            )
            for number, (question, title) in enumerate(zip(Question, titles, strict=True), 1)
        ]
        self.stop = make("&Stop", session.stop, "Esc", "stop", when=lambda: session.stoppable)
        self.find_clusters = make(
            "Find C&lusters",
            session.seeds.find,
            icon="auto-fix",
            when=lambda: session.heat.active and session.seeds.can_find,
            short="Find clusters",
            tip="Run the top seeds of all five rules, as Around a node would",
        )
        self.keep_found = make(
            "Keep &All Found",
            session.keep_found,
            icon="pin-outline",
            when=self._has_found,
            short="Keep all",
        )

    def _for_the_cluster(self) -> None:
        make, session, query = self._action, self._session, self._session.query
        self.tighten = make(
            "&Tighten",
            query.tighten,
            "Ctrl+T",
            "arrow-collapse-all",
            when=lambda: query.can_tighten,
            tip="Trade nodes at the cluster's rim for a lower conductance",
        )
        self.keep = make(
            "&Keep",
            session.keep,
            "Ctrl+K",
            "pin-outline",
            when=lambda: self._has_cluster() and session.kept.holding(query.cluster) is None,
            tip="Keep this cluster, to name it and compare it with others",
        )
        self.clear = make(
            "&Clear", session.clear, "Ctrl+Shift+A", "close", when=lambda: not query.is_empty
        )
        self.split_inside = make(
            "Split Again &Inside",
            partial(session.split_again, inside=True),
            when=self._has_cluster,
            short="Inside",
            tip="Peel this cluster as if the graph had no other nodes",
        )
        self.split_rest = make(
            "Split the &Rest",
            partial(session.split_again, inside=False),
            when=self._has_cluster,
            short="The rest",
            tip="Keep this cluster, and peel what is left without it",
        )

    def _for_the_view(self) -> None:
        make, toggle, session = self._action, self._toggle, self._session
        document, focus, look = session.document, session.focus, session.appearance
        self.zoom_in = make("Zoom &In", keys="Ctrl++; Ctrl+=", icon="plus")
        self.zoom_out = make("Zoom &Out", keys="Ctrl+-", icon="minus")
        self.fit = make("Fi&t", keys="Ctrl+0", icon="fit-to-screen-outline")
        self.lay_out = make("Lay Out &Again", document.lay_out_again, when=self._is_open)
        self.stored = make(
            "Use the File's &Positions",
            document.use_stored_positions,
            when=lambda: document.opened and document.opened.graph.positions is not None,
        )
        self.focus = toggle(
            "&Focus",
            focus.want,
            lambda: focus.wanted,
            "Ctrl+D",
            "target",
            when=lambda: not session.query.is_empty,
        )
        self.focus.setToolTip("Show the cluster and its neighbours with a layout of their own")
        self.auto_focus = toggle(
            "Focus on &Small Clusters", focus.set_automatic, lambda: focus.automatic
        )
        self.labels = toggle(
            "&Labels", look.show_labels, lambda: look.labels, "Ctrl+L", "label-outline"
        )
        self.by_degree = toggle("Size by &Degree", look.size_by_degree, lambda: look.by_degree)
        self.lasso = toggle("&Lasso", look.use_lasso, lambda: look.lasso, "Ctrl+Shift+L", "lasso")
        self.lasso.setToolTip(
            "Lasso: drag round nodes to select them. Ctrl+drag does so at any time"
        )

    def _action(
        self,
        text: str,
        run: Callable[[], object] | None = None,
        keys: str = "",
        icon: str = "",
        *,
        when: _Condition | None = None,
        short: str = "",
        tip: str = "",
    ) -> QAction:
        """`short` is its text on a button."""
        action = QAction(text, self)
        action.setIconText(short)
        action.setToolTip(tip)
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
        if icon:
            action.setIcon(theme.icon(icon))
            action.setIconVisibleInMenu(False)
        if run is not None:
            action.triggered.connect(lambda: run())
        if when is not None:
            self._conditions[action] = when
        return action

    def _toggle(
        self,
        text: str,
        switch: Callable[[bool], None],
        state: Callable[[], bool],
        keys: str = "",
        icon: str = "",
        when: _Condition | None = None,
    ) -> QAction:
        action = self._action(text, lambda: switch(action.isChecked()), keys, icon, when=when)
        action.setCheckable(True)
        action.triggered.connect(self._refresh)
        self._states[action] = state
        return action

    def _command(
        self, text: str, of: Callable[[Session], Command | None], when: _Condition
    ) -> QAction:
        tip = "Copy the command line that gives this result"
        return self._action(
            text,
            lambda: self.clipboard.copy_command(of(self._session)),
            icon="console-line",
            when=when,
            short="Copy the command line",
            tip=tip,
        )

    def _ask(self, question: Question, _checked: bool) -> None:
        self._session.ask(question)

    def _is_open(self) -> bool:
        return self._session.document.opened is not None

    def _has_cluster(self) -> bool:
        return self._session.query.cluster is not None

    def _has_selection(self) -> bool:
        return len(self._session.pointer.selected) > 0

    def _has_balls(self) -> bool:
        return self._session.heat.balls is not None and not self._session.heat.lane.running

    def _has_found(self) -> bool:
        survey = self._session.seeds.survey
        return survey is not None and bool(survey.clusters)

    def _has_groups(self) -> bool:
        return self._session.compare.triads is not None

    def _refresh(self) -> None:
        for action, applies in self._conditions.items():
            action.setEnabled(bool(applies()))
        for action, state in self._states.items():
            action.setChecked(state())
        history = self._session.history
        self.undo.setText(f"&Undo {history.undo_title or ''}".strip())
        self.redo.setText(f"&Redo {history.redo_title or ''}".strip())
        self.copy.setText(f"&Copy {'Selected' if self._has_selection() else 'Member'} Ids")
