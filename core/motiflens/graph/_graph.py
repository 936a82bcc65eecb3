"""`Graph`, the public wrapper of a `View`."""

from __future__ import annotations

from typing import Any

from motiflens.graph.views._export import as_igraph, as_networkx, edge_frame, node_frame
from motiflens.graph.views._view import View
from motiflens.runtime import Floats, counted, frozen, one_of, pl


class Graph:
    """An immutable, simple, undirected graph with the user's ids and node attributes.

    Get one from `read`, `from_edges`, `from_networkx`, `from_igraph` or `from_scipy`. It also
    remembers its edges' direction and columns. Threads may share it, and it can be pickled.
    """

    def __init__(self, view: View) -> None:
        self._view = view

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return self._view.present_count

    @property
    def edge_count(self) -> int:
        """The number of edges, without loops, repeats or direction."""
        return self._view.edge_count

    @property
    def notes(self) -> tuple[str, ...]:
        """What was merged, dropped, ignored or guessed when the graph was made."""
        return self._view.dataset.notes + self._view.subgraph.notes

    @property
    def attribute_names(self) -> tuple[str, ...]:
        """The names of the nodes' attributes."""
        return tuple(self._view.nodes.attributes)

    @property
    def edge_columns(self) -> tuple[str, ...]:
        """The names of the edges' columns. Any can filter, and one of numbers can weigh."""
        edges = self._view.dataset.edge_list
        return () if edges is None else tuple(edges.data.columns)

    @property
    def positions(self) -> Floats | None:
        """The positions that came with the graph: rows (x, y), y downwards.

        None if any node lacks one.
        """
        positions = self._view.nodes.positions
        return None if positions is None else frozen(positions[self._view.listing])

    def ids(self) -> list[str]:
        """List the nodes.

        Returns:
            Every node's id, in the order that all per-node results follow.

        Example:
            >>> motiflens.from_edges([("b", "a"), ("a", 7)]).ids()
            ['b', 'a', '7']
        """
        return self._view.nodes.ids[self._view.listing].to_list()

    def attribute(self, name: str) -> list[str | None]:
        """Get an attribute as the text that was given. `to_frame` gives it typed.

        Args:
            name: One of `attribute_names`.

        Returns:
            Every node's value, in the order of `ids`; None where it has none.

        Example:
            >>> communities = motiflens.lfr("LFR-1").attribute("community")
            >>> len(communities), communities[0][0]
            (1000, 'C')
        """
        return self._view.nodes.column(name).text[self._view.listing].to_list()

    def neighbours(self, node_id: str | int) -> list[str]:
        """List the nodes that share an edge with one.

        Args:
            node_id: Its id or, if that is unique, its label.

        Returns:
            Their ids, in the order of `ids`.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> graph.neighbours(3)
            ['1', '2', '4']
        """
        view = self._view
        return view.listed_ids(view.adjacency.around(view.node(node_id)))

    def to_frame(self, of: str = "edges") -> pl.DataFrame:
        """Make a polars table of the edges or of the nodes.

        Args:
            of: "edges" or "nodes".

        Returns:
            `source`, `target` and the edges' columns; or `node` and the attributes. Numbers and
            times have their own types.

        Example:
            >>> graph = motiflens.from_edges([("a", "b")], columns={"weight": ["0.5"]})
            >>> graph.to_frame().rows()
            [('a', 'b', 0.5)]
        """
        if one_of("table", of, ("edges", "nodes")) == "edges":
            return edge_frame(self._view)
        return node_frame(self._view, self._view.listed_nodes())

    def to_networkx(self, *, simple: bool = False) -> Any:
        """Convert it for networkx, which must be installed.

        Args:
            simple: If true, it has just the undirected edges that the methods see. Otherwise edges
                that came with columns or a direction keep them, and their repeats.

        Returns:
            A networkx graph whose nodes are the ids, with their attributes. It is directed if the
            source said so, and a multigraph if edges repeat.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> graph.to_networkx().degree("3")
            3
        """
        return as_networkx(self._view, self._view.listed_nodes(), self.to_frame("nodes"), simple)

    def to_igraph(self, *, simple: bool = False) -> Any:
        """Convert it for igraph.

        Args:
            simple: If true, it has just the undirected edges that the methods see. Otherwise edges
                that came with columns or a direction keep them, and their repeats.

        Returns:
            An igraph graph in the order of `ids`, which are its vertex attribute "name".

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> graph.to_igraph().degree("3")
            3
        """
        return as_igraph(self._view, self._view.listed_nodes(), self.to_frame("nodes"), simple)

    def __repr__(self) -> str:
        counts = f"{counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}"
        return (
            f"<Graph of {counts}{f' ({self._view.description})' if self._view.description else ''}>"
        )


def view_of(graph: Graph) -> View:
    """The view behind a graph, which is what the methods take."""
    if not isinstance(graph, Graph):
        raise TypeError(
            f"Expected a MotifLens graph, not {type(graph).__name__}. Make one with read, "
            "from_edges, from_networkx, from_igraph or from_scipy."
        )
    return graph._view
