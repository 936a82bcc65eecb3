"""Weighted edges and triangles, against enumeration."""

import pickle
import random
import re
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens as ml
import reference
from motiflens.graph._graph import view_of
from motiflens.io.project._file import ProjectFile, write_project
from motiflens.io.reading._read import project_of
from motiflens.local.methods._registry import query_settings
from motiflens.local.reach._workspace import WorkspacePool
from motiflens.motifs._registry import clique_of_order
from motiflens.peeling._methods import PEEL_METHODS
from motiflens.results._cluster import sweep_of
from motiflens.runtime._streams import finish, last

QUERIES = [
    {},
    {"method": "tglc"},
    {"method": "mappr"},
    {"method": "nibble"},
    {"method": "walkers"},
    {"method": "walkers", "order": 3},
    {"tighten": True, "cut": "lowest"},
    {"order": 2, "tighten": True},
]
PEELS = [{"order": order, "method": method} for order in (2, 3) for method in PEEL_METHODS]
CALLS = [
    *(partial(ml.cluster, seeds=5, **it) for it in QUERIES),
    *(partial(ml.peel, **it) for it in PEELS),
]
SOCIAL = nx.powerlaw_cluster_graph(300, 4, 0.7, seed=3)


def weighted(source, weigh):
    copy = source.copy()
    nx.set_edge_attributes(copy, {edge: weigh(*edge) for edge in copy.edges}, "weight")
    return copy


def converted(source):
    weights = [weight for *_, weight in source.edges(data="weight")]
    return ml.from_edges(source.edges, nodes=source, columns={"weight": weights})


@st.composite
def weighted_graphs(draw):
    chance, spread = random.Random(draw(st.integers(0, 999))), draw(st.sampled_from([1, 9]))
    return weighted(draw(reference.graphs()), lambda *_: 10 ** chance.uniform(-spread, 0))


def assert_exact(source, found):
    expected = reference.weighted_measures(source, found.order, found.members)
    assert (found.cut, found.volume) == pytest.approx(expected[:2], rel=1e-10, abs=0)
    if expected[2] is None:
        assert found.conductance is None
        return
    # The rest's volume is the total less the cluster's, so a far lighter rest has fewer digits.
    tolerance = 1e-10 + 1e-14 * expected[1] * expected[2] / (expected[0] or 1)
    assert found.conductance == pytest.approx(expected[2], rel=tolerance, abs=0)


@given(weighted_graphs(), st.sampled_from(QUERIES))
def test_every_cut_of_a_query_sums_the_intensities(source, options):
    found = ml.cluster(converted(source), 0, weight="weight", **options)
    assert (found.weight, type(found.cut), type(found.volume)) == ("weight", float, float)
    for size in found.curve.sizes:
        assert_exact(source, found.at(size))


@given(weighted_graphs(), st.sampled_from(PEELS))
def test_every_point_of_a_peel_sums_the_intensities(source, options):
    if not reference.cliques(source, options["order"]):
        return
    *_, peeling = ml.stream_peel(converted(source), weight="weight", scope="all", **options)
    assert not peeling.estimated
    for steps in np.flatnonzero(~np.isnan(peeling.conductances)) + 1:
        assert_exact(source, found := peeling.at(steps))
        assert found.conductance == pytest.approx(peeling.conductances[steps - 1], abs=1e-6)


@given(weighted_graphs(), st.sampled_from([2, 3]))
def test_a_peel_takes_the_lowest_weighted_resident(source, order):
    if not (cliques := reference.cliques(source, order)):
        return
    *_, peeling = ml.stream_peel(
        converted(source), weight="weight", scope="all", order=order, starts=1
    )
    remaining = set().union(*cliques)

    def resident(node):
        own = [(one, reference.intensity(source, one)) for one in cliques if node in one]
        gain = sum(
            weight * ((one <= remaining) - (one & remaining == {node})) for one, weight in own
        )
        return 1 + gain / sum(weight for _, weight in own)

    for node in map(int, peeling.peeled):
        assert resident(node) <= min(map(resident, remaining)) + 1e-9
        remaining.remove(node)


@pytest.mark.parametrize("call", CALLS)
def test_weights_of_one_change_nothing_and_nor_does_scaling(call):
    plain, ones = (
        call(ml.from_networkx(SOCIAL)),
        call(converted(weighted(SOCIAL, lambda *_: 1)), weight="weight"),
    )
    assert (ones.members, ones.cut, ones.volume) == (plain.members, plain.cut, plain.volume)

    small, large = (
        call(
            converted(weighted(SOCIAL, lambda u, v, by=by: by * (2 + (u * v) % 5))), weight="weight"
        )
        for by in (0.001, 7e5)
    )
    assert (large.members, large.conductance) == (small.members, small.conductance)
    assert large.volume == pytest.approx(7e8 * small.volume, rel=1e-11)


@pytest.mark.parametrize("call", [CALLS[at] for at in (2, 3, 4, 5, 7, 8, 12)])
def test_the_weighted_kernels_agree_with_the_counting_ones(call):
    """One heavy edge far away, so that the weights are not all alike."""
    source = weighted(nx.disjoint_union(SOCIAL, nx.path_graph(2)), lambda u, v: 1 + (u >= 300))
    plain, found = call(converted(source)), call(converted(source), weight="weight")
    assert (found.members, found.cut, found.volume) == (plain.members, plain.cut, plain.volume)


@pytest.mark.parametrize("call", CALLS)
def test_weights_find_groups_that_the_topology_hides(call):
    source = weighted(
        nx.complete_graph(24), lambda u, v: 1 if (u % 3 == 2) == (v % 3 == 2) else 0.002
    )
    assert set(map(int, call(converted(source), weight="weight").members)) == set(range(2, 24, 3))


@pytest.mark.parametrize(
    ("method", "order", "epsilon"),
    [("tglc", 3, 0.2), ("tglc", 3, 0.003), ("mappr", 3, 1e-9), ("mappr", 2, 1e-9)],
)
def test_walks_and_pushes_give_the_weighted_pagerank(method, order, epsilon):
    source = weighted(
        nx.gnp_random_graph(90, 0.8, seed=1), lambda u, v: 1 + 2 * ((u + v) % 4 == 0) + (v < 30)
    )
    view, motif = (
        view_of(ml.filter_graph(converted(source), weight="weight")),
        clique_of_order(order),
    )
    runs, total, trials = 150 if epsilon > 0.1 else 1, np.zeros(90), 0
    for seed in range(runs):
        chosen = query_settings(
            method=method, order=order, epsilon=epsilon, alpha=0.2, random_seed=seed
        )
        with view.cached(WorkspacePool).lend() as space:
            diffusion = chosen.method.diffusion(view, motif, space, np.int32([0]), chosen)
            while finish(diffusion.next_round()).progress < 1:
                pass
            total += space.state["settled"][:90] / space.state["settled"].sum()
            trials += space.state["trials"].sum()
    expected = reference.pagerank(
        reference.weights(source, order, True), [0], 0.2, lazy=method == "mappr"
    )
    assert np.abs(total / runs - expected).sum() < (0.03 if method == "tglc" else 1e-5)
    assert trials > 1000 or runs == 1


def test_the_layout_puts_heavy_edges_closer():
    source = weighted(nx.complete_graph(30), lambda u, v: 1 if u % 2 == v % 2 else 0.001)
    places = ml.lay_out(converted(source), weight="weight")
    lengths = {1: [], 0.001: []}
    for u, v, weight in source.edges(data="weight"):
        lengths[weight].append(np.linalg.norm(places[u] - places[v]))
    assert 2 * np.mean(lengths[1]) < np.mean(lengths[0.001])


def edge_weights(cells, **options):
    edges = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")]
    graph = ml.filter_graph(ml.from_edges(edges, columns={"w": cells}), **options)
    return [weight for *_, weight in graph.to_networkx(simple=True).edges(data="weight")]


def test_rows_add_up_and_are_transformed():
    assert edge_weights([1, 2.5, 4, 9], weight="w") == [3.5, 4]
    assert edge_weights([1, 2, 0, 9], weight="W") == [3]
    assert edge_weights(["x"] * 4, count_repeats=True) == [2, 1]
    assert edge_weights([-1, 2, -4, 9], weight="abs(w)") == [3, 4]
    assert edge_weights([1, 2, 4, 9], weight="inverse(w)") == [1.5, 0.25]
    assert edge_weights([1, 2, 4, 9], weight="log(w)") == pytest.approx(np.log([4, 5]))
    assert edge_weights(["x"] * 4, weight="log(count())") == pytest.approx(np.log([3, 2]))
    assert edge_weights([3e-200, 0, 1e100, 9], weight="w") == pytest.approx(
        [3e-200, 1e100], rel=1e-11, abs=0
    )


@pytest.mark.parametrize(
    ("cell", "weight", "cause"),
    [
        ("-2", "w", '"-2" in "w" is negative'),
        ("", "w", 'no weight in "w"'),
        ("NA", "w", 'no weight in "w"'),
        ("nan", "w", 'no weight in "w"'),
        ("high", "w", '"high" in "w" is not a number'),
        ("inf", "w", "is infinite"),
        ("0", "inverse(w)", "has no inverse"),
    ],
)
def test_a_bad_weight_names_its_row_and_a_way_out_that_works(write, cell, weight, cause):
    graph = ml.read(write(f"source,target,w\na,b,1\nb,c,{cell}\nc,d,2\n"))
    with pytest.raises(ml.InputError, match=f"graph.csv, line 3: .*{cause}") as caught:
        ml.cluster(graph, "a", weight=weight)
    way_out = re.search(r"filter by (\S+)\.", str(caught.value))[1]
    assert ml.filter_graph(graph, keep_edges=way_out, weight=weight).edge_count == 2


def test_a_result_says_where_weights_were_not_used():
    source = weighted(nx.karate_club_graph(), lambda u, v: 1 + u)
    graph = ml.filter_graph(converted(source), weight="weight")
    for found in (ml.cluster(graph, 0, order=4), ml.peel(graph, order=4)):
        assert found.weight is None
        assert "The weights are not used: 4-cliques are counted, not weighed." in found.notes
        assert (found.cut, found.volume) == reference.measures(
            reference.cliques(source, 4), found.members
        )[:2]
    assert "weights are not used" in ml.triadic(graph).notes[-1]
    assert "weights are not used" in ml.balls(graph).notes[-1]
    found = ml.cluster(graph, 0)
    assert ml.describe(found).edge_conductance == pytest.approx(
        nx.conductance(source, set(map(int, found.members)))
    )
    assert ml.count_triangles(graph) == 45
    assert ml.find_clusters(ml.balls(graph), count=1).clusters[0].weight == "weight"


def test_weighted_results_survive_pickling_and_projects(tmp_path):
    graph = converted(weighted(SOCIAL, lambda u, v: 0.1 + (u + v) % 5))
    shown = ml.filter_graph(
        graph, keep_edges="weight>1", keep_nodes="core>=2", weight="log(weight)"
    )
    found = (
        ml.cluster(shown, 5),
        ml.peel(graph, weight="weight", within=range(100)),
        ml.cluster(graph, 5),
        ml.balls(shown).ball(5, 1),
    )
    write_project(ProjectFile(view_of(shown), clusters=found), tmp_path / "p.motiflens")
    reading = last(ml.stream_read(tmp_path / "p.motiflens"))
    assert reading.graph.edge_count == graph.edge_count
    assert ml.Graph(project_of(reading).view).ids() == shown.ids()
    for copies in (project_of(reading).clusters, pickle.loads(pickle.dumps(found))):
        for one, copy in zip(found, copies, strict=True):
            assert (copy.members, copy.cut, copy.volume, copy.weight) == (
                one.members,
                one.cut,
                one.volume,
                one.weight,
            )
            assert (copy.conductance, ml.describe(copy)) == (one.conductance, ml.describe(one))
            assert sweep_of(copy).view.digest == sweep_of(one).view.digest
