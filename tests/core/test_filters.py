"""A filtered graph answers as the same rows would in a file of their own."""

import gc
import random
import weakref

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import motiflens as ml
from motiflens.graph._graph import view_of
from motiflens.graph.filters._conditions import Condition, parse_filters
from motiflens.graph.filters._weighting import plain_strength, weight_columns
from motiflens.graph.views._profile import profile_of_edges, profile_of_nodes
from motiflens.runtime._streams import finish

CHANCE = random.Random(5)
EDGES = list(nx.powerlaw_cluster_graph(120, 5, 0.7, seed=2).edges)
ROWS = [
    (
        u,
        v,
        CHANCE.randint(0, 9),
        CHANCE.choice(["high", "low", "mid"]),
        f"2004-0{CHANCE.randint(4, 8)}-1{CHANCE.randint(0, 9)}",
    )
    for u, v in [*EDGES, *(edge[::-1] for edge in EDGES[::3]), (7, 7)]
]
ON_EDGES = {
    "w>=3": lambda row: row[2] >= 3,
    "abs(w)<8": lambda row: row[2] < 8,
    "w != 4|5": lambda row: row[2] not in (4, 5),
    "Kind=high|mid": lambda row: row[3] != "low",
    "time<2004-07-15": lambda row: row[4] < "2004-07-15",
    "time>=2004-05": lambda row: row[4] >= "2004-05",
}
ON_NODES = {
    "class!=C": lambda graph: {u for u in graph if u % 5},
    "age<=70": lambda graph: {u for u in graph if u % 90 <= 70},
    "degree>=4": lambda graph: {u for u in graph if graph.degree(u) >= 4},
    "core>2": lambda graph: {u for u, core in nx.core_number(graph).items() if core > 2},
    "id!=3|4": lambda graph: set(graph) - {3, 4},
}


def table(rows):
    return "source,target,w,kind,time\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def node_table(nodes):
    return "id,class,age\n" + "".join(f"{u},{'CABAB'[u % 5]},{u % 90}\n" for u in sorted(nodes))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filters")
    (folder / "edges.csv").write_text(table(ROWS))
    (folder / "nodes.csv").write_text(node_table(range(120)))
    return ml.read(folder / "edges.csv", nodes=folder / "nodes.csv")


def by_hand(on_edges, on_nodes, largest, weight):
    rows = [
        row
        for row in ROWS
        if all(ON_EDGES[test](row) for test in on_edges) and (row[2] or weight != "w")
    ]
    graph = nx.Graph(row[:2] for row in rows if row[0] != row[1])
    graph.add_nodes_from(range(120))
    nodes = set(graph).intersection(*(ON_NODES[test](graph) for test in on_nodes))
    if largest and nodes:
        nodes = min(
            nx.connected_components(graph.subgraph(nodes)), key=lambda part: (-len(part), min(part))
        )
    rows = [row for row in rows if nodes >= set(row[:2])]
    columns = {name: [row[at] for row in rows] for at, name in enumerate(["w", "kind", "time"], 2)}
    return ml.from_edges([row[:2] for row in rows], nodes=sorted(nodes), columns=columns)


def assert_same(found, expected):
    assert found.members == expected.members
    assert (found.cut, found.volume) == pytest.approx((expected.cut, expected.volume), rel=1e-10)


@given(
    on_edges=st.lists(st.sampled_from(list(ON_EDGES)), max_size=2),
    on_nodes=st.lists(st.sampled_from(list(ON_NODES)), max_size=2),
    largest=st.booleans(),
    weight=st.sampled_from([None, "w", "count()"]),
)
def test_a_view_answers_as_its_rows_would_alone(whole, on_edges, on_nodes, largest, weight):
    view = ml.filter_graph(
        whole, keep_edges=on_edges, keep_nodes=["component=1"] * largest + on_nodes, weight=weight
    )
    own = ml.filter_graph(by_hand(on_edges, on_nodes, largest, weight), weight=weight)
    assert (view.ids(), view.node_count, view.edge_count) == (
        own.ids(),
        own.node_count,
        own.edge_count,
    )
    assert ml.islands(view) == ml.islands(own)
    if not ml.islands(own):
        return
    assert view.to_frame().rows() == own.to_frame().rows()
    seed = ml.islands(own)[0][0]
    for method in ("blend", "tglc", "nibble"):
        found, expected = (ml.cluster(one, seed, method=method) for one in (view, own))
        assert_same(found, expected)
        assert ml.describe(found) == ml.describe(expected)
    assert ml.peel(view, starts=2).conductance == pytest.approx(ml.peel(own, starts=2).conductance)
    assert ml.node_coefficients(view).tolist() == ml.node_coefficients(own).tolist()
    assert_frame_equal(*(ml.triadic(one, "core").to_frame() for one in (view, own)))
    for options in ({}, {"weight": "w", "directed": True}):
        assert_frame_equal(
            *(ml.balls(one, radius=2, exact=True, **options).to_frame() for one in (view, own))
        )


def test_a_view_is_laid_out_and_exported_as_its_own_graph(whole, tmp_path):
    view, own = (
        ml.filter_graph(whole, keep_edges="w>=3", keep_nodes="class!=C"),
        by_hand(["w>=3"], ["class!=C"], False, None),
    )
    assert ml.lay_out(view).tolist() == ml.lay_out(own).tolist()
    ml.write_graph(view, tmp_path / "view.graphml", found := ml.cluster(view, 1))
    written = nx.read_graphml(tmp_path / "view.graphml")
    assert (list(written), written.number_of_edges()) == (own.ids(), len(own.to_frame()))
    ml.write_csv(found, tmp_path / "found.csv")
    assert "edges: w ≥ 3; nodes: class is not C" in (tmp_path / "found.csv").read_text("utf-8")
    assert ml.triadic(view, "class").groups == ["A", "B"]
    assert ml.triadic(view, {"some": [0, 1, 2]}).sizes.tolist() == [2, view.node_count - 2]
    with pytest.raises(ml.InputError, match='Node "5" is left out by the filter'):
        ml.cluster(view, 5)


def kept(cells, test):
    graph = ml.from_edges([("hub", at) for at in range(len(cells))], columns={"a<b": cells})
    return [
        cells[int(node)]
        for node in ml.filter_graph(graph, keep_edges=f"a<b{test}").neighbours("hub")
    ]


DAYS = ["2004-05-31 23:59", "2004-06-01", "2004-06-01 12:00", "2004-06-02"]
UNIX = [1086047940, 1086048000, 1086091200, 1086134400]


@pytest.mark.parametrize(
    ("cells", "test", "expected"),
    [
        (["1", "1.0", "10", None], "=1", slice(2)),
        (["1", "1.0", "10", None], "!=1", slice(2, 4)),
        (["1", "2,5", "NA", None], " > -1e3", slice(2)),
        (["007", "7", "x"], "=007", slice(1)),
        (["a|b", "a", "b"], "=a\\|b", slice(1)),
        *(
            (cells, test, expected)
            for cells in (DAYS, UNIX, [1000 * time for time in UNIX])
            for test, expected in [
                ("<2004-06-01", slice(1)),
                ("<=2004-06-01", slice(3)),
                ("=2004-06-01", slice(1, 3)),
                (">2004-06-01 00:00", slice(2, 4)),
                (">2004-05", slice(1, 4)),
            ]
        ),
        (UNIX, ">=1086091200", slice(2, 4)),
    ],
)
def test_cells_are_compared_as_their_kind(cells, test, expected):
    assert kept(cells, test) == cells[expected]


@pytest.mark.parametrize(
    ("cells", "test", "cause"),
    [
        (["high", "low"], ">=1", 'holds words such as "high", "low"'),
        (["low", "high"], "=High", 'is never "High". It has "high", "low"'),
        (["1", "x"], ">0", 'Edge 2: "x" in "a<b" is not a number'),
        (["1", "2"], ">2004-06-01", "needs a plain number"),
        (["1,234", "2"], ">1", "could mark thousands or decimals"),
        (DAYS, ">01/02/2004", "day or the month first"),
        (DAYS, ">soon", '"soon" is no time'),
        (["1"], ">1|2", "needs one value"),
        (["1"], "x=1", 'no column "a"'),
    ],
)
def test_a_test_that_cannot_be_made_says_why(cells, test, cause):
    with pytest.raises(ml.InputError, match=cause):
        kept(cells, test)


@given(st.sampled_from(["=", "!="]), st.lists(st.text("ab|\\=<", min_size=1), min_size=1))
def test_a_condition_is_spelt_so_that_it_reads_the_same(operator, values):
    dataset = view_of(ml.from_edges([(1, 2)], columns={"c": ["x"]})).dataset
    condition = Condition("c", operator, tuple(values))
    assert parse_filters(dataset, str(condition), ()).edges == (condition,)


def test_many_changes_of_filter_keep_few_subgraphs(whole):
    results, built = [], []
    for age in range(20, 50):
        view = ml.filter_graph(whole, keep_nodes=f"age<{age}", weight="w")
        results.append(ml.cluster(view, 1))
        built.append(weakref.ref(view_of(view).adjacency.neighbours))
    gc.collect()
    assert sum(one() is not None for one in built) <= 4
    again = ml.cluster(ml.filter_graph(whole, keep_nodes="age<20", weight="w"), 1)
    assert ml.describe(results[0]) == ml.describe(again)


def test_a_large_graphs_view_is_built_on_disk_once(whole, cache, write, monkeypatch):
    monkeypatch.setattr("motiflens.graph.structure._subgraph._ARCS_A_RANGE", 100)
    monkeypatch.setattr("motiflens.graph.filters._weighting._ROWS_A_BLOCK", 50)
    paths = {"path": write(table(ROWS)), "nodes": write(node_table(range(120)), "nodes.csv")}
    for options in (
        {"keep_edges": ["Kind=high|mid", "time<2004-08"]},
        {"count_repeats": True, "keep_edges": "abs(w)>2"},
        {
            "keep_edges": "w>1",
            "keep_nodes": ["core>1", "class=A|B", "component=1"],
            "weight": "log(w)",
        },
    ):
        steps = list(ml.stream_filter_graph(ml.read(**paths), **options))
        shares, small = [step.progress for step in steps], ml.filter_graph(whole, **options)
        assert len(set(shares)) > 5
        assert shares == sorted(shares)
        ours, theirs = view_of(steps[-1].graph), view_of(small)
        assert isinstance(ours.adjacency.neighbours.base, np.memmap)
        assert all(
            map(
                np.array_equal, (*ours.adjacency, ours.weights), (*theirs.adjacency, theirs.weights)
            )
        )

    monkeypatch.setattr(
        "motiflens.graph.filters._merging.row_weights", lambda *_: pytest.fail("a pass")
    )
    again, seed = ml.filter_graph(ml.read(**paths), **options), small.ids()[0]
    assert_same(ml.cluster(again, seed), ml.cluster(small, seed))
    assert len(list(cache.glob("*/view-*"))) == 3
    assert not list(cache.glob("draft*"))


@pytest.mark.parametrize("options", [{"weight": "w"}, {"keep_nodes": "degree>0"}])
def test_a_stored_view_is_not_used_once_a_table_adds_nodes(cache, write, options):
    edges = write(table(ROWS))
    for count in (121, 123):
        nodes = write(node_table(range(count)), f"nodes{count}.csv")
        view = view_of(ml.filter_graph(ml.read(edges, nodes=nodes), **options))
        assert len(view.adjacency.degrees()) == count


def test_a_cancelled_filter_leaves_nothing_on_disk(cache, write):
    stream = ml.stream_filter_graph(ml.read(write(table(ROWS))), weight="w")
    next(step for step in stream if step.progress > 0.3)
    del stream
    assert not [*cache.glob("draft*"), *cache.glob("*/view-*")]


def test_profiles_count_every_row(whole):
    view = view_of(whole)
    weights, kinds, times = (finish(profile_of_edges(view, name)) for name in ("w", "kind", "time"))
    assert (weights.bounds.tolist(), weights.is_whole) == (list(range(11)), True)
    assert weights.counts.tolist() == np.bincount([row[2] for row in ROWS]).tolist()
    assert dict(zip(kinds.values, kinds.counts, strict=True))["mid"] == sum(
        row[3] == "mid" for row in ROWS
    )
    assert (times.is_time, times.counts.sum()) == (True, len(ROWS))
    assert finish(profile_of_nodes(view, "degree")).counts.sum() == 120
    assert (weight_columns(view.dataset), plain_strength(view.dataset)) == (["w"], None)


def test_unnamed_columns_answer_to_time_and_weight(write):
    graph = ml.read(write("1 2 0.5 1086047940\n2 3 2 1086048000\n3 4 4 1086134400\n", "edges.txt"))
    view = ml.filter_graph(graph, keep_edges="time>=2004-06-01", weight="weight")
    assert list(view.to_networkx(simple=True).edges(data="weight")) == [
        ("2", "3", 2),
        ("3", "4", 4),
    ]
    with pytest.raises(ml.InputError, match="The filtered graph has no edges"):
        ml.peel(ml.filter_graph(graph, keep_edges="weight>9"))
    with pytest.raises(ml.InputError, match='no column "weight"'):
        ml.filter_graph(ml.from_edges([(1, 2)], columns={"distance": [3]}), weight="weight")
