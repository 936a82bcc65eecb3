import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import motiflens as ml
import reference
from motiflens.graph._graph import view_of
from motiflens.runtime._streams import finish
from motiflens.triads._counts import TriangleCensus, filter_threshold, triangle_worth
from motiflens.triads._grouping import grouped
from motiflens.triads._intervals import Bernstein, PlugIn, sample_cap
from motiflens.triads._sampler import Sampler, best_q

BOTH = ("clustering", "closure")
QS = (0, 0.1, 1 / 3, 0.5)


def weigh(sampler, numbers):
    """What these edges give, were they the sample."""
    sums = np.zeros((*sampler._shape, 5))
    finish(sampler._add(numbers, sums))
    return sampler._moments(len(numbers), sums)


def means(graph, triads):
    exact = reference.coefficients(graph)
    return np.array([exact[list(map(int, triads.members(g)))].mean(axis=0) for g in triads.groups])


def table(triads):
    """Estimates, lows and highs, each by group and coefficient."""
    return np.stack([(triads.estimates(c), *triads.interval(c)) for c in BOTH], axis=-1)


@pytest.fixture(scope="module")
def social():
    return nx.powerlaw_cluster_graph(300, 6, 0.7, seed=1)


@st.composite
def settings(draw):
    """A graph, groups that overlap, and the degree up to which the filter goes."""
    graph = draw(reference.graphs())
    sets = draw(st.lists(st.sets(st.sampled_from(list(graph)), min_size=1), min_size=1, max_size=4))
    return graph, {f"set {at}": nodes for at, nodes in enumerate(sets)}, draw(st.integers(0, 4))


def sampler_of(graph, by, threshold):
    own = ml.from_networkx(graph)
    adjacency, groups = view_of(own).adjacency, finish(grouped(view_of(own), by, 0))
    census, remains = finish(TriangleCensus.of(adjacency)), adjacency.degrees() > threshold
    finish(census.count(np.flatnonzero(~remains)))
    worth = np.column_stack([triangle_worth(adjacency, name) for name in BOTH])
    members = [groups.members(at) for at in range(len(groups))]
    counted = np.array([(census.triangles[:, None] * worth)[m].mean(axis=0) for m in members])
    return Sampler(adjacency, census.later, remains, worth, groups, 0), counted, members


@given(settings())
def test_the_mean_over_all_edges_is_the_true_value_for_every_q(setting):
    sampler, counted, members = sampler_of(*setting)
    truth = np.array([reference.coefficients(setting[0])[m].mean(axis=0) for m in members])
    every = weigh(sampler, np.arange(sampler.edge_count))
    for q in QS:
        sampled = every.total(np.full(2, q)) / max(sampler.edge_count, 1)
        assert counted + sampled == pytest.approx(truth, abs=1e-12)


@given(settings())
def test_no_edge_gives_a_group_more_than_its_range(setting):
    sampler, *_ = sampler_of(*setting)
    assume(sampler.edge_count)
    edges = [weigh(sampler, np.array([at])) for at in range(sampler.edge_count)]
    for q in (np.full(2, q) for q in QS):
        ranges, widest = finish(sampler.ranges(q))
        values = np.array([edge.total(q) for edge in edges])
        assert (values >= 0).all()
        assert (values <= ranges).all()
        assert values.any(axis=2).sum(axis=1).max() <= widest


def test_an_edge_at_a_hub_is_weighed_like_any_other():
    graph = nx.wheel_graph(400)
    sampler, _, members = sampler_of(graph, "degree", 0)
    truth = [reference.coefficients(graph)[m].mean(axis=0) for m in members]
    every = weigh(sampler, np.arange(sampler.edge_count))
    assert every.total(np.full(2, 0.2)) / sampler.edge_count == pytest.approx(np.array(truth))


def test_the_tuned_q_has_the_least_largest_variance(social):
    sampler, *_ = sampler_of(social, "log-degree", 0)
    edges = [weigh(sampler, np.array([at])) for at in range(0, sampler.edge_count, 9)]
    pilot = weigh(sampler, np.arange(0, sampler.edge_count, 9))

    def worst(q):
        return np.var([edge.total(q) for edge in edges], axis=0).max(axis=0)

    tuned = best_q(pilot, np.ones((len(pilot.sums), 1)))
    grid = np.min([worst(np.full(2, q)) for q in np.linspace(0, 0.5, 51)], axis=0)
    assert (worst(tuned) <= grid * (1 + 1e-6)).all()


@given(reference.graphs(), st.sampled_from(["all", "degree", "log-degree", "core"]))
def test_exact_means_follow_the_definitions(graph, by):
    own = ml.from_networkx(graph)
    triads = ml.triadic(own, by, exact=True)
    assert triads.is_exact
    assert triads.final
    assert triads.samples == 0
    for values in table(triads):
        assert values == pytest.approx(means(graph, triads))
    nodes = np.column_stack([ml.node_coefficients(own, name) for name in BOTH])
    assert nodes == pytest.approx(reference.coefficients(graph))


@pytest.mark.parametrize("interval", ["plug-in", "bernstein"])
@pytest.mark.parametrize("budget", [0, 20])
def test_intervals_hold_at_every_snapshot_and_end_within_epsilon(social, interval, budget):
    own = ml.from_networkx(social)
    truth = means(social, ml.triadic(own, "log-degree"))
    misses, runs = 0, 60
    for seed in range(runs):
        options = {"interval": interval, "filter_budget": budget, "random_seed": seed}
        stream = ml.stream_triadic(own, "log-degree", epsilon=0.04, eta=0.1, exact=False, **options)
        snapshots = [table(snapshot) for snapshot in stream if snapshot.samples]
        middles, lows, highs = np.stack(snapshots, axis=1)
        assert len(snapshots) > 3
        assert (np.diff(lows, axis=0) >= 0).all()
        assert (np.diff(highs, axis=0) <= 0).all()
        assert np.maximum(highs - middles, middles - lows)[-1].max() <= 0.04 + 1e-12
        misses += bool(((truth < lows - 1e-12) | (truth > highs + 1e-12)).any())
    assert misses <= 0.1 * runs


@pytest.mark.parametrize("chance", [0.002, 0.1, 0.5])
@pytest.mark.parametrize("make", [Bernstein, lambda *given: PlugIn(*given, 2000)])
def test_each_bound_keeps_its_risk_on_coins_that_fill_their_range(make, chance):
    count, random = 2000, np.random.default_rng(0)
    bound, missed = make(np.full(count, 3.0), 0.1 * count), np.zeros(count, bool)
    for size in [16, 16, 32, 64, 128, 256, 512, 1024, 2048]:
        heads = random.binomial(size, chance, count)
        bound.add(size, 3.0 * heads, 9.0 * heads)
        low, high = bound.bounds()
        missed |= (3 * chance < low) | (3 * chance > high)
    assert missed.mean() <= 0.1
    assert (high - low).max() < 0.4


def test_the_cap_is_the_papers():
    assert sample_cap(2, 0.1, 8, 0.01) == pytest.approx(400 * (4 + math.log(100)))


def test_a_fixed_number_of_samples_is_drawn_and_can_be_repeated(social):
    own = ml.from_networkx(social)
    first, again, other = (
        ml.triadic(own, samples=777, filter_budget=0, random_seed=seed) for seed in (1, 1, 2)
    )
    assert first.samples == 777
    assert first.final
    assert not first.is_exact
    assert (table(first) == table(again)).all()
    assert (table(first) != table(other)).any()
    assert ml.triadic(own, samples=10, filter_budget=0, q=0.25).q == (0.25, 0.25)


def test_a_group_can_have_an_epsilon_of_its_own(social):
    own, options = ml.from_networkx(social), {"epsilon": 0.2, "exact": False, "filter_budget": 0}
    loose = ml.triadic(own, "log-degree", **options)
    tight = ml.triadic(own, "log-degree", group_epsilon={"9 to 16": 0.01}, **options)
    middle, low, high = table(tight)[:, tight.groups.index("9 to 16")]
    assert max(*(high - middle), *(middle - low)) <= 0.01
    assert tight.samples > 5 * loose.samples


def test_a_filter_that_takes_the_whole_graph_gives_the_exact_answer(social):
    triads = ml.triadic(ml.from_networkx(social), exact=False, filter_budget=10**6)
    assert triads.is_exact
    assert table(triads)[0] == pytest.approx(means(social, triads))


@given(st.lists(st.integers(0, 30), min_size=1), st.integers(0, 200))
def test_the_filter_goes_as_far_as_its_budget(degrees, budget):
    threshold = filter_threshold(np.array(degrees), budget)
    spent, more = (sum(d * d for d in degrees if d <= threshold + step) for step in (0, 1))
    assert spent <= budget * len(degrees)
    assert threshold == max(degrees) or more > budget * len(degrees)


def test_a_small_graph_is_counted_unless_an_estimate_is_asked_for(social):
    own = ml.from_networkx(social)
    assert ml.triadic(own).is_exact
    assert ml.triadic(own, epsilon=0.1, filter_budget=0).samples
    dear = ml.triadic(own, epsilon=1e-6, filter_budget=0)
    assert dear.is_exact
    assert "longer than counting" in dear.notes[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"epsilon": 0}, "epsilon"),
        ({"eta": 1.5}, "eta"),
        ({"samples": 0}, "samples"),
        ({"samples": 5, "exact": True}, "not both"),
        ({"q": 0.6}, "0 to 0.5"),
        ({"coefficients": "closeness"}, "closure"),
        ({"interval": "wide"}, "bernstein"),
        ({"group_epsilon": {"none": 0.1}}, "No group is called"),
        ({"by": "colour"}, "Cannot group by"),
        ({"by": {"empty": []}}, "no members"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(ml.InputError, match=words):
        ml.triadic(ml.from_edges([(0, 1), (1, 2)]), **options)


@pytest.mark.parametrize(
    ("name", "published"),
    [("socfb-CMU.mtx.gz", [0.2788, 0.1210]), ("com-dblp.ungraph.txt.gz", [0.6324, 0.2238])],
)
def test_published_means(data, name, published):
    triads = ml.triadic(ml.read(data / "graphs" / name))
    assert table(triads)[0, 0] == pytest.approx(published, abs=5e-5)
