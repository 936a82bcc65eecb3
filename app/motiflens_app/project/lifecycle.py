"""What happens to projects, undo and recovery when another graph is opened."""

from pathlib import Path

from PySide6.QtCore import QObject

from motiflens.io import SUFFIX
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.preferences import Preferences
from motiflens_app.document.session.history import History
from motiflens_app.document.source import GraphSource
from motiflens_app.jobs.turns import ask_for_turn
from motiflens_app.project.recovery import Recovery
from motiflens_app.project.saving import Edits, Saving
from motiflens_app.project.window_state import WindowState


class ProjectLifecycle(QObject):
    """Restores a new graph's saved state, and then starts saving, undo and recovery afresh.

    It must be made before any view, so that views hear of a graph only once it is restored.
    """

    def __init__(
        self,
        document: Document,
        query: SeededQuery,
        history: History,
        preferences: Preferences,
        state: WindowState,
        saving: Saving,
        recovery: Recovery,
    ) -> None:
        super().__init__(document)
        self._query, self._history, self._preferences = query, history, preferences
        self._state, self._saving, self._recovery = state, saving, recovery
        self._document = document
        self._was_unsaved = self._is_switching = False
        document.graph_closing.connect(self._leave)
        document.graph_opened.connect(self._begin)
        saving.state_changed.connect(self._copy_unsaved)
        saving.saved.connect(lambda path: preferences.remember(GraphSource.file(path)))

    def _leave(self) -> None:
        self._was_unsaved, self._is_switching = self._saving.is_unsaved, True

    def _begin(self, opened: OpenGraph) -> None:
        source, saving, path = opened.source, self._saving, None
        is_recovered = source.recovered_state is not None
        if opened.project is not None:
            self._state.read(opened.project)()
            is_own_file = isinstance(source.edges, Path) and source.edges.suffix == SUFFIX
            path = Path(str(source.edges)) if is_own_file and not is_recovered else None
        elif source.seed is not None:
            self._query.run([opened.nodes.index(source.seed)])
        is_unsaved = self._was_unsaved if opened.adds_node_table else is_recovered
        unlike_these = Edits((), 0 if saving.edits.kept else -1)
        saving.begin(
            saving.path if opened.adds_node_table else path,
            unlike_these if is_unsaved else saving.edits,
            has_graph=not opened.adds_node_table,
        )
        self._history.begin()
        ask_for_turn(self, self._remember)  # it reads the settings file again
        if source.recovered_state is not None:
            self._recovery.adopt(source.recovered_state)
        self._is_switching = False
        self._copy_unsaved()

    def _remember(self) -> None:
        if (opened := self._document.opened) is not None:
            self._preferences.remember(opened.source)

    def _copy_unsaved(self) -> None:
        if not self._is_switching:
            self._recovery.update_copy()
