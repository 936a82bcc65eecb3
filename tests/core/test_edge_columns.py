"""Direction, weights and times, from files and from other libraries."""

import gzip
from itertools import groupby

import igraph
import networkx as nx
import pytest
import scipy.sparse

import motiflens
from motiflens import InputError


def strengths(graph, **options):
    found = motiflens.balls(graph, radius=0, measures="edges", **options)
    return found.values("edges", 0).tolist(), found.notes


def star(write, cells):
    rows = [f"hub;leaf{at};{cell}" for at, cell in enumerate(cells)]
    return motiflens.read(write("\n".join(["source;target;x", *rows])))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Weight,source,target\n2,a,b\n5,b,c\n", "weight"),
        ("Weight,source,target\n2,a,b\n5,b,c\n", "1"),
        ("a b 2 77\nb c 5.0 78\n", "3"),
        ("a b 2 77\nb c 5e0 78\n", "column 3"),
        ("source,target,w\na,b,1\nb,a,1\nb,c,5\nc,c,9\n", "w"),
    ],
)
def test_a_column_is_found_by_name_or_number(write, text, name):
    assert strengths(motiflens.read(write(text)), weight=name)[0] == [2, 7, 5]


def test_an_end_is_no_weight(write):
    with pytest.raises(InputError, match=r'no column "2".*"column 3"'):
        strengths(motiflens.read(write("1 2 3\n2 3 4\n")), weight="2")


@pytest.mark.parametrize(
    ("cells", "message", "scaled"),
    [
        (["1", "0.25"], r'line 3: the weight "0.25" in "x" .*by 100 ', [100, 25]),
        (["0,5", "1,25"], r'line 2: the weight "0,5"', [50, 125]),
        (["-3", "2"], r"line 2.*minus signs", [3, 2]),
        (["0.3333333333", "1e-30"], r"by 10,000,000", [3333333, 1]),
        (["4e18", "2e18"], r"add up to more", [4e13, 2e13]),
    ],
)
def test_weights_that_are_not_whole_get_an_offer_to_scale(write, cells, message, scaled):
    graph = star(write, cells)
    with pytest.raises(InputError, match=message) as error:
        strengths(graph, weight="x")
    assert "--scale-weights" in str(error.value)
    values, notes = strengths(graph, weight="x", scale_weights=True)
    assert values[1:] == scaled
    assert notes[0].startswith("Scaled the weights")


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1", "heavy"], 'line 3: the weight "heavy" in "x" is not a number'),
        (["nan", "1"], "line 2.* is not a number"),
        (["1", "inf"], "line 3.* is not a number"),
        (["1", ""], 'line 3: this edge has no weight in "x"'),
        (["12", "1,000"], "line 3.*thousands or decimals"),
        (["-12", "-1,000"], "line 3.*thousands or decimals"),
        (["-1", "-inf"], "line 3.* is infinite"),
        (["1", "NA"], 'line 3: this edge has no weight in "x".* filter by x>=0'),
    ],
)
def test_what_is_no_weight_is_refused_even_when_scaling(write, cells, message):
    with pytest.raises(InputError, match=message):
        strengths(star(write, cells), weight="x", scale_weights=True)


def reach(write, first, second):
    graph = motiflens.read(write(f"source;target;t\na;b;{first}\nb;c;{second}\n"))
    return motiflens.balls(graph, measures="size", time="t").values("size", 3).tolist()


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("9", "10"),
        ("-1,5", "0.25"),
        ("1700000000000000001", "1700000000000000002"),
        ("2023-12-31", "2024-01-01"),
        ("2024/9/30 23:59", "2024/10/1"),
        ("2024-01-01T10:00:00.25", "2024-01-01 10:00:00.5"),
        ("2024-01-01T12:00:00+03:00", "2024-01-01T10:00:00Z"),
        ("31.01.2024", "01.02.2024"),
        ("1/31/2024 11:00 AM", "1/31/2024 1:00 PM"),
    ],
)
def test_times_are_numbers_or_dates(write, earlier, later):
    assert reach(write, earlier, later) == [3, 3, 2]
    assert reach(write, later, earlier) == [2, 3, 3]
    assert reach(write, later, later) == [2, 3, 2]


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("01/02/2024", "02/01/2024", "day or the month first"),
        ("2024-01-01", "soon", 'line 3: the time "soon"'),
        ("5", "2024-01-01", "line 3"),
        ("5", "nan", "line 3"),
        ("2024-01-01", "2024-02-30", "line 3"),
    ],
)
def test_unclear_times_are_refused(write, first, second, message):
    with pytest.raises(InputError, match=message):
        reach(write, first, second)


def test_other_libraries_bring_direction_and_weights_along():
    arcs = [(0, 1, 2), (1, 0, 3), (1, 2, 4)]
    theirs = nx.DiGraph()
    theirs.add_weighted_edges_from(arcs)
    matrix = scipy.sparse.coo_array(nx.to_scipy_sparse_array(theirs))
    for graph in (
        motiflens.from_networkx(theirs),
        motiflens.from_igraph(igraph.Graph.TupleList(arcs, directed=True, weights=True)),
        motiflens.from_scipy(matrix),
    ):
        assert graph.edge_columns == ("weight",)
        assert strengths(graph, weight="weight")[0] == [5, 9, 4]
        assert motiflens.balls(graph, directed=True).values("size", 2).tolist() == [3, 3, 1]
    assert strengths(motiflens.from_scipy(matrix + matrix.T), weight="weight")[0] == [5, 9, 4]
    with pytest.raises(InputError, match='"w" has 1 value, for 2 edges'):
        motiflens.from_edges([(0, 1), (1, 2)], columns={"w": [1]})


def test_reach_in_real_messages_is_that_of_one_pass_latest_first(data):
    path = data / "graphs/CollegeMsg.txt.gz"
    graph = motiflens.read(path)
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    events = sorted(map(str.split, lines), key=lambda row: -int(row[2]))
    reached = {node: 1 << at for at, node in enumerate(graph.ids())}
    for _, together in groupby(events, key=lambda row: row[2]):
        for tail, onward in [(tail, reached[head]) for tail, head, _ in together]:
            reached[tail] |= onward
    true = [bits.bit_count() for bits in reached.values()]
    options = {"radius": None, "measures": "size", "directed": True, "time": "3"}
    exact = motiflens.balls(graph, exact=True, **options)
    assert exact.values("size", exact.radius).tolist() == true
    found = motiflens.balls(graph, exact=False, registers=1024, **options)
    low, high = found.interval("size", found.radius)
    assert ((low <= true) & (true <= high)).mean() >= 0.95
