import networkx as nx
import pytest

import motiflens as ml
from motiflens.graph._graph import view_of

PATTERN = "%%MatrixMarket matrix coordinate pattern symmetric\n"
REAL = "%%MatrixMarket matrix coordinate real general\n"


def edges(graph):
    ids, adjacency = graph.ids(), view_of(graph).adjacency
    rows = zip(ids, adjacency.offsets, adjacency.offsets[1:], strict=False)
    return {
        tuple(sorted((int(u), int(ids[v])))) for u, a, b in rows for v in adjacency.neighbours[a:b]
    }


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (PATTERN + "% a remark\n4 4 2\n2 1\n3 2\n", "graph.mtx"),
        (PATTERN + "4 4 2\n2 1\n3 2\n", "graph.txt"),
        (PATTERN[1:] + "4 4 2\r\n2 1\r\n3 2", "graph.txt"),
        ("4 4 2\n2 1\n3 2\n", "graph.mtx"),
        (REAL + "4 4 4\n1 2 .5\n2 1 1D0\n2 3 -2\n3 4 0.0\n", "graph.mtx"),
        (REAL.replace("real", "complex") + "4 4 2\n1 2 0 1\n2 3 1 0\n", "graph.mtx"),
        (
            "%%MatrixMarket matrix array real symmetric\n4 4\n" + "\n".join("0100010000"),
            "graph.mtx",
        ),
        (
            "%%MatrixMarket matrix array real general\n4 4\n" + "\n".join("0100001000000000"),
            "graph.mtx",
        ),
    ],
)
def test_the_size_line_is_no_edge_and_unlinked_rows_are_nodes(write, text, name):
    graph = ml.read(write(text, name))
    assert graph.ids() == ["1", "2", "3", "4"]
    assert edges(graph) == {(1, 2), (2, 3)}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PATTERN + "4 4 3\n2 1\n3 2\n", "should be 3, but is 2. The file may be cut short"),
        (PATTERN + "4 5 1\n2 1\n", "this one is 4 by 5"),
        (PATTERN + "4 4 2\n2 1\n5 2\n", "line 4.*not a row or column from 1 to 4"),
        (PATTERN + "4 4 1\n0 1\n", "not a row or column"),
        (PATTERN + "2 1\n3 2\n", "numbers of rows, columns, entries"),
        (PATTERN + "4 4 0\n", "no edges"),
        (PATTERN + "9999999999 9999999999 1\n2 1\n", "too many"),
        (REAL + "4 4 1\n2 1 heavy\n", "not a number"),
    ],
)
def test_faults_are_named(write, text, words):
    with pytest.raises(ml.InputError, match=words):
        ml.read(write(text, "graph.mtx"))


@pytest.mark.parametrize("name", ["chesapeake", "Ragusa16", "dolphins"])
def test_public_files_are_read_as_scipy_reads_them(data, name):
    from scipy.io import mmread

    path = data / "formats" / f"mtx_{name}.mtx"
    peer, graph = nx.from_scipy_sparse_array(mmread(path)), ml.read(path)
    assert graph.node_count == len(peer)
    assert edges(graph) == {tuple(sorted((u + 1, v + 1))) for u, v in peer.edges if u != v}
