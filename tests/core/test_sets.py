"""Files of sets as people have them, several node tables, and colours in graph files."""

import gzip

import networkx as nx
import openpyxl
import pytest

import motiflens
from motiflens import InputError

EXPECTED = {"cell cycle": {"y1", "y2", "y3", "y4"}, "repair": {"y3", "y4", "y5", "y6"}}
PAIRS = [(node, term) for term, nodes in EXPECTED.items() for node in sorted(nodes)]
GMT = "cell cycle\tGO:1\ty1\ty2\ty3\ty4\nrepair\thttp://x.org/a,b\ty3\ty4\ty5\ty6\n"


@pytest.fixture
def graph(write):
    edges = write("source,target\n" + "".join(f"y{n},y{n + 1}\n" for n in range(1, 8)))
    rows = "".join(f"y{n},Gene{n},P0{n}\n" for n in range(1, 9))
    return motiflens.read(edges, nodes=write(f"id,name,protein\n{rows}", "nodes.csv"))


def members(groups):
    return {name: set(rows["node"]) for (name,), rows in groups.to_frame().group_by("group")}


def table(row, header=""):
    return header + "".join(row.format(node=node, term=term, n=node[1]) for node, term in PAIRS)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.gmt", GMT),
        ("a.gmt.gz", gzip.compress(GMT.encode())),
        ("a.gmt", ("\ufeff" + GMT.replace("\n", "\t\t\r\n")).encode("utf-16-le")),
        ("a.txt", GMT),
        ("a.gmt", GMT.replace("y", "GENE").replace("cGENEcle", "cycle")),
        ("a.gmt", GMT.replace("\ty", "\tP0")),
        ("a.gmt", "cell cycle\ty1\ty2\ty3\ty4\nrepair\ty3\ty4\ty5\ty6\n"),
        ("a.csv", "cell cycle,na,y1,y2,y3,y4,,\nrepair,na,y3,y4,y5,y6,y6,\n"),
        ("a.csv", table("{node},{term}\n", "gene,pathway\n")),
        ("a.csv", table("{term};Gene{n}\n")),
        ("a.tsv", table("{node}\tGene{n}\tP\t{term}\n")),
        ("a.csv", table("{n}{n},{term},{node},IEA\n", "row,term,id,evidence\n")),
    ],
)
def test_sets_are_read_in_every_usual_shape(graph, write, name, content):
    assert members(motiflens.read_sets(graph, write(content, name))) == EXPECTED


def test_sets_are_read_from_a_workbook(graph, tmp_path):
    book = openpyxl.Workbook()
    for row in [("node", "term"), *PAIRS]:
        book.active.append(row)
    book.save(tmp_path / "sets.xlsx")
    assert members(motiflens.read_sets(graph, tmp_path / "sets.xlsx")) == EXPECTED


def test_lists_of_members_alone_lose_none_and_equal_names_stay_apart(graph, write):
    bare = motiflens.read_sets(graph, write("y1 y2 y3 y4 y7\ny3 y4 y5 y6\n", "a.txt"))
    assert members(bare) == {"row 1": {"y1", "y2", "y3", "y4", "y7"}, "row 2": EXPECTED["repair"]}
    twice = motiflens.read_sets(graph, write("other\tP\ty1\tzz\nother\tF\ty2\n", "a.gmt"))
    assert members(twice) == {"other (P)": {"y1"}, "other (F)": {"y2"}}
    assert twice.notes == ('Left out 1 name of a.gmt that the graph does not have, such as "zz".',)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a\tb\tc\td\n", "none of the graph's nodes"),
        ("y1\ny2\n", "column of terms"),
        ("# nothing\n", "no sets"),
        ('<?xml version="1.0"?><graphml></graphml>', "a graph, not a file of sets"),
    ],
)
def test_a_file_with_no_sets_is_refused(graph, write, content, words):
    with pytest.raises(InputError, match=words):
        motiflens.read_sets(graph, write(content, "sets.txt"))


def test_further_node_tables_annotate_and_overwrite_nothing(write):
    first = write("id,name,kind\na,Ann,x\nb,Bo,x\nz,Zed,y\n", "first.csv")
    second = write("name,kind,age\nAnn,w,30\nCy,w,40\n", "second.csv")
    graph = motiflens.read(write("source,target\na,b\n"), nodes=[first, second])
    assert graph.to_frame("nodes").to_dict(as_series=False) == {
        "node": ["a", "b", "z"],
        "name": ["Ann", "Bo", "Zed"],
        "kind": ["w", "x", "y"],
        "earlier kind": ["x", "x", "y"],
        "age": [30, None, None],
    }
    assert 'Left out 1 row of second.csv with no node, such as "Cy".' in graph.notes


def test_graph_files_have_colours_and_spare_gephis_names(tmp_path):
    source = nx.barbell_graph(4, 1)
    taken = dict.fromkeys(["size", "Color", "r", "g", "b", "z"], "mine")
    nx.set_node_attributes(source, dict.fromkeys(source, taken))
    nx.set_edge_attributes(source, "mine", "color")
    graph = motiflens.from_networkx(source)
    clusters = {
        "left": motiflens.cluster(graph, 0).at(4),
        "right": motiflens.cluster(graph, 8).at(4),
    }
    for suffix in ("graphml", "gexf"):
        motiflens.write_graph(
            graph, tmp_path / f"a.{suffix}", clusters, colours={"left": "#0a14ff"}
        )
    one, other = nx.read_graphml(tmp_path / "a.graphml"), nx.read_gexf(tmp_path / "a.gexf")
    colours = {u: tuple(about[key] for key in "rgb") for u, about in one.nodes(data=True)}
    assert colours == {
        u: tuple(viz["color"][key] for key in "rgb") for u, viz in other.nodes("viz")
    }
    assert (colours["0"], one.nodes["0"]["cluster_colour"]) == ((10, 20, 255), "#0a14ff")
    assert len({colours[u] for u in "048"}) == 3
    for written in (one, other):
        assert {written.nodes["0"][f"node_{name}"] for name in taken} == {"mine"}
        assert written.edges["0", "1"]["edge_color"] == "mine"
        assert "mine" not in [written.nodes["0"].get(name) for name in taken]
    with pytest.raises(InputError, match="A colour must"):
        motiflens.write_graph(graph, tmp_path / "a.gexf", clusters, colours={"left": "red"})
