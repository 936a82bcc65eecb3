"""The graph that programs hold: the public face of a view."""

from motiflens.graph._view import View
from motiflens.runtime import Floats, counted, frozen


class Graph:
    """An immutable, simple, undirected graph with the user's ids and node attributes."""

    def __init__(self, view: View) -> None:
        self._view = view

    @property
    def node_count(self) -> int:
        return self._view.node_count

    @property
    def edge_count(self) -> int:
        return self._view.edge_count

    @property
    def notes(self) -> tuple[str, ...]:
        """What was merged, dropped, ignored or guessed when the graph was made."""
        return self._view.dataset.notes

    @property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(self._view.nodes.attributes)

    @property
    def edge_columns(self) -> tuple[str, ...]:
        """What else the edges came with. `balls` can take one as weights, or as times."""
        edges = self._view.dataset.edge_list
        return () if edges is None else tuple(edges.data.columns)

    @property
    def positions(self) -> Floats | None:
        """Those that came with the graph, if every node has one: rows (x, y), y downwards."""
        positions = self._view.nodes.positions
        return None if positions is None else frozen(positions[self._view.listing])

    def ids(self) -> list[str]:
        """Every node's id, in the order that all per-node results follow."""
        return self._view.nodes.ids[self._view.listing].to_list()

    def attribute(self, name: str) -> list[str | None]:
        """Every node's value of an attribute, as text; None where it has none."""
        return self._view.nodes.column(name).text[self._view.listing].to_list()

    def neighbours(self, node_id: str | int) -> list[str]:
        view = self._view
        return view.listed_ids(view.adjacency.around(view.nodes.index(str(node_id))))

    def __repr__(self) -> str:
        return f"<Graph of {counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}>"


def view_of(graph: Graph) -> View:
    """The view behind a graph, which is what the methods take."""
    if not isinstance(graph, Graph):
        raise TypeError(
            f"Expected a MotifLens graph, not {type(graph).__name__}. Make one with read, "
            "from_edges, from_networkx, from_igraph or from_scipy."
        )
    return graph._view
