import igraph
import networkx as nx
import pytest
from hypothesis import given

import motiflens
import reference


@given(reference.graphs())
def test_all_libraries_give_the_same_graph(source):
    for graph in (
        motiflens.from_networkx(source),
        motiflens.from_igraph(igraph.Graph(len(source), list(source.edges))),
        motiflens.from_scipy(nx.to_scipy_sparse_array(source)),
        motiflens.from_edges(source.edges, nodes=source),
    ):
        assert graph.ids() == [str(u) for u in source]
        assert [graph.neighbours(u) for u in source] == [
            list(map(str, sorted(source[u]))) for u in source
        ]
        assert graph.notes == ()


def test_names_attributes_and_direction():
    source = igraph.Graph([(0, 1), (1, 0)], directed=True)
    source.vs["name"], source.vs["age"] = ["b", "a"], [3, None]
    graph = motiflens.from_igraph(source)
    assert (graph.ids(), graph.attribute("age"), graph.edge_count) == (["b", "a"], ["3", None], 1)
    assert "direction" in graph.notes[0]


def test_ids_that_collide_as_text_are_refused():
    with pytest.raises(motiflens.InputError, match='Two nodes have the id "1"'):
        motiflens.from_networkx(nx.Graph([(1, "1")]))
