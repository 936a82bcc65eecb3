"""Parts of a graph, and the order in which a converted graph's nodes came."""

import gc
import random
import weakref
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens as ml
import reference
from motiflens.graph._graph import view_of
from motiflens.local._query import run_query
from motiflens.local.methods._registry import query_settings
from motiflens.motifs._registry import MOTIFS
from motiflens.results._cluster import sweep_of
from motiflens.runtime._streams import last

MISERABLES = Path(__file__).parents[2] / "resources/samples/miserables.csv"


def test_a_cluster_of_a_part_is_described_in_the_whole_graph():
    graph = ml.read(MISERABLES)
    theirs = graph.to_networkx(simple=True)
    inner = ml.peel(graph, within=ml.peel(graph).members)
    details = ml.describe(inner)
    assert details.mean_clustering == pytest.approx(nx.average_clustering(theirs, inner.members))
    assert details.edge_conductance == pytest.approx(nx.conductance(theirs, inner.members))
    assert (round(details.mean_clustering, 3), round(details.edge_conductance, 3)) == (0.833, 0.667)


@given(reference.graphs(), st.data())
def test_a_part_answers_as_a_graph_of_its_own(source, data):
    chosen = data.draw(st.lists(st.sampled_from(list(source)), min_size=1, unique=True))
    own = source.subgraph(chosen)
    part = view_of(ml.from_networkx(source)).within(np.array(chosen))
    assert part.edge_count == own.number_of_edges()
    found = last(run_query(part, chosen[:1], query_settings(motif="edge")))
    assert set(found.members) == set(ml.cluster(ml.from_networkx(own), chosen[0], order=2).members)
    measured = found.cut, found.volume, found.conductance
    assert measured == reference.measures(reference.cliques(own, 2), found.members)


def test_a_part_keeps_its_edges_data():
    graph = ml.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], columns={"w": [2, 3, 5, 7]})
    part = view_of(graph).within(np.array([0, 1, 2, 3])).within(np.array([2, 1, 0]))
    assert part.whole == view_of(graph)
    assert ml.Graph(part).to_frame().rows() == [("0", "1", 2), ("1", "2", 3)]
    assert ml.balls(ml.Graph(part), weight="w").values("edges", 0).tolist() == [2, 5, 3]


def test_old_parts_give_up_their_indexes_and_still_answer():
    source = nx.ring_of_cliques(12, 5)
    graph, peelings, indexes = ml.from_networkx(source), [], []
    for size in range(20, 60, 5):
        *_, peeling = ml.stream_peel(graph, order=4, method="psmc+", within=range(size))
        peelings.append(peeling)
        indexes.append(weakref.ref(MOTIFS["clique4"].index(sweep_of(peeling.cluster).view)))
    assert [index() is not None for index in indexes] == [False] * 4 + [True] * 4
    found = peelings[0].at(2)
    cliques = reference.cliques(source.subgraph(range(20)), 4)
    assert (found.cut, found.volume, found.conductance) == reference.measures(
        cliques, found.members
    )


def test_a_graph_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        graph = ml.from_networkx(nx.karate_club_graph())
        ml.cluster(graph, 0, order=4, tighten=True)
        ml.peel(graph, within=range(20))
        view = weakref.ref(view_of(graph))
        del graph
        assert view() is None
    finally:
        gc.enable()


def shuffled(edges, seed):
    chance = random.Random(seed)
    return [chance.sample(edge, 2) for edge in chance.sample(edges, len(edges))]


@pytest.mark.parametrize(
    "convert",
    [
        ml.from_edges,
        lambda edges: ml.from_networkx(nx.Graph(edges)),
        lambda edges: ml.from_igraph(igraph.Graph.TupleList(edges)),
    ],
)
def test_the_order_of_the_rows_changes_only_the_order_of_the_ids(convert):
    as_read = ml.read(MISERABLES)
    edges = shuffled(as_read.to_frame().select("source", "target").rows(), 1)
    graph = convert(edges)
    assert graph.ids() == list(dict.fromkeys(node for edge in edges for node in edge))
    for seed in graph.ids():
        assert ml.cluster(graph, seed).members == ml.cluster(as_read, seed).members
    assert ml.peel(graph).members == ml.peel(as_read).members


def test_shuffled_email_rows_give_the_files_clusters(data):
    as_read = ml.read(data / "graphs/email-Eu-core.txt.gz")
    edges = shuffled(as_read.to_frame().rows(), 2)
    graph = ml.from_edges(edges, nodes=random.Random(3).sample(as_read.ids(), as_read.node_count))
    for seed in as_read.ids()[::25]:
        assert ml.cluster(graph, seed).members == ml.cluster(as_read, seed).members


def test_every_per_node_result_follows_the_ids(tmp_path):
    source = nx.Graph(shuffled(list(nx.karate_club_graph().edges), 4))
    nx.set_node_attributes(source, {u: {"x": u, "y": 2 * u, "kind": u % 3} for u in source})
    graph, ids = ml.from_networkx(source), [str(u) for u in source]
    assert graph.ids() == ids != sorted(ids, key=int)
    assert graph.attribute("x") == graph.to_frame("nodes")["node"].to_list() == ids
    assert graph.positions.tolist() == [[u, -2 * u] for u in source]
    assert graph.neighbours(0) == [str(u) for u in source if u in source[0]]
    assert ml.node_coefficients(graph) == pytest.approx(list(nx.clustering(source).values()))
    assert ml.triadic(graph, "kind").members("1") == [str(u) for u in source if u % 3 == 1]
    assert ml.islands(graph, 2) == [ids]

    balls, sizes = ml.balls(graph, radius=1), [1 + source.degree(u) for u in source]
    assert balls.values("size", 1).tolist() == balls.interval("size", 1)[0].tolist() == sizes
    rows = balls.to_frame().filter(radius=1)
    assert (rows["node"].to_list(), rows["size"].to_list()) == (ids, sizes)

    ordered = ml.from_edges(sorted(source.edges), nodes=range(34))
    assert ml.lay_out(graph).tolist() == ml.lay_out(ordered)[list(source)].tolist()
    ml.write_graph(graph, tmp_path / "g.graphml", positions=[[u, 0] for u in source])
    written = nx.read_graphml(tmp_path / "g.graphml")
    assert list(written.nodes(data="x")) == [(str(u), u) for u in source]
