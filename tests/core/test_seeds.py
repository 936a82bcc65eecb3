"""Suggested seeds, Find clusters, the Multi-Walker Chain, and the LFR graphs they are tried on."""

from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens
import reference
from motiflens import InputError
from motiflens.graph.builders._lfr import PRESETS
from motiflens.hyperball._seeds import RULES


def as_networkx(graph):
    return nx.Graph({node: graph.neighbours(node) for node in graph.ids()})


@pytest.fixture(scope="module")
def planted():
    graph = motiflens.lfr("LFR-1", mixing=0.15)
    return (
        graph,
        as_networkx(graph),
        dict(zip(graph.ids(), graph.attribute("community"), strict=True)),
    )


@pytest.mark.parametrize("rule", RULES)
def test_seeds_are_the_best_by_their_rule_and_lie_apart(planted, rule):
    graph, theirs, community = planted
    balls = motiflens.balls(graph)
    found = motiflens.suggest_seeds(balls, rule)
    assert len(found) == 10
    assert not any(theirs.has_edge(a.seed, b.seed) for a, b in combinations(found, 2))
    assert len({community[one.seed] for one in found}) >= 9
    for one in found:
        ball = nx.ego_graph(theirs, one.seed)
        assert (one.size, one.conductance) == (
            len(ball),
            pytest.approx(nx.conductance(theirs, ball)),
        )
    if rule != "random":
        every = (
            [d for _, d in theirs.degree]
            if rule == "degree"
            else balls.values(rule, int(rule != "triangles"))
        )
        values = [one.value for one in found]
        assert values == sorted(values, reverse=rule != "conductance")
        assert values[0] == (np.nanmin if rule == "conductance" else np.nanmax)(every)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("rule", RULES)
def test_a_whole_component_is_never_suggested(rule, exact):
    parts = nx.disjoint_union_all(
        [nx.ring_of_cliques(12, 5), nx.complete_graph(30), nx.star_graph(9)]
    )
    balls = motiflens.balls(motiflens.from_networkx(parts), exact=exact, registers=16)
    found = motiflens.suggest_seeds(balls, rule, radius=2, count=50)
    assert found
    assert all(int(one.seed) < 60 and one.conductance > 0 for one in found)


def test_estimated_conductance_is_checked_before_it_is_suggested(planted):
    graph, theirs, _ = planted
    found = motiflens.suggest_seeds(motiflens.balls(graph, exact=False, registers=64), radius=2)
    true = [nx.conductance(theirs, nx.ego_graph(theirs, one.seed, 2)) for one in found]
    assert [one.value for one in found] == pytest.approx(sorted(true))
    assert true[0] == pytest.approx(motiflens.balls(graph).values("conductance", 2).min())


def test_a_rule_needs_its_measure(planted):
    with pytest.raises(InputError, match="must measure triangles"):
        motiflens.suggest_seeds(motiflens.balls(planted[0], measures="conductance"), "triangles")


def test_find_clusters_merges_near_duplicates_and_scores_each_rule(planted):
    graph, theirs, community = planted
    survey = motiflens.find_clusters(motiflens.balls(graph), count=8)
    assert Counter(trial.rule for trial in survey.trials) == dict.fromkeys(RULES, 8)
    for trial in survey.trials:
        assert trial.cluster.members == motiflens.cluster(graph, trial.seed).members
        assert trial.before == pytest.approx(
            nx.conductance(theirs, nx.ego_graph(theirs, trial.seed))
        )
        assert trial.after == pytest.approx(nx.conductance(theirs, trial.cluster.members))

    def overlap(one, other):
        return len({*one.members} & {*other.members}) / len({*one.members, *other.members})

    assert len(survey.clusters) < len(survey.trials)
    assert all(overlap(*pair) < 0.7 for pair in combinations(survey.clusters, 2))
    assert all(
        max(overlap(t.cluster, one) for one in survey.clusters) >= 0.7 for t in survey.trials
    )
    afters = [trial.after for trial in survey.trials if trial.rule == "degree"]
    assert survey.medians()["degree"][1] == pytest.approx(np.median(afters))
    assert len({community[node] for node in survey.clusters[0].members}) == 1


@given(reference.graphs(), st.sampled_from([2, 3, 4]))
def test_walkers_follow_the_chain_of_the_definition(theirs, order):
    weights = reference.weights(theirs, order)
    if not weights[0].any():
        return
    steps = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1)
    walkers, turns = [np.eye(len(theirs))[0]] * 5, []
    for _ in range(18):
        for at in range(5):
            tops = [one >= one.max() * (1 - 1e-9) for one in walkers[:at] + walkers[at + 1 :]]
            pull = np.mean([top / top.sum() for top in tops], axis=0)
            walkers[at] = 0.8 * walkers[at] @ steps + 0.2 * pull
        turns += walkers
    expected = np.mean(turns[-10:], axis=0) / np.maximum(weights.sum(axis=1) / (order - 1), 1)
    graph = motiflens.from_networkx(theirs)
    found = motiflens.cluster(graph, 0, method="walkers", order=order, epsilon=1e-12)
    whole = found.at(len(found.curve.sizes))
    expected = expected[list(map(int, whole.members))]
    expected[1:] = np.minimum.accumulate(expected[1:])  # a node waits for a link to earlier ones
    np.testing.assert_allclose(whole.scores, expected, atol=1e-9)
    measures = reference.measures(reference.cliques(theirs, order), found.members)
    assert (found.cut, found.volume, found.conductance) == pytest.approx(measures)


def test_walkers_find_a_planted_community_and_get_past_a_hub(planted):
    graph, _, community = planted
    scores = []
    for seed in graph.ids()[:30]:
        found = set(motiflens.cluster(graph, seed, method="walkers").members)
        true = {node for node, group in community.items() if group == community[seed]}
        scores.append(2 * len(found & true) / (len(found) + len(true)))
    assert np.mean(scores) > 0.8
    wheel = motiflens.from_networkx(nx.wheel_graph(20_000))
    assert len(motiflens.cluster(wheel, 0, method="walkers").curve.sizes) == 20_000


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("mixing", [0, 0.3, 0.8])
def test_lfr_graphs_have_the_degrees_sizes_and_mixing_asked_for(preset, mixing):
    wanted, graph = PRESETS[preset], motiflens.lfr(preset, mixing=mixing, random_seed=3)
    theirs, community = (
        as_networkx(graph),
        dict(zip(graph.ids(), graph.attribute("community"), strict=True)),
    )
    degrees, sizes = [d for _, d in theirs.degree], list(Counter(community.values()).values())
    assert len(theirs) == wanted.nodes
    assert np.mean(degrees) == pytest.approx(wanted.mean_degree, rel=0.08)
    assert 0 < min(degrees) < np.median(degrees) < np.mean(degrees)
    assert 0.8 * wanted.largest_degree < max(degrees) <= wanted.largest_degree
    assert wanted.community_sizes[0] <= min(sizes) <= max(sizes) <= wanted.community_sizes[1]
    between = np.mean([community[u] != community[v] for u, v in theirs.edges])
    assert between == pytest.approx(mixing, abs=0.015)
    assert f"{between:.1%}" in graph.notes[0]


def test_lfr_follows_its_random_seed_and_refuses_what_cannot_be():
    edges = [set(as_networkx(motiflens.lfr("LFR-1", random_seed=seed)).edges) for seed in (1, 1, 2)]
    assert edges[0] == edges[1] != edges[2]
    for options in ({"mixing": 1.5}, {"nodes": 20}, {"nodes": 10**9}, {"preset": "LFR-9"}):
        with pytest.raises(InputError, match=next(iter(options))):
            motiflens.lfr(**options)


def test_tiny_components_come_last():
    tiny = [nx.path_graph(2), nx.lollipop_graph(5, 2), nx.complete_graph(4)]
    source = nx.disjoint_union_all([*tiny, nx.ring_of_cliques(20, 5)])
    balls = motiflens.balls(motiflens.from_networkx(source), radius=1)
    for rule in ("conductance", "transitivity", "random"):
        assert all(int(one.seed) >= 13 for one in motiflens.suggest_seeds(balls, rule, count=5))
    found = motiflens.find_clusters(balls, count=100).clusters
    is_tiny = [int(one.seeds[0]) < 13 for one in found]
    assert is_tiny == sorted(is_tiny)
    assert set(is_tiny) == {False, True}
