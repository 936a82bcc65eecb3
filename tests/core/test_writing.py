"""Exports that other programs and MotifLens read back, and files that survive a failed write."""

import csv
import errno
import os
import signal
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pytest

import motiflens as ml

IDS = ["=1+1", "'=x", "-5", "+a", "@b", "007", "# c", "#d", "NA", 'é,;"東', " e ", "f\ng", "<&>"]


@pytest.fixture
def odd():
    known = nx.relabel_nodes(nx.complete_graph(len(IDS)), dict(enumerate(IDS)))
    nx.add_path(known, [IDS[0], "x", "y", "z"])
    nx.set_node_attributes(known, {node: f"00{at}" for at, node in enumerate(known)}, "code")
    nx.set_edge_attributes(known, 2.5, "weight")
    graph = ml.from_networkx(known)
    return known, graph, ml.cluster(graph, IDS[0], order=2).at(len(IDS))


@pytest.mark.parametrize("separator", [",", ";"])
def test_no_cell_is_a_formula_and_the_same_ids_come_back(odd, tmp_path, separator):
    (known, graph, found), path = odd, tmp_path / "out.csv"
    ml.write_csv({"=A": found, "B": found.at(2)}, path, separator=separator)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=separator))
    assert {cell for row in rows for cell in row.values() if cell[0] in "=+-@"} <= {"-5"}
    assert ("," in rows[0]["score"]) == (separator == ";")

    nx.write_graphml(known, tmp_path / "graph.graphml")
    again = ml.read(tmp_path / "graph.graphml", nodes=path)
    clusters = dict(zip(again.ids(), again.attribute("cluster"), strict=True))
    assert sorted(clusters) == sorted(known)
    assert {node for node in clusters if clusters[node]} == set(found.members)
    assert clusters[IDS[0]] == "=A; B"
    match = ml.describe(found, ml.read_communities(graph, path)).match
    assert (match.community, match.f1) == ("=A", 1)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_graphs_are_read_by_networkx_igraph_and_ourselves(odd, tmp_path, suffix, whole):
    (known, graph, found), path = odd, tmp_path / f"out.{suffix}"
    positions = np.random.default_rng(0).normal(size=(graph.node_count, 2))
    ml.write_graph(graph, path, {"A <b>": found}, whole=whole, positions=positions)
    expected = known if whole else known.subgraph(found.members)
    theirs, placed = (
        getattr(nx, f"read_{suffix}")(path),
        dict(zip(graph.ids(), positions, strict=True)),
    )
    assert set(map(frozenset, theirs.edges)) == set(map(frozenset, expected.edges))
    assert {weight for *_, weight in theirs.edges(data="weight")} == {2.5}
    assert dict(theirs.nodes("code")) == dict(expected.nodes("code"))
    for node, score in zip(found.members, found.scores, strict=True):
        about = theirs.nodes[node]
        assert (about["cluster"], about["score"], about["is_seed"]) == (
            "A <b>",
            score,
            node == IDS[0],
        )
        point = about["viz"]["position"] if suffix == "gexf" else about
        assert [point["x"], -point["y"]] == list(placed[node])
    ours = ml.read(path)
    assert ours.positions.tolist() == [list(placed[node]) for node in ours.ids()]
    if suffix == "graphml":
        peer = igraph.Graph.Read_GraphML(str(path))
        assert (peer.ecount(), peer.vs["cluster"].count("A <b>")) == (len(expected.edges), len(IDS))


def test_direction_is_written_and_a_graph_with_no_positions_is_laid_out(tmp_path):
    known = nx.DiGraph([("a", "b"), ("b", "a"), ("b", "c")])
    ml.write_graph(ml.from_networkx(known), tmp_path / "out.gexf")
    assert sorted(nx.read_gexf(tmp_path / "out.gexf").edges) == sorted(known.edges)
    assert len(np.unique(ml.read(tmp_path / "out.gexf").positions, axis=0)) == 3
    with pytest.raises(ml.InputError, match="control character"):
        ml.write_graph(ml.from_edges([("a\x01", "b")]), tmp_path / "out.gexf")


WRITE = """
import os, resource, signal, sys
from pathlib import Path
import motiflens as ml
from motiflens.graph import view_of
from motiflens.io import ProjectFile, write_project

graph, path = ml.from_edges((u, u * 7 % 5003) for u in range(5000)), Path(sys.argv[1])
signal.signal(signal.SIGXFSZ, lambda *_: sys.argv[2] == "kill" and os.kill(os.getpid(), 9))
resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
try:
    if path.suffix == ".motiflens":
        write_project(ProjectFile(view_of(graph)), path)
    else:
        ml.write_graph(graph, path, positions=[(0, 0)] * graph.node_count)
except ml.InputError as error:
    print(error)
"""


@pytest.mark.skipif(not hasattr(signal, "SIGXFSZ"), reason="needs a limit on file sizes")
@pytest.mark.parametrize("name", ["old.motiflens", "old.graphml"])
@pytest.mark.parametrize("fate", ["kill", "no room"])
def test_the_old_file_survives_a_kill_or_a_write_that_finds_no_room(write, name, fate):
    path = write("old", name)
    run = subprocess.run(
        [sys.executable, "-B", "-c", WRITE, path, fate], capture_output=True, text=True
    )
    assert path.read_text() == "old"
    drafts = [one.stat().st_size for one in path.parent.iterdir() if one != path]
    if fate == "kill":
        assert (run.returncode, drafts) == (-9, [4000])
    else:
        assert (run.stdout.startswith(f"Cannot write {path}"), drafts) == (True, [])


def test_the_old_file_survives_a_disk_that_proves_full_at_the_end(odd, write, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ml.InputError, match="No space left"):
        ml.write_csv(odd[2], path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


@pytest.mark.skipif(not hasattr(os, "seteuid"), reason="needs POSIX permissions")
@pytest.mark.parametrize("modes", [(0o555, 0o666), (0o777, 0o444)])
def test_a_read_only_folder_or_file_is_left_as_it_is(odd, write, monkeypatch, modes):
    path, user = write("old"), os.geteuid()
    path.chmod(modes[1])
    path.parent.chmod(modes[0])
    monkeypatch.chdir(path.parent)
    monkeypatch.setattr("pathlib.Path.resolve", lambda same: same)  # its parents may be private
    os.seteuid(user or 65534)  # root may write anywhere
    try:
        with pytest.raises(ml.InputError, match=r"Permission denied|read-only"):
            ml.write_csv(odd[2], path.name)
    finally:
        os.seteuid(user)
        path.parent.chmod(0o700)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])
