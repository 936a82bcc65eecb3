"""The actions of the File menu."""

from functools import partial

from PySide6.QtGui import QAction

from motiflens_app.document.document import Document
from motiflens_app.project.save_prompts import SavePrompts
from motiflens_app.shell.caches import Caches
from motiflens_app.shell.file_opener import FileOpener
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class FileActions(ActionSet):
    """Opening and saving. The window connects `generate`, `quit` and the two picture exports."""

    def __init__(
        self, document: Document, opener: FileOpener, prompts: SavePrompts, caches: Caches
    ) -> None:
        super().__init__(document)
        make, when_open = self.action, partial(self.action, when=lambda: document.opened)
        self.open = make("&Open…", opener.ask_graph, "Ctrl+O")
        self.open_table = make("Open with Pre&view…", opener.ask_table, "Ctrl+Shift+O")
        self.generate = make("&Generate…")
        self.add_nodes = when_open(
            "Add &Node Table…",
            opener.ask_node_table,
            icon="table-plus",
            short="Add a node table…",
            tip="Names and attributes of the nodes, from a second file",
        )
        self.add_communities = when_open("Add Co&mmunity File…", opener.ask_communities)
        self.save = when_open("&Save Project", prompts.save, "Ctrl+S")
        self.save_as = when_open("Save Project &As…", prompts.save_as, "Ctrl+Shift+S")
        self.export_view = when_open("Picture of the &View…", icon=EXPORT_ICON)
        self.export_plot = when_open("Picture of the &Plot…", icon=EXPORT_ICON)
        self.clear_cache = make("Clear the Cac&he of Large Graphs", caches.clear_graphs)
        self.quit = make("&Quit", keys="Ctrl+Q; Ctrl+W")
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.refresh_on(document.graph_opened)
