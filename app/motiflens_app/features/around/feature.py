"""Puts "Around a node" together. Its query is a shared model, because other features use it too."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from motiflens_app.document.asking.questions import Question
from motiflens_app.document.opened.document import Document
from motiflens_app.features.around.panel import AroundPanel
from motiflens_app.features.around.rounds import RoundsPanel
from motiflens_app.features.around.search import NodeSearch
from motiflens_app.features.around.search_box import SearchBox
from motiflens_app.features.base import Feature, NodeMenuEntry, SharedModels
from motiflens_app.widgets.actions import ActionSet

if TYPE_CHECKING:
    from motiflens_app.features.around.plot import SweepPlot


class AroundNode(Question):
    """The question in which a click makes a node the seed."""

    key = "around"
    title = "Around a node"
    menu_title = "Around a &Node"
    tooltip = "What group is this node in?"
    large_graph_hint = "Search for a node to see its cluster."
    uses_motif = True


class AroundActions(ActionSet):
    """The action that leads to the search box."""

    def __init__(self, document: Document, find: Callable[[], None]) -> None:
        super().__init__(document)
        self.find = self.action("&Find a Node", find, "Ctrl+F", when=lambda: document.opened)
        self.refresh_on(document.graph_opened)


class AroundFeature(Feature):
    """The search box, the query's settings and the sweep curve."""

    manual_page = "around-a-node"

    def __init__(self, shared: SharedModels) -> None:
        super().__init__(shared)
        self._questions, self._current, self._query = shared.questions, shared.current, shared.query
        document = shared.document
        self.question = AroundNode(shared.questions)
        search = SearchBox(
            NodeSearch(shared.jobs, document), document, shared.selection, shared.query
        )
        self.panel = AroundPanel(shared.query, search, RoundsPanel(shared.current))
        self.panels = [self.panel]
        self.actions = AroundActions(document, self._begin_search)
        self.edit_menu = [self.actions.find]
        search.done.connect(self.canvas_requested)

    @cached_property
    def page(self) -> SweepPlot:  # type: ignore[override]
        from motiflens_app.features.around.plot import SweepPlot

        return SweepPlot(self._current)

    def node_menu(self, node: int) -> list[NodeMenuEntry]:
        verb = "&Remove from" if node in self._current.seeds else "&Add to"
        return [
            NodeMenuEntry("&Find Its Cluster", partial(self._start_from, node, add=False)),
            NodeMenuEntry(f"{verb} the Seeds", partial(self._start_from, node, add=True)),
        ]

    def _start_from(self, node: int, *, add: bool) -> None:
        self.question.ask()
        self._questions.pick(node, add=add)

    def _begin_search(self) -> None:
        self.panels_requested.emit()
        self.question.ask()
        self.panel.search.begin()


FEATURE = AroundFeature
