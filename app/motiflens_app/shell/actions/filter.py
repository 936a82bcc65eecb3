"""The actions that filter in one step."""

from functools import partial

from motiflens.graph import LARGEST_COMPONENT
from motiflens.runtime import counted, quoted
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.filters.editor import FilterEditor
from motiflens_app.document.opened.document import Document
from motiflens_app.document.selection.selection import Selection
from motiflens_app.widgets.actions import ActionSet


class FilterActions(ActionSet):
    """The largest component, only or without the cluster or the selection, and back again."""

    def __init__(
        self,
        document: Document,
        editor: FilterEditor,
        current: CurrentCluster,
        kept: KeptClusters,
        selection: Selection,
    ) -> None:
        super().__init__(document)
        self._editor, self._current, self._kept, self._selection = editor, current, kept, selection
        self.largest_component = self.action(
            "Only the &Largest Component",
            partial(editor.add_node_condition, LARGEST_COMPONENT),
            when=lambda: document.opened and LARGEST_COMPONENT not in editor.filters.nodes,
        )
        of_cluster = partial(self.action, when=lambda: current.cluster is not None)
        self.only_cluster = of_cluster("&Only the Cluster", partial(self._cluster, keep=True))
        self.without_cluster = of_cluster(
            "&Without the Cluster", partial(self._cluster, keep=False)
        )
        of_selection = partial(self.action, when=lambda: len(selection.selected))
        self.only_selection = of_selection(
            "Only the S&election", partial(self._selected, keep=True), short="Only these"
        )
        self.without_selection = of_selection(
            "Wit&hout the Selection", partial(self._selected, keep=False), short="Hide"
        )
        self.clear_filter = self.action(
            "&Clear the Filter", editor.clear, when=lambda: editor.filters
        )
        self.bring_view_back = self.action(
            "&Bring the Cluster's View Back",
            self._bring_view_back,
            icon="filter-check-outline",
            when=lambda: current.is_from_another_view,
            short="Bring its view back",
            tip="Use the filters and weights that this cluster was found with",
        )
        self.node_filters = (
            [self.largest_component],
            [self.only_cluster, self.without_cluster],
            [self.only_selection, self.without_selection],
        )
        self.refresh_on(
            document.graph_opened,
            document.wanted_view_changed,
            current.cluster_changed,
            selection.selection_changed,
        )

    def _cluster(self, *, keep: bool) -> None:
        self._editor.restrict(self._current.members, quoted(self._kept.current_name), keep=keep)

    def _selected(self, *, keep: bool) -> None:
        nodes = self._selection.selected
        self._editor.restrict(nodes, counted(len(nodes), "selected node"), keep=keep)

    def _bring_view_back(self) -> None:
        if (result := self._current.result) is not None:
            self._editor.return_to(result)
