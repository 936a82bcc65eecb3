"""The actions of the Edit menu."""

from motiflens_app.document.asking.modules import ModuleFinder
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.document.session.history import History
from motiflens_app.shell.clipboard import Clipboard
from motiflens_app.widgets.actions import ActionSet


class EditActions(ActionSet):
    """Undo, the clipboard and the selection."""

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        selection: Selection,
        questions: Questions,
        history: History,
        clipboard: Clipboard,
        modules: ModuleFinder,
    ) -> None:
        super().__init__(document)
        self._selection, self._history = selection, history
        make, has_selection = self.action, self._has_selection
        self.undo = make("&Undo", history.undo, "Ctrl+Z", when=lambda: history.undo_title)
        self.redo = make(
            "&Redo", history.redo, "Ctrl+Shift+Z; Ctrl+Y", when=lambda: history.redo_title
        )
        self.copy = make(
            "&Copy",
            lambda: clipboard.copy_ids(selection.selected if has_selection() else current.members),
            "Ctrl+C",
            when=lambda: has_selection() or current.cluster is not None,
            short="Copy ids",
        )
        self.paste = make(
            "&Paste as Seeds", clipboard.paste, "Ctrl+V", when=lambda: document.opened
        )
        self.select_members = make(
            "Select the &Members",
            lambda: selection.select(current.members),
            when=lambda: current.cluster is not None,
        )
        self.select_none = make(
            "Select &None", lambda: selection.select(()), when=has_selection, short="Deselect"
        )
        self.use_selection = make(
            "Use the Selection as &Seeds",
            questions.use_selection_as_seeds,
            "Ctrl+R",
            when=has_selection,
            short="Use as seeds",
        )
        self.sort_seeds = make(
            "Sort into Mo&dules",
            lambda: modules.sort(
                questions.take_selection() if len(selection.selected) > 1 else current.all_seeds
            ),
            "Ctrl+Shift+R",
            when=lambda: len(selection.selected) > 1 or len(current.seeds) > 1,
            short="Sort into modules",
            tip="Sort the selected nodes, or else the seeds, into the groups that they belong to",
        )
        # The history also reports every change of the current cluster or of the graph.
        self.refresh_on(history.steps_changed, selection.selection_changed)

    def refresh(self) -> None:
        super().refresh()
        self.undo.setText(f"&Undo {self._history.undo_title or ''}".strip())
        self.redo.setText(f"&Redo {self._history.redo_title or ''}".strip())
        self.copy.setText(f"&Copy {'Selected' if self._has_selection() else 'Member'} Ids")

    def _has_selection(self) -> bool:
        return len(self._selection.selected) > 0
