"""Data frames, networkx and igraph: into graphs, and out of graphs and results."""

from datetime import datetime
from pathlib import Path

import networkx as nx
import pandas as pd
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import motiflens as ml

ROOT = Path(__file__).parents[2]
FRAMES = [pd.DataFrame, pl.DataFrame, pl.LazyFrame]


@pytest.fixture(scope="module")
def karate():
    samples = ROOT / "resources/samples"
    return ml.read(samples / "karate.csv", nodes=samples / "karate-nodes.csv")


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frame_keeps_its_columns_and_their_types(frame):
    when = [datetime(2024, 3, 31, 14, 5), None, datetime(2025, 1, 2)]
    edges = {
        "w": [0.1, float("nan"), 3e-12],
        "Target": [2.0, 3.0, 1.0],
        "Source": [9, 2, 3],
        "at": when,
        "tag": ["a", None, "NA"],
    }
    nodes = {"age": [30, 40], "id": ["lone", "3"]}
    graph = ml.from_edges(frame(edges), nodes=frame(nodes))
    assert graph.to_frame("nodes").rows() == [
        ("lone", 30),
        ("3", 40),
        ("9", None),
        ("2", None),
        ("1", None),
    ]
    assert graph.to_frame().rows() == [
        ("9", "2", 0.1, when[0], "a"),
        ("2", "3", None, None, None),
        ("3", "1", 3e-12, when[2], "NA"),
    ]


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frames_ends_are_named_or_guessed_aloud(frame):
    edges = frame({"row": [0, 1], "a": ["x", "y"], "b": ["y", "z"]})
    assert ml.from_edges(edges, source="a", target="b").ids() == ["x", "y", "z"]
    assert 'Took the columns "row" and "a" for the edges\' ends.' in ml.from_edges(edges).notes
    assert ml.from_edges(frame({"a": [], "b": []})).node_count == 0


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ({"a": [1, 2], "b": [2, None]}, {}, 'Row 2 of the frame has no id in "b"'),
        ({"a": [1]}, {}, "needs two columns"),
        ({"a": [1], "b": [2]}, {"source": "a"}, "two different columns"),
        ({"a": [1], "b": [2]}, {"source": "a", "target": "c"}, 'no column "c". It has: "a", "b"'),
    ],
)
def test_a_frame_that_cannot_serve_says_why(frame, columns, options, cause):
    with pytest.raises(ml.InputError, match=cause):
        ml.from_edges(frame(columns), **options)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_and_igraph_get_back_what_they_gave(kind):
    source = kind()
    source.add_nodes_from([("z", {"age": 3, "name": "Zed"}), ("lone", {"age": 4})])
    source.add_edges_from([("z", "a", {"w": 0.5}), ("a", "b", {}), ("z", "a", {"w": 2.5})])
    graph = ml.from_networkx(source)
    assert type(graph.to_networkx()) is kind
    assert nx.utils.graphs_equal(graph.to_networkx(), source)
    assert list(graph.to_networkx()) == graph.ids()
    assert nx.utils.edges_equal(graph.to_networkx(simple=True).edges, [("z", "a"), ("a", "b")])

    theirs = graph.to_igraph()
    assert (theirs.vs["name"], theirs.vs["node_name"][0]) == (graph.ids(), "Zed")
    assert theirs.is_directed() == source.is_directed()
    assert theirs.es["w"] == [w for *_, w in source.edges(data="w")]
    assert theirs.degree() == [degree for _, degree in source.degree]


def test_a_cluster_converts_as_its_members_subgraph(karate):
    found = ml.cluster(karate, karate.ids()[5])
    expected, theirs = karate.to_networkx().subgraph(found.members), found.to_networkx()
    assert nx.utils.edges_equal(theirs.edges, expected.edges)
    assert dict(theirs.nodes(data="score")) == dict(zip(found.members, found.scores, strict=True))
    assert found.to_igraph().degree() == [expected.degree(node) for node in found.members]


def test_tables_hold_what_the_csv_files_do(karate, tmp_path):
    *_, peeling = ml.stream_peel(karate)
    for result, write in (
        (ml.cluster(karate, karate.ids()[0]), ml.write_csv),
        (peeling, ml.write_curves),
        (ml.balls(karate, exact=False), ml.write_balls),
        (ml.triadic(karate, "core"), ml.write_triads),
    ):
        write(result, tmp_path / "out.csv")
        frame = result.to_frame()
        written = pl.read_csv(tmp_path / "out.csv", schema_overrides=frame.schema)
        assert_frame_equal(frame, written.select(frame.columns), rel_tol=1e-5)


def test_every_snapshot_has_a_table_and_a_short_repr(karate):
    streams = (
        ml.stream_cluster(karate, karate.ids()[0], method="tglc"),
        ml.stream_peel(karate, order=4, method="psmc+"),
        ml.stream_peel(karate, method="psmc-c"),
        ml.stream_balls(karate, exact=False),
        ml.stream_find_clusters(ml.balls(karate)),
        ml.stream_triadic(karate, "core", samples=100),
        ml.stream_layout(karate),
    )
    for stream in streams:
        snapshots = list(stream)
        assert len({tuple(one.to_frame().schema.items()) for one in snapshots}) == 1
        assert len(snapshots[-1].to_frame())
        assert max(len(repr(one)) for one in snapshots) < 120


def test_a_released_projects_kept_clusters_are_read(data):
    project = ml.read_project(data / "released/360c4f6-yeast.motiflens")
    theirs = project.graph.to_networkx(simple=True)
    assert project.clusters
    for name, cluster in project.clusters.items():
        assert project.to_frame().filter(cluster=name)["node"].to_list() == cluster.members
        assert ml.describe(cluster).edge_conductance == pytest.approx(
            nx.conductance(theirs, cluster.members)
        )


def test_only_a_project_is_read_as_one(write):
    with pytest.raises(ml.InputError, match="not a MotifLens project"):
        ml.read_project(write("a,b\n1,2\n"))
