"""Seeded queries through the public interface."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens
import reference
from internals import motif_index
from motiflens import InputError, cluster, from_networkx, stream_cluster

METHODS = ["blend", "tglc", "mappr", "nibble"]
CLUSTERED = nx.powerlaw_cluster_graph(3000, 6, 0.6, seed=1)


def outcome(result):
    return result.members, result.scores.tolist(), result.conductance, len(result.alternatives)


@given(
    reference.graphs(),
    st.data(),
    st.sampled_from([*METHODS, "walkers"]),
    st.sampled_from(["auto", "first", "lowest"]),
    st.booleans(),
)
def test_every_reported_cut_and_volume_matches_enumeration(source, data, method, cut, tighten):
    seeds = data.draw(st.lists(st.sampled_from(list(source)), min_size=1, max_size=3, unique=True))
    options = {"method": method, "cut": cut, "tighten": tighten}
    for snapshot in stream_cluster(from_networkx(source), seeds, **options):
        motifs = reference.cliques(source, snapshot.order)
        assert sorted(map(int, snapshot.seeds)) == sorted(seeds)
        for size in snapshot.curve.sizes[len(seeds) - 1 :]:
            point = snapshot.at(size)
            expected = reference.measures(motifs, point.members)
            assert len(set(point.members)) == size
            assert (point.cut, point.volume) == expected[:2]
            assert point.provisional or point.conductance == expected[2]
    assert snapshot.final
    assert not snapshot.at(snapshot.curve.sizes[-1]).provisional


@given(reference.graphs(most=30))
def test_the_index_matches_enumeration_in_any_order_of_filling(source):
    graph = from_networkx(source)
    cluster(graph, len(source) - 1)
    assert motiflens.count_triangles(graph) == len(reference.cliques(source, 3))
    weights = reference.weights(source, 3)
    expected = [weights[u, v] for u in source for v in sorted(source[u])]
    assert motif_index(graph, 3).rows.weights.tolist() == expected


def test_rows_at_hubs_match_networkx():
    graph = from_networkx(CLUSTERED)
    motiflens.count_triangles(graph)
    counts = nx.triangles(CLUSTERED)
    assert (motif_index(graph, 3).rows.volumes - 1).tolist() == [counts[u] for u in CLUSTERED]


@pytest.mark.parametrize("method", METHODS)
def test_planted_communities_are_recovered(method):
    source = nx.planted_partition_graph(10, 30, 0.5, 0.004, seed=3)
    graph = from_networkx(source)
    for seed in range(0, 300, 37):
        found = set(map(int, cluster(graph, seed, method=method).members))
        assert len(found ^ source.graph["partition"][seed // 30]) <= 2


def test_the_cut_rules_differ_as_documented():
    source = nx.disjoint_union_all(map(nx.complete_graph, (6, 12, 30)))
    source.add_edges_from([(4, 6), (4, 7), (5, 6), (5, 7), (17, 18), (17, 19)])
    graph = from_networkx(source)
    first, lowest = cluster(graph, 0, cut="first"), cluster(graph, 0, cut="lowest")
    assert set(map(int, first.members)) == set(range(6))
    assert set(map(int, lowest.members)) == set(range(18))
    assert lowest.conductance == np.nanmin(lowest.curve.conductances)
    assert 18 in [other.size for other in first.alternatives]
    assert 6 in [other.size for other in lowest.alternatives]


def test_a_graph_that_is_one_clique_is_one_cluster():
    result = cluster(from_networkx(nx.complete_graph(6)), 0)
    assert (result.size, result.cut, result.conductance) == (6, 0, None)


@pytest.mark.parametrize("method", METHODS)
def test_results_do_not_depend_on_the_index_or_on_slicing(method, monkeypatch):
    cold = outcome(cluster(from_networkx(CLUSTERED), 700, method=method))
    warm = from_networkx(CLUSTERED)
    motiflens.count_triangles(warm)
    next(stream_cluster(warm, 5))  # abandoned, and its workspace reused
    assert outcome(cluster(warm, 700, method=method)) == cold
    for module in ("local.methods._tglc", "local.methods._push", "motifs._pairwise"):
        monkeypatch.setattr(f"motiflens.{module}.SLICE", 997)
    snapshots = list(stream_cluster(from_networkx(CLUSTERED), 700, method=method))
    assert len(snapshots) > 10
    assert {snapshot.members[0] for snapshot in snapshots} == {"700"}
    assert outcome(snapshots[-1]) == cold


def test_the_random_seed_changes_the_walks():
    graph = from_networkx(CLUSTERED)
    assert outcome(cluster(graph, 700, method="tglc", random_seed=1)) != outcome(
        cluster(graph, 700, method="tglc")
    )


def test_threads_share_a_graph():
    alone, shared = from_networkx(CLUSTERED), from_networkx(CLUSTERED)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda seed: outcome(cluster(shared, seed)), range(40)))
    assert together == [outcome(cluster(alone, seed)) for seed in range(40)]


@pytest.mark.parametrize("method", METHODS)
def test_rounds_improve_and_only_the_last_is_final(method):
    snapshots = list(stream_cluster(from_networkx(CLUSTERED), 700, method=method))
    epsilons = list(dict.fromkeys(one.epsilon for one in snapshots if one.epsilon))
    assert len(epsilons) >= 3
    assert epsilons == sorted(epsilons, reverse=True)
    assert [one.final for one in snapshots] == [False] * (len(snapshots) - 1) + [True]


def test_a_query_costs_what_it_touches():
    graph = from_networkx(nx.connected_caveman_graph(20_000, 5))
    cluster(graph, 50_002)
    tracemalloc.start()
    result = cluster(graph, 70_002)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < graph.node_count  # bytes: not even one flag a node was allocated
    assert not result.provisional
    assert np.count_nonzero(motif_index(graph, 3).rows.volumes) < 1000


def test_a_cut_is_provisional_until_the_smaller_side_is_known():
    source = nx.karate_club_graph()
    early = next(stream_cluster(from_networkx(source), 0))
    whole = early.at(early.curve.sizes[-1] - 2)
    assert whole.provisional
    assert not early.at(2).provisional
    assert whole.conductance <= reference.measures(reference.cliques(source, 3), whole.members)[2]


@pytest.mark.parametrize("method", ["tglc", "mappr"])
def test_a_seed_in_no_triangle_follows_edges(method):
    source = nx.ring_of_cliques(8, 6)
    source.add_edge(48, 3)
    result = cluster(from_networkx(source), 48, method=method)
    assert set(map(int, result.members)) == {48, *range(6)}
    assert result.order == 2
    assert result.notes == ('Node "48" is in no triangle, so this cluster follows edges instead.',)


def test_an_isolated_seed_is_a_cluster_of_one_with_a_note():
    result = cluster(motiflens.from_edges([("a", "b")], nodes=["lone"]), "lone")
    assert (result.members, result.conductance, result.final) == (["lone"], None, True)
    assert "has no edges" in result.notes[0]


def test_push_gets_past_a_hub_seed():
    result = cluster(from_networkx(nx.star_graph(3000)), 0, method="nibble", epsilon=0.01)
    assert len(result.curve.sizes) == 3001
    assert result.epsilon < 0.01


@pytest.mark.parametrize(
    ("typed", "meant"), [("valjean", "Valjean"), ("Cozette", "Cosette"), ("Enjo", "Enjolras")]
)
def test_an_unknown_id_suggests_near_matches(typed, meant):
    with pytest.raises(motiflens.UnknownNodeError, match=f'Did you mean "{meant}"') as error:
        cluster(from_networkx(nx.les_miserables_graph()), typed)
    assert error.value.suggestions[0] == meant


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"alpha": 0}, "alpha"),
        ({"alpha": 1}, "alpha"),
        ({"alpha": float("nan")}, "alpha"),
        ({"epsilon": -1}, "epsilon"),
        ({"epsilon": 1e-200}, "epsilon"),
        ({"delta": 2}, "delta"),
        ({"order": 1}, "order"),
        ({"order": 2, "method": "tglc"}, "on triangles only"),
        ({"method": "louvain"}, "method"),
        ({"cut": "best"}, "cut"),
        ({"random_seed": -1}, "random seed"),
        ({"seeds": []}, "at least one seed"),
    ],
)
def test_bad_parameters_are_refused_before_any_work(options, cause):
    with pytest.raises(InputError, match=cause):
        stream_cluster(from_networkx(nx.karate_club_graph()), **{"seeds": 0, **options})


def test_snapshots_are_immutable():
    stream = stream_cluster(from_networkx(CLUSTERED), 700)
    (first,) = islice(stream, 1)
    before = outcome(first)
    list(stream)
    assert outcome(first) == before
    with pytest.raises(ValueError, match="read-only"):
        first.scores[0] = 0


def test_mean_f1_on_dblp(data):
    graph = motiflens.read(data / "graphs/com-dblp.ungraph.txt.gz")
    seeds = (data / "queries/dblp.seeds").read_text().split()
    truths = [set(line.split()) for line in (data / "queries/dblp.truth").read_text().splitlines()]
    found = [set(cluster(graph, seed).members) for seed in seeds]
    scores = [2 * len(a & b) / (len(a) + len(b)) for a, b in zip(found, truths, strict=True)]
    assert np.mean(scores) >= 0.69
    assert motiflens.count_triangles(graph) == 2_224_385
