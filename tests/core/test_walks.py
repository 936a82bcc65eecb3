"""TRW, TFP, TMCA and push against exact probabilities."""

import networkx as nx
import numpy as np
import pytest

import motiflens
import reference
from internals import motif_index
from motiflens.graph._graph import view_of
from motiflens.local.methods._push import Push
from motiflens.local.methods._registry import query_settings
from motiflens.local.methods._tglc import TriangleWalks, error_bound, estimated_weights, walk_budget
from motiflens.local.methods._walks import push_walks, reject_wedges
from motiflens.local.reach._workspace import WorkspacePool
from motiflens.motifs._registry import clique_of_order
from motiflens.runtime._random import random_state
from motiflens.runtime._streams import finish

KARATE = nx.karate_club_graph()


def hub_graph():
    """Cliques that all hang from node 0, where sampling is cheaper than the exact row."""
    graph = nx.disjoint_union_all([nx.empty_graph(1)] + [nx.complete_graph(40)] * 4)
    graph.add_edges_from((0, v) for v in range(1, len(graph)))
    return graph


@pytest.fixture
def karate():
    graph = motiflens.from_networkx(KARATE)
    with view_of(graph).cached(WorkspacePool).lend() as space:
        yield motif_index(graph, 3), space


def assert_distributed(counts, probabilities):
    total = counts.sum()
    assert (counts[probabilities == 0] == 0).all()
    spread = np.sqrt(total * probabilities * (1 - probabilities))
    assert (np.abs(counts - total * probabilities) <= 4.5 * spread).all()


@pytest.mark.parametrize("node", [0, 2, 16, 24, 33])
def test_rejection_steps_follow_triangle_weights(karate, node):
    index, space = karate
    row = reference.weights(KARATE, 3)[node]
    index.rows.costs[node] = 2**60  # so that it never switches to the exact row
    assert reject_wedges(index.rows, space, node, 40_000, random_state(1)) == 0
    assert_distributed(space.state["waiting"][:34], row / row.sum())

    state, degree = space.state[node], KARATE.degree[node]
    estimate = estimated_weights(np.int64(degree), state["successes"], state["trials"])
    assert estimate == pytest.approx(row.sum() / degree, rel=0.03)


def test_whole_groups_are_pushed_exactly(karate):
    index, space = karate
    row = reference.weights(KARATE, 3)[0]
    finish(index.complete())
    push_walks(index.rows, space, 0, 3 * int(row.sum()), random_state(0))
    assert (space.state["waiting"][:34] == 3 * row).all()


@pytest.mark.parametrize("walks", [1, 5, 41])
def test_the_rest_of_a_push_is_unbiased(karate, walks):
    index, space = karate
    row, random = reference.weights(KARATE, 3)[0], random_state(2)
    finish(index.complete())
    for _ in range(5000):
        push_walks(index.rows, space, 0, walks, random)
    assert space.state["waiting"].sum() == 5000 * walks
    assert_distributed(space.state["waiting"][:34], row / row.sum())


def rounds(source, spreading, sources, order, **options):
    graph = motiflens.from_networkx(source)
    with view_of(graph).cached(WorkspacePool).lend() as space:
        motif, chosen = clique_of_order(order), query_settings(**{"method": "tglc", **options})
        diffusion = spreading(view_of(graph), motif, space, np.int32(sources), chosen)
        while True:
            step = finish(diffusion.next_round())
            yield step, space.state[: len(source)].copy()
            if step.progress >= 1:
                return


def one_triangle_at_a_hub():
    graph = nx.star_graph(60)
    graph.add_edge(1, 2)
    return graph


@pytest.mark.parametrize(("alpha", "epsilon"), [(0.2, 0.05), (0.05, 0.02), (0.5, 0.004)])
@pytest.mark.parametrize(
    ("source", "sources", "order"),
    [
        (KARATE, [0], 3),
        (KARATE, [5, 33], 3),
        (KARATE, [11], 2),
        (hub_graph(), [1], 3),
        (one_triangle_at_a_hub(), [1], 3),
    ],
)
def test_every_round_is_within_its_epsilon(source, sources, order, alpha, epsilon):
    exact = reference.pagerank(reference.weights(source, order), sources, alpha)
    for seed in range(3):
        options = {"alpha": alpha, "epsilon": epsilon, "random_seed": seed}
        for step, _ in rounds(source, TriangleWalks, sources, order, **options):
            assert np.abs(step.pagerank - exact[step.nodes]).max() <= step.epsilon
            assert np.delete(exact, step.nodes).max(initial=0) <= step.epsilon
        assert step.epsilon <= epsilon


def test_sampling_and_exact_rows_are_mixed_without_bias():
    source = hub_graph()
    exact = reference.pagerank(reference.weights(source, 3), [1], 0.2)
    visits = []
    for seed in range(150):
        (step, state), *_ = rounds(source, TriangleWalks, [1], 3, epsilon=0.2, random_seed=seed)
        assert state["trials"][0] > 0
        assert state["exact"][1]
        visits.append(state["settled"] * step.pagerank[0] / state["settled"][1])
    error = np.std(visits, axis=0) / np.sqrt(len(visits))
    assert (np.abs(np.mean(visits, axis=0) - exact) <= 5 * error).all()


def test_the_budget_is_the_fewest_walks_that_meet_epsilon():
    walks = walk_budget(317_080, 0.2, 0.01, 0.01)
    assert (
        error_bound(317_080, 0.2, walks, 0.01) <= 0.01 < error_bound(317_080, 0.2, walks - 1, 0.01)
    )


@pytest.mark.parametrize("order", [2, 3])
def test_push_converges_to_lazy_pagerank_from_below(order):
    exact = reference.pagerank(reference.weights(KARATE, order), [0, 8], 0.1, lazy=True)
    degrees = np.array([KARATE.degree[u] for u in KARATE])
    for step, state in rounds(KARATE, Push, [0, 8], order, method="mappr", epsilon=1e-9):
        assert (state["waiting"] < step.epsilon * degrees).all()
        assert (state["settled"] <= exact + 1e-12).all()
    assert state["settled"] == pytest.approx(exact, abs=1e-7)
