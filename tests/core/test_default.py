"""The default method's ranking and cut, the ladder, and what every method's clusters promise."""

from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import isotonic_regression

import motiflens
import reference
from motiflens import cluster, from_networkx
from motiflens.local import METHODS, query_settings
from motiflens.local.methods import _tglc
from motiflens.local.reach._ranking import evened_out
from motiflens.results import walk_rounds

MISERABLES = nx.convert_node_labels_to_integers(nx.les_miserables_graph())


def members(found):
    return set(map(int, found.members))


def by_the_manual(source, seed, weighted):
    """The default's members, from exact PageRank and the manual's formulas."""
    edges, triangles = (reference.weights(source, order, weighted) for order in (2, 3))
    linked, strengths = edges > 0, edges.sum(axis=1)
    degrees = linked.sum(axis=1)
    ties = linked * (triangles + 2 * edges) ** 2 / np.outer(degrees + 1, degrees + 1)
    pagerank = reference.pagerank(ties, [seed], 0.03, lazy=True)
    merits = np.maximum(pagerank - ties.sum(axis=1) / ties.sum(), 0.02 * pagerank)
    ranked, levels = [seed], [np.inf]
    while len(ranked) < len(source):
        priorities = merits * ties[:, ranked].sum(axis=1) / ties.sum(axis=1)
        priorities[ranked] = 0
        ranked.append(int(priorities.argmax()))
        levels.append(min(levels[-1], priorities.max()))
    closed = np.minimum(triangles.sum(axis=1) / strengths, degrees - 1)
    cliquish, costs = pagerank @ closed / (pagerank @ (degrees - 1)), {}
    for size in range(3, len(source)):
        inside, volume = np.ix_(ranked[:size], ranked[:size]), strengths[ranked[:size]].sum()
        share = volume / strengths.sum()
        leak = (1 - edges[inside].sum() / volume) / (1 - share)
        density = linked[inside].sum() / (size * (size - 1) + 2)
        closeness = 3 * density + 0.45 * (1 - levels[size] / levels[size - 1])
        prices = 0.3 * share + max(share - 0.5, 0) + 0.03 * leak * np.log(size)
        costs[size] = leak + prices - cliquish**2 * closeness
    core = ranked[: min(costs, key=costs.get)]
    share = strengths[core].sum() / strengths.sum()
    links = linked[:, core].sum(axis=1) + 2 * np.isin(np.arange(len(source)), core)
    affinity = (links - share * degrees) / np.sqrt(degrees + 8)
    admitted = affinity >= 0.37 * np.median(affinity[core])
    admitted[ranked[3 * len(core) + 10 :]] = False
    return {*core, *np.flatnonzero(admitted & (edges[:, core].sum(axis=1) > share * strengths))}


@pytest.mark.parametrize("weight", [None, "weight"])
def test_the_default_ranks_and_cuts_as_the_manual_says(weight):
    graph = from_networkx(MISERABLES)
    for seed in (1, 10, 23, 26, 58, 70):
        found = cluster(graph, seed, alpha=0.03, epsilon=1e-11, weight=weight)
        assert members(found) == by_the_manual(MISERABLES, seed, weight is not None)


@given(st.lists(st.floats(0, 1), min_size=3, max_size=30), st.integers(1, 2))
def test_scores_are_evened_out_as_by_scipy(values, seeds):
    expected = isotonic_regression(values[seeds:], increasing=False).x
    assert evened_out(np.array(values), seeds) == pytest.approx([*values[:seeds], *expected])


def test_the_default_finds_the_karate_clubs_factions():
    source = nx.karate_club_graph()
    for leader in (0, 33):
        side = {u for u in source if source.nodes[u]["club"] == source.nodes[leader]["club"]}
        assert len(side ^ set(map(int, cluster(from_networkx(source), leader).members))) <= 2


def test_the_default_pushes_on_where_degrees_are_high():
    source = nx.planted_partition_graph(60, 220, 0.6, 0.002, seed=2, directed=False)
    found = cluster(from_networkx(source), 7)
    assert set(map(int, found.members)) == set(range(220))
    assert found.epsilon < query_settings().epsilon


def test_a_seed_in_no_triangle_is_measured_by_edges():
    source = nx.ring_of_cliques(8, 6)
    source.add_edge(48, 3)
    found = cluster(from_networkx(source), 48)
    assert (set(map(int, found.members)), found.order) == ({48, *range(6)}, 2)
    assert "is measured by edges" in found.notes[0]


@pytest.mark.parametrize("method", ["blend", "tglc"])
def test_a_tight_group_does_not_swallow_its_neighbours(method):
    """Classes in years. A year has the lower conductance, and is the next rung."""
    kin = np.equal.outer(np.arange(12) // 3, np.arange(12) // 3)
    chances = 0.7 * np.eye(12) + 0.05 * kin + 0.001
    found = cluster(
        from_networkx(nx.stochastic_block_model([20] * 12, chances, seed=1)), 0, method=method
    )
    assert members(found) == set(range(20))
    (year,) = (one for one in found.alternatives if len(members(one) ^ set(range(60))) <= 2)
    assert year.conductance < found.conductance


@pytest.mark.parametrize("method", ["blend", "tglc"])
@pytest.mark.parametrize("heavy", [3, 1e3, 1e200])
def test_weights_alone_can_mark_the_groups(method, heavy):
    pairs = combinations(range(60), 2)
    source = nx.Graph((u, v, {"weight": heavy if u // 15 == v // 15 else 1}) for u, v in pairs)
    found = cluster(from_networkx(source), 20, method=method, weight="weight")
    assert members(found) == set(range(15, 30))


def test_a_component_is_found_though_it_is_most_of_the_graph():
    found = cluster(from_networkx(nx.disjoint_union(*map(nx.complete_graph, (10, 5)))), 0)
    assert (members(found), found.reason) == (set(range(10)), "No link leaves it.")


@given(
    reference.graphs(most=40),
    st.data(),
    st.sampled_from(list(METHODS)),
    st.sampled_from(["auto", "first", "lowest"]),
    st.booleans(),
)
def test_every_cut_hangs_together_and_rungs_differ(source, data, method, cut, tighten):
    seeds = data.draw(st.lists(st.sampled_from(list(source)), min_size=1, max_size=2, unique=True))
    options = {"method": method, "cut": cut, "tighten": tighten}
    for snapshot in motiflens.stream_cluster(from_networkx(source), seeds, **options):
        whole = snapshot.at(snapshot.curve.sizes[-1])
        ranked = list(map(int, whole.members))
        for at in range(len(seeds), len(ranked)):
            assert source[ranked[at]].keys() & ranked[:at]
        assert tighten or (np.diff(whole.scores[len(seeds) :]) <= 0).all()
    sizes = sorted(map(len, [snapshot, *snapshot.alternatives]))
    assert len(sizes) <= 4
    assert all(wider >= 1.5 * size for size, wider in pairwise(sizes))


def test_the_reason_gives_the_true_figures_of_the_next_rung():
    graph, seen = from_networkx(MISERABLES), set()
    for seed in MISERABLES:
        found = cluster(graph, seed)
        wider = [one for one in found.alternatives if one.size > found.size]
        assert all(one.reason is None and one.size < 60 for one in found.alternatives)
        if not wider or "%" not in found.reason:
            continue
        sets = [members(min(wider, key=len)), members(found)]
        if is_thinner := "thin it out" in found.reason:
            shares = [nx.density(MISERABLES.subgraph(one)) for one in sets]
        else:
            shares = [nx.cut_size(MISERABLES, one) / nx.volume(MISERABLES, one) for one in sets]
        said = [float(part.split()[-1]) / 100 for part in found.reason.split("%")[:2]]
        assert found.reason.startswith(f"Going on to {len(sets[0])} nodes")
        assert said == pytest.approx(shares, abs=0.00501)
        seen.add(is_thinner)
    assert seen == {False, True}


def test_walks_go_on_until_the_cut_is_steady_or_say_that_it_is_not(monkeypatch):
    graph = from_networkx(nx.gnm_random_graph(600, 12_000, seed=1))
    planned = _tglc.walk_budget(600, 0.2, 0.1, 0.01)
    runs = (cluster(graph, seed, method="tglc") for seed in range(30))
    found = next(one for one in runs if walk_rounds(one)[-1].walks > planned)
    *earlier, last = walk_rounds(found)

    assert all(one.agreement < 0.8 for one in earlier if one.walks >= planned)
    assert (last.agreement >= 0.8) != any("Not steady" in note for note in found.notes)

    snapshots = list(motiflens.stream_cluster(graph, found.seeds, method="tglc"))
    assert snapshots[-1].members == found.members
    one, other = map(members, list({it.epsilon: it for it in snapshots}.values())[-2:])
    assert last.agreement == len(one & other) / len(one | other)

    monkeypatch.setattr(_tglc, "_MOST_EXTRA_ROUNDS", 0)
    (note,) = cluster(graph, found.seeds, method="tglc").notes
    assert note.startswith(f"Not steady: after {planned:,}")


def test_walks_on_email_hang_together_and_agree(data):
    graph = motiflens.read(data / "communities/email-eu.csv.gz")
    source, agreeing = graph.to_networkx(simple=True), []
    for seed in graph.ids()[::10]:
        one, other = (
            set(cluster(graph, seed, method="tglc", random_seed=n).members) for n in (0, 1)
        )
        assert nx.is_connected(source.subgraph(one))
        agreeing.append(2 * len(one & other) >= len(one | other))
    assert np.mean(agreeing) >= 0.9


@pytest.mark.parametrize(
    ("name", "weight", "least"),
    [("high-school", "weight", 0.86), ("krogan-core", "weight", 0.52), ("caltech", None, 0.5)],
)
def test_known_communities_are_recovered(data, name, weight, least):
    graph, scores = motiflens.read(data / f"communities/{name}.csv.gz"), []
    for line in (data / f"communities/{name}.cmty").read_text().splitlines():
        truth = line.split()
        found = [set(cluster(graph, seed, weight=weight).members) for seed in truth[::2]]
        scores.append(np.mean([2 * len(it & {*truth}) / (len(it) + len(truth)) for it in found]))
    assert np.mean(scores) >= least
