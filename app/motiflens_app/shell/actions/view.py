"""The actions that change how the canvas looks and behaves."""

from motiflens_app.canvas.widgets.stack import CanvasStack
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.widgets.actions import ActionSet


class ViewActions(ActionSet):
    """Zoom, layout, Focus, labels, arrows and the lasso."""

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        focus: Focus,
        look: Appearance,
        motifs: MotifChoice,
        canvases: CanvasStack,
    ) -> None:
        super().__init__(document)
        make, toggle = self.action, self.toggle
        self.zoom_in = make("Zoom &In", lambda: canvases.canvas.zoom(2), "Ctrl++; Ctrl+=", "plus")
        self.zoom_out = make("Zoom &Out", lambda: canvases.canvas.zoom(-2), "Ctrl+-", "minus")
        self.fit = make("Fi&t", lambda: canvases.canvas.fit(), "Ctrl+0", "fit-to-screen-outline")
        self.lay_out = make(
            "Lay Out &Again", document.layout.lay_out_again, when=lambda: document.opened
        )
        self.stored = make(
            "Use the File's &Positions",
            document.layout.use_stored_positions,
            when=lambda: document.opened and document.opened.graph.positions is not None,
        )
        self.focus = toggle(
            "&Focus",
            focus.want,
            lambda: focus.wanted,
            "Ctrl+D",
            "target",
            when=lambda: not current.is_empty,
        )
        self.focus.setToolTip("Show the cluster and its neighbours with a layout of their own")
        self.auto_focus = toggle(
            "Focus on &Small Clusters", focus.set_automatic, lambda: focus.automatic
        )
        self.labels = toggle(
            "&Labels", look.show_labels, lambda: look.labels, "Ctrl+L", "label-outline"
        )
        self.outlines = toggle("O&utlines", look.show_outlines, lambda: look.outlines)
        self.map_unasked = toggle(
            "&Map in the Background", look.map_unasked, lambda: look.maps_unasked
        )
        self.by_degree = toggle(
            "Size by &Degree", look.size_by_degree, lambda: look.by_degree and look.sized_by is None
        )
        self.isolated = toggle(
            "Nodes &Without Edges",
            document.layout.show_isolated,
            lambda: document.layout.shows_isolated,
            when=lambda: document.layout.isolated_count,
        )
        self.directed = toggle(
            "Di&rected Edges",
            motifs.say_directed,
            lambda: motifs.is_directed,
            when=lambda: motifs.takes_arrows,
        )
        self.lasso = toggle("&Lasso", look.use_lasso, lambda: look.lasso, "Ctrl+Shift+L", "lasso")
        self.lasso.setToolTip(
            "Lasso: drag round nodes to select them. Ctrl+drag does so at any time"
        )
        self.refresh_on(
            document.graph_opened,
            current.cluster_changed,
            focus.wanted_changed,
            document.layout.changed,
            look.style_changed,
            motifs.kind_changed,
        )
