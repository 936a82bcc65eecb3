"""Clique counts, islands and bounds against enumeration, and seeded queries at higher orders."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens
import reference
from internals import motif_index
from motiflens import InputError, cluster, from_edges, from_networkx
from motiflens.graph._graph import view_of
from motiflens.motifs._bounds import bound_volumes, fewest_cliques, most_cliques
from motiflens.motifs._census import CliqueCensus
from motiflens.motifs._counter import CliqueCounters
from motiflens.motifs._registry import clique_of_order
from motiflens.runtime._streams import finish


def hubs():
    source = nx.powerlaw_cluster_graph(200, 5, 0.8, seed=1)
    source.add_edges_from((hub, v) for hub in (7, 100, 199) for v in source if v != hub and v % 7)
    return source


def check_counts(source, order):
    graph, motifs = from_networkx(source), reference.cliques(source, order)
    volumes = [sum(node in motif for motif in motifs) for node in source]
    index = motif_index(graph, order)
    finish(index.fill())
    weights = reference.weights(source, order)
    arcs = np.arange(2 * graph.edge_count)
    assert index.weights(arcs).tolist() == [
        weights[u, v] for u in source for v in sorted(source[u])
    ]
    assert index.known_volumes().tolist() == volumes
    found = [set(map(int, island)) for island in motiflens.islands(graph, order)]
    assert found == reference.islands(motifs)
    if order > 3:
        nodes = np.arange(len(source), dtype=np.int32)
        census = CliqueCensus(
            finish(view_of(graph).cached(CliqueCounters).new(order, nodes)), nodes
        )
        finish(census.count_touching(nodes[1::3]))
        assert census.volumes[1::3].tolist() == volumes[1::3]
        finish(census.count_rest())
        assert (census.cliques, census.volumes.tolist()) == (len(motifs), volumes)


@given(reference.graphs(most=18), st.integers(2, 8))
def test_counts_weights_and_islands_match_enumeration(source, order):
    check_counts(source, order)


@pytest.mark.parametrize("order", [4, 5, 7])
def test_counts_at_hubs_that_are_searched_in_pieces(order):
    check_counts(hubs(), order)


def test_counts_in_neighbourhoods_of_several_words():
    check_counts(nx.gnp_random_graph(150, 0.42, seed=1), 5)


def test_memory_does_not_grow_with_the_square_of_a_hubs_degree():
    rim = 30_000
    edges = [(hub, v) for hub in "ab" for v in range(rim)] + [("a", "b")]
    graph = from_edges(edges + [(v, v + 1) for v in range(rim - 1)])
    assert cluster(graph, "a", order=4).at(1).volume == rim - 1
    search = finish(view_of(graph).cached(CliqueCounters).new(4)).tree
    assert sum(array.nbytes for array in search) < 200_000


@given(reference.graphs(most=18), st.integers(2, 8))
def test_bounds_hold_at_every_node_and_edge(source, order):
    bounds = finish(bound_volumes(view_of(from_networkx(source)), clique_of_order(order)))
    motifs, slack = reference.cliques(source, order), 1e-9
    for node in source:
        count = sum(node in motif for motif in motifs)
        assert bounds.fewest[node] * (1 - slack) <= count <= bounds.most[node] * (1 + slack)
    for u, v in source.edges if order > 2 else ():
        for side in (set(source), set(range(0, len(source), 2))):
            common = source.subgraph(side & set(source[u]) & set(source[v]))
            count, edges = len(reference.cliques(common, order - 2)), common.number_of_edges()
            most = most_cliques(
                bounds.colouring, np.array(list(common), np.int32), edges, order - 2
            )
            assert fewest_cliques(len(common), edges, order - 2) * (1 - slack) <= count
            assert count <= most * (1 + slack)


def test_bounds_meet_on_a_clique_and_a_square_holds_none():
    bounds = finish(bound_volumes(view_of(from_networkx(nx.complete_graph(9))), clique_of_order(5)))
    assert (bounds.fewest[0], bounds.most[0]) == pytest.approx((70, 70))
    assert fewest_cliques(4, 4, 3) == fewest_cliques(4, 4, 4) == 0


@given(reference.graphs(most=16), st.integers(4, 6), st.data())
def test_seeded_queries_are_exact_at_the_highest_order_that_a_seed_has(source, order, data):
    seed = data.draw(st.sampled_from(list(source)))
    found = cluster(from_networkx(source), seed, order=order)
    largest = max(len(clique) for clique in nx.find_cliques(source, [seed]))
    assert found.order == (min(order, largest) if largest > 1 else order)
    assert bool(found.notes) == (largest < order)
    motifs = reference.cliques(source, found.order)
    for point in map(found.at, found.curve.sizes):
        expected = reference.measures(motifs, point.members)
        assert (point.cut, point.volume, point.conductance) == expected


@pytest.mark.parametrize("order", [4, 6])
def test_a_query_through_hubs_is_exact_also_after_a_cancelled_one(order, monkeypatch):
    source = hubs()
    graph, motifs = from_networkx(source), reference.cliques(source, order)
    monkeypatch.setattr("motiflens.motifs._census.SLICE", 300)
    cancelled = motiflens.stream_cluster(graph, 100, order=order)
    assert [next(cancelled).members for _ in range(5)] == [["100"]] * 5
    cancelled.close()
    found = cluster(graph, 3, order=order)
    for point in map(found.at, found.curve.sizes[::9]):
        expected = reference.measures(motifs, point.members)
        assert (point.cut, point.volume, point.conductance) == expected


def test_a_query_counts_only_the_rows_near_it():
    graph = from_networkx(nx.ring_of_cliques(3000, 6))
    found = cluster(graph, 9002, order=5)
    assert (found.method, sorted(map(int, found.members))) == ("mappr", list(range(9000, 9006)))
    assert (motif_index(graph, 5).known_volumes() >= 0).sum() < 300


def test_a_query_at_a_missing_order_names_the_largest():
    found = cluster(from_networkx(nx.karate_club_graph()), 0, order=7)
    assert found.order == 5
    assert "The largest order it has is 5" in found.notes[0]


def test_a_query_refuses_overflow():
    with pytest.raises(InputError, match="too many 8-cliques"):
        cluster(from_networkx(nx.complete_graph(700)), 0, order=8)
