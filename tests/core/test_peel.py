"""Peeling, against residents, cuts and volumes recomputed from their definitions."""

import sys
from itertools import combinations, islice
from math import comb

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import sparse

import motiflens
import reference
from exactness import check_cluster, check_steps, resident
from motiflens import InputError, from_edges, from_networkx, peel, stream_peel

METHODS = ["psmc", "psmc+", "psmc-c", "spectral"]
ORDERS = st.integers(2, 5)
MISERABLES = nx.convert_node_labels_to_integers(nx.les_miserables_graph())


@given(reference.graphs(), ORDERS, st.sampled_from(["largest", "all"]))
def test_every_step_follows_the_definition(source, order, scope):
    motifs = reference.cliques(source, order)
    assume(motifs)
    *_, peeling = stream_peel(from_networkx(source), order=order, scope=scope, starts=1)
    islands = reference.islands(motifs)
    assert set(map(int, peeling.peeled)) == (
        islands[0] if scope == "largest" else set().union(*islands)
    )
    check_steps(motifs, peeling)
    assert peeling.cluster.conductance == np.nanmin(peeling.conductances)


@pytest.mark.parametrize("order", [4, 5, 6])
def test_every_step_at_hubs_that_are_searched_in_pieces(order):
    source = nx.powerlaw_cluster_graph(170, 4, 0.9, seed=order)
    source.add_edges_from((hub, v) for hub in (3, 90, 169) for v in source if v != hub and v % 9)
    assert source.degree[90] > 128
    *_, peeling = stream_peel(from_networkx(source), order=order, starts=1)
    motifs, remaining = reference.cliques(source, order), set(map(int, peeling.peeled))
    for node, score in zip(map(int, peeling.peeled), peeling._trace.scores, strict=True):
        assert score == float(resident(motifs, remaining, node))
        remaining.remove(node)
    check_cluster(motifs, peeling.cluster)
    check_cluster(motifs, peeling.at(len(peeling.peeled) // 2))


@given(reference.graphs(), ORDERS)
def test_further_starts_are_true_peels_and_never_worse(source, order):
    motifs, graph = reference.cliques(source, order), from_networkx(source)
    assume(motifs)
    *_, peeling = stream_peel(graph, order=order)
    check_steps(motifs, peeling, any_start=True)
    assert peeling.cluster.conductance <= peel(graph, order=order, starts=1).conductance


def test_further_starts_escape_the_counterexample_to_the_papers_guarantee():
    graph = from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)])
    assert peel(graph, starts=1).conductance == 1
    assert peel(graph).conductance == 2 / 3


@given(reference.graphs(most=18), st.integers(2, 6), st.sampled_from(METHODS), st.data())
def test_every_method_reports_exact_values_at_any_point(source, order, method, data):
    motifs = reference.cliques(source, order)
    assume(motifs)
    *_, peeling = stream_peel(from_networkx(source), order=order, method=method)
    assert peeling.estimated == (order > 3 and method in ("psmc+", "spectral"))
    check_cluster(motifs, peeling.cluster)
    steps = data.draw(st.integers(1, len(peeling.peeled) - 1))
    found = peeling.at(steps)
    check_cluster(motifs, found)
    assert peeling.estimated or found.conductance == peeling.conductances[steps - 1]
    for size in found._sweep.sizes:
        check_cluster(motifs, found.at(size))


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_each_round_of_the_core_method_is_a_true_peel_of_its_core(order):
    source = nx.relaxed_caveman_graph(12, 8, 0.12, seed=2)
    source.remove_edges_from(nx.selfloop_edges(source))
    snapshots = stream_peel(from_networkx(source), order=order, method="psmc-c", scope="all")
    rounds = {id(one._trace): one for one in list(snapshots) if one.best is not None}
    assert any(one._trace.skipped for one in rounds.values())
    for peeling in rounds.values():
        check_steps(reference.cliques(source, order), peeling)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_spectral_sweeps_the_second_eigenvector(order):
    *_, peeling = stream_peel(from_networkx(MISERABLES), order=order, method="spectral")
    nodes = [int(node) for node in peeling.peeled]
    weights = reference.weights(MISERABLES, order)[np.ix_(nodes, nodes)]
    roots = np.sqrt(weights.sum(axis=1))
    vector = np.linalg.eigh(weights / np.outer(roots, roots))[1][:, -2]
    assert abs(vector @ (peeling._trace.scores * roots)) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_two_cliques_that_overlap_a_little_are_parted(method, order):
    edges = [*combinations(range(12), 2), *combinations(range(11, 30), 2)]
    found = peel(from_edges(edges), order=order, method=method)
    assert set(map(int, found.members)) == set(range(11))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", [3, 5])
def test_results_do_not_depend_on_slicing_and_every_snapshot_is_valid(method, order, monkeypatch):
    source, motifs = MISERABLES, reference.cliques(MISERABLES, order)
    options = {"order": order, "method": method, "starts": 3 if method == "psmc" else None}
    whole = peel(from_networkx(source), **options)
    for name, module in sys.modules.items():
        if name.startswith("motiflens.") and hasattr(module, "SLICE"):
            monkeypatch.setattr(module, "SLICE", 150)
    snapshots = list(stream_peel(from_networkx(source), **options))
    assert len(snapshots) > 20
    assert snapshots[-1].cluster.members == whole.members
    assert [one.final for one in snapshots] == [False] * (len(snapshots) - 1) + [True]
    for snapshot in snapshots[::3]:
        if snapshot.cluster is not None:
            check_cluster(motifs, snapshot.cluster)


def test_progress_and_cancel_inside_one_heavy_node():
    graph = from_networkx(nx.gnp_random_graph(260, 0.9, seed=1))
    counting = (one for one in stream_peel(graph, order=8) if one._activity.startswith("Counting"))
    shares = [one.progress for one in islice(counting, 40)]
    assert shares == sorted(shares)
    assert 0 < shares[-1] - shares[0] < 0.15 / 260
    assert len(set(shares)) > 30


def test_scopes():
    blocks = [range(5), range(4, 10), range(20, 24), range(23, 27), range(30, 34)]
    graph = from_edges([*(e for block in blocks for e in combinations(block, 2)), (9, 20), (9, 40)])
    assert [len(island) for island in motiflens.islands(graph, 4)] == [10, 7, 4]
    assert "largest of 3 islands (10 nodes)" in peel(graph, order=4).notes[0]
    assert set(peel(graph, order=4).members) == set("0123")
    assert set(peel(graph, order=4, around=25).members) < set(map(str, range(20, 27)))
    assert peel(graph, order=4, scope="all").conductance == 0
    with pytest.raises(InputError, match='Node "40" is in no triangle'):
        peel(graph, around=40)


@pytest.mark.parametrize("method", METHODS)
def test_splitting_again_measures_within_the_part(method):
    graph = from_networkx(MISERABLES)
    rest = set(graph.ids()) - set(peel(graph, order=4).members)
    found = peel(graph, order=4, method=method, within=rest)
    check_cluster(reference.cliques(MISERABLES.subgraph(map(int, rest)), 4), found)
    assert f"within the {len(rest)} nodes" in found.notes[0]


@pytest.mark.parametrize(
    ("edges", "order", "message"),
    [
        (nx.karate_club_graph().edges, 7, r"no 7-cliques. The largest order it has is 5 \("),
        (nx.cycle_graph(4).edges, 3, "no triangles. The largest order it has is 2"),
        (nx.cycle_graph(3).edges, 8, "no 8-cliques. The largest order it has is 3"),
        ([(1, 1)], 4, "has no edges"),
    ],
)
def test_a_missing_order_names_the_largest(edges, order, message):
    with pytest.raises(InputError, match=message):
        peel(from_edges(edges), order=order)


def test_counts_near_the_limit_are_exact_and_overflow_is_refused():
    def clique(size):
        return motiflens.from_scipy(sparse.csr_array(1 - np.eye(size)))

    found = peel(clique(300), order=8, starts=1)
    assert (found.size, found.volume) == (150, 150 * comb(299, 7))
    assert found.cut == comb(300, 8) - 2 * comb(150, 8)
    large = clique(700)
    for method in METHODS:
        with pytest.raises(InputError, match="too many 8-cliques to count exactly"):
            peel(large, order=8, method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 9}, "from 2 .edges. to 8, not 9"),
        ({"order": 2.5}, "whole number"),
        ({"method": "tglc"}, "one of psmc, psmc\\+"),
        ({"scope": "mine"}, "one of largest, all"),
        ({"starts": 0}, "from 1 up"),
        ({"starts": 2, "method": "spectral"}, "Only psmc"),
        ({"around": 1, "scope": "all"}, "not both"),
        ({"within": [1, "x"]}, 'No node has the id "x"'),
        ({"within": "12"}, "a list of node ids"),
    ],
)
def test_bad_parameters_get_a_message(options, message):
    with pytest.raises(InputError, match=message):
        stream_peel(from_networkx(MISERABLES), **options)


@pytest.mark.parametrize(
    ("order", "size", "conductance"), [(3, 18, 8.2e-4), (4, 41, 3.3e-5), (5, 36, 1.2e-6)]
)
def test_the_first_pass_on_dblp_matches_other_implementations(dblp, order, size, conductance):
    found = peel(dblp, order=order, starts=1)
    assert (found.size, float(f"{found.conductance:.1e}")) == (size, conductance)


@pytest.fixture(scope="module")
def dblp(data):
    return motiflens.read(data / "graphs" / "com-dblp.ungraph.txt.gz")
