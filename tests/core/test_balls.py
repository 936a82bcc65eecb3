"""Balls, exact and estimated, against breadth-first truth."""

import csv
import threading
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import motiflens
import reference
from motiflens import InputError
from motiflens.hyperball import _settings
from motiflens.hyperball._balls import ball_table
from motiflens.hyperball._settings import MEASURES
from motiflens.runtime import _threads

KINDS = {
    "plain": {},
    "directed": {"directed": True},
    "weighted": {"weight": "w"},
    "timed": {"time": "t"},
    "all three": {"directed": True, "weight": "w", "time": "t"},
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def graph_of(links, count):
    columns = {"w": [link[2] for link in links], "t": [link[3] for link in links]}
    return motiflens.from_edges([link[:2] for link in links], nodes=range(count), columns=columns)


def decorated(graph, seed=0, heaviest=6):
    """The same edges, with a direction, a weight and a time each."""
    chance = np.random.default_rng(seed)
    ends = [pair[:: chance.choice([1, -1])] for pair in graph.edges]
    links = [(u, v, int(heaviest ** chance.random()), chance.integers(200)) for u, v in ends]
    return graph_of(links, len(graph))


def truth(links, count, radius, kind):
    links = links if "weight" in kind else [(u, v, 1, time) for u, v, _, time in links]
    directed = "directed" in kind
    balls = [reference.ball(links, u, radius, directed, "time" in kind) for u in range(count)]
    rows = [reference.ball_measures(links, count, one, directed, "weight" in kind) for one in balls]
    return balls, {measure: [row[measure] for row in rows] for measure in MEASURES}


def small_links(count=9):
    node, few = st.integers(0, count - 1), st.integers(0, 5)
    return st.lists(st.tuples(node, node, few, few), max_size=24)


@every_kind
@settings(max_examples=25)
@given(links=small_links())
def test_exact_values_and_balls_are_those_of_the_definition(kind, links):
    found = motiflens.balls(graph_of(links, 9), radius=4, **kind)
    for radius in range(5):
        balls, expected = truth(links, 9, radius, kind)
        for measure in MEASURES:
            assert found.is_exact(measure, radius)
            np.testing.assert_allclose(found.values(measure, radius), expected[measure])
            np.testing.assert_allclose(found.interval(measure, radius), [expected[measure]] * 2)
        assert [set(map(int, found.ball(u, radius).members)) for u in range(9)] == balls


@every_kind
@settings(max_examples=6)
@given(links=small_links())
def test_many_registers_count_a_small_graph_to_the_item(kind, links):
    found = motiflens.balls(graph_of(links, 9), radius=None, registers=8192, exact=False, **kind)
    for radius in (0, 1, 2, 8):
        for measure, expected in truth(links, 9, radius, kind)[1].items():
            np.testing.assert_allclose(found.values(measure, radius), expected, 0.04, 0.04)


@every_kind
@pytest.mark.parametrize("registers", [16, 256, 2048])
def test_estimates_are_unbiased_and_intervals_hold_at_every_snapshot(kind, registers):
    graph = decorated(nx.powerlaw_cluster_graph(600, 4, 0.6, seed=1), heaviest=300)
    exact, seeds = motiflens.balls(graph, exact=True, **kind), range(12)
    runs = [
        motiflens.stream_balls(graph, registers=registers, exact=False, random_seed=seed, **kind)
        for seed in seeds
    ]
    pictures = [
        {id(ball_table(one).estimates): one for one in run if ball_table(one).estimates}
        for run in runs
    ]
    for measure, radius in product(MEASURES, (2, 3)):
        true = exact.values(measure, radius)
        defined, held = ~np.isnan(true), {}
        for snapshot in (one for run in pictures for one in run.values()):
            if used := ball_table(snapshot).registers(measure, radius):
                low, high = snapshot.interval(measure, radius)
                held.setdefault(used, []).append(((low <= true) & (true <= high))[defined].mean())
        assert max(held) == registers
        assert min(map(np.mean, held.values())) >= 0.95, (measure, radius)
        if radius == 2 and registers > 16:
            sums = [np.nansum([*run.values()][-1].values(measure, 2)[defined]) for run in pictures]
            assert np.mean(sums) == pytest.approx(true[defined].sum(), rel=1.6 / registers**0.5)


@pytest.mark.parametrize("weight", [1, 7, 300, 5000, 10**6, 10**11])
@pytest.mark.parametrize("registers", [16, 64, 1024])
def test_a_weight_counts_as_that_many_edges_however_it_is_drawn(weight, registers):
    count = 4000
    graph = graph_of([(2 * at, 2 * at + 1, weight, 0) for at in range(count)], 2 * count)
    found = motiflens.balls(
        graph, radius=1, measures="edges", registers=registers, exact=False, weight="w"
    )
    (estimate,) = ball_table(found).estimates.values()
    ratios = estimate.layers[1][::2] / (2 * weight)
    assert ratios.mean() == pytest.approx(1, abs=0.1 / registers**0.5)
    assert ratios.std() <= 1.05 * 1.106 / registers**0.5


def test_conductance_on_lfr_has_the_error_of_one_shared_hash():
    graph = motiflens.lfr("LFR-3")
    true = motiflens.balls(graph, radius=2, measures="conductance", exact=True)
    found = motiflens.balls(graph, radius=2, measures="conductance", registers=4096, exact=False)
    assert [found.is_exact("conductance", radius) for radius in range(3)] == [True, True, False]
    true = true.values("conductance", 2)
    assert 0 < np.mean((found.values("conductance", 2) - true) ** 2) <= 5e-4
    low, high = found.interval("conductance", 2)
    wide = found.interval("conductance", 2, inequality="chebyshev")
    assert np.mean((low <= true) & (true <= high)) >= 0.95
    assert np.median(high - low) < 0.15
    assert np.median((wide[1] - wide[0]) / (high - low)) == pytest.approx(1.5, abs=0.05)


@pytest.mark.parametrize("exact", [True, False])
def test_until_nothing_changes_ends_at_the_diameter(exact):
    graph = nx.lollipop_graph(5, 36)
    found = motiflens.balls(
        motiflens.from_networkx(graph), radius=None, registers=4096, exact=exact
    )
    assert found.radius == nx.diameter(graph)
    for radius in (9, 20, found.radius):
        sizes = [len(nx.ego_graph(graph, u, radius)) for u in graph]
        np.testing.assert_allclose(found.values("size", radius), sizes, atol=0 if exact else 1)
    assert np.isnan(found.values("conductance", found.radius)).all()


@pytest.mark.parametrize("exact", [True, False])
def test_with_times_a_ball_may_pause_and_grow_again(exact):
    links = [(0, 1, 1, 5), (1, 2, 1, 6), (2, 3, 1, 7), (1, 3, 1, 1), (0, 2, 1, 9)]
    found = motiflens.balls(graph_of(links, 4), radius=None, exact=exact, directed=True, time="t")
    assert [found.values("size", radius)[0] for radius in range(found.radius + 1)] == [1, 3, 3, 4]
    assert found.ball(0, 3).scores.tolist() == [0, 1, 1, 3]


def test_a_ball_is_a_cluster_with_its_exact_edge_conductance():
    graph = nx.karate_club_graph()
    ball = motiflens.balls(motiflens.from_networkx(graph)).ball(16, 2)
    members = set(nx.ego_graph(graph, 16, 2))
    assert (ball.seeds, set(map(int, ball.members)), ball.order) == (["16"], members, 2)
    assert ball.conductance == pytest.approx(nx.conductance(graph, members))
    assert ball.scores.tolist() == [
        nx.shortest_path_length(graph, 16, int(u)) for u in ball.members
    ]


@pytest.mark.parametrize("exact", [True, False])
def test_the_number_of_threads_changes_nothing_and_none_outlives_a_run(monkeypatch, exact):
    graph, tables = motiflens.lfr(nodes=12_000), []
    for count in (1, 3):
        monkeypatch.setattr(_threads, "cores", lambda count=count: count)
        found = motiflens.balls(graph, radius=2, exact=exact)
        tables.append([found.values(measure, 2) for measure in MEASURES])
    np.testing.assert_array_equal(*tables)
    stream = motiflens.stream_balls(graph, registers=4096, exact=exact)
    next(snapshot for snapshot in stream if snapshot.progress > 0)
    stream.close()
    assert not [thread for thread in threading.enumerate() if "crew" in thread.name]


def test_a_large_graph_is_searched_only_as_far_as_that_is_cheaper():
    found = motiflens.balls(motiflens.lfr(nodes=60_000), radius=6, measures="size", registers=64)
    assert found.is_exact("size", 2)
    assert not found.is_exact("size", 6)
    assert (found.interval("size", 3)[0] >= found.values("size", 2)).all()


def test_a_table_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(_settings, "_MOST_CELLS", 1000)
    path = motiflens.from_networkx(nx.path_graph(100))
    for exact in (True, False):
        with pytest.raises(InputError, match="up to 10"):
            motiflens.balls(path, radius=None, measures="size", exact=exact)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"registers": 8}, "power of two from 16 to 65536"),
        ({"registers": 100}, "not 100"),
        ({"radius": -1}, "radius must be a whole number"),
        ({"measures": ["size", "girth"]}, 'not "girth"'),
        ({"measures": []}, "at least one measure"),
        ({"weight": "strength"}, 'no column "strength".*"weight"'),
        ({"directed": True}, "no direction"),
        ({"scale_weights": True}, "name the column"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        motiflens.balls(motiflens.from_networkx(nx.karate_club_graph()), **options)


def test_the_table_has_a_row_for_each_node_and_radius(tmp_path):
    names = {0: "=1+1", 1: "Zoë, Jr.", 2: "007"}
    graph = motiflens.from_networkx(nx.relabel_nodes(nx.karate_club_graph(), names))
    found = motiflens.balls(graph, measures=["conductance", "size"], exact=False, registers=64)
    motiflens.write_balls(found, tmp_path / "balls.csv", inequality="chebyshev")
    assert (
        (tmp_path / "balls.csv").read_bytes().startswith(b"\xef\xbb\xbfnode,radius,conductance,s")
    )
    with (tmp_path / "balls.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["node"] for row in rows[:12:4]] == ["'=1+1", "Zoë, Jr.", "007"]
    for measure, radius in product(found.measures, range(4)):
        ends = found.interval(measure, radius, inequality="chebyshev")
        for suffix, values in zip(
            ("", "_low", "_high"), (found.values(measure, radius), *ends), strict=True
        ):
            written = [float(row[measure + suffix] or "nan") for row in rows[radius::4]]
            np.testing.assert_allclose(written, values, atol=1e-6)


@pytest.mark.parametrize("nodes", [[], ["a"]])
def test_a_graph_with_no_edges_has_balls_too(nodes, tmp_path):
    found = motiflens.balls(motiflens.from_edges([], nodes=nodes), exact=False)
    assert found.values("size", 3).tolist() == [1] * len(nodes)
    assert motiflens.find_clusters(found).clusters == ()
    motiflens.write_balls(found, tmp_path / "balls.csv")
    assert len((tmp_path / "balls.csv").read_text().splitlines()) == 1 + 4 * len(nodes)
