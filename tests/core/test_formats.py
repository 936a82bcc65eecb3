"""Graph formats, archives, limits and damage."""

import bz2
import contextlib
import gzip
import io
import json
import lzma
import random
import tarfile
import zipfile

import igraph
import networkx as nx
import pytest

import motiflens as ml
from damage import FUZZ_ROUNDS, mutated
from motiflens import InputError, read


def edges(graph, names=None):
    names = dict(zip(graph.ids(), graph.attribute(names) if names else graph.ids(), strict=True))
    return {frozenset((names[u], names[v])) for u in names for v in graph.neighbours(u)}


def sizes(graph, **options):
    return list(ml.balls(graph, radius=1, directed=True, **options).values("size", 1))


def known_graph():
    graph = nx.les_miserables_graph()
    graph = nx.relabel_nodes(graph, {"Cosette": "Zoë <&> 東", "Javert": "007", "Marius": "NA #1"})
    graph.add_node("alone")
    nx.set_node_attributes(graph, {node: f"g{len(node)}" for node in graph}, "group")
    return graph


def as_json(data):
    return lambda graph, path: path.write_text(json.dumps(data(graph)))


@pytest.mark.parametrize(
    ("name", "writer", "names"),
    [
        ("g.graphml", nx.write_graphml, None),
        ("g.gexf", nx.write_gexf, None),
        ("g.txt", lambda graph, path: nx.write_gexf(graph, path, version="1.1draft"), None),
        ("g.gml", nx.write_gml, "label"),
        ("g.net", nx.write_pajek, "label"),
        ("g.json", as_json(nx.node_link_data), None),
        ("g.json", as_json(nx.cytoscape_data), None),
        ("g.graphml", lambda it, path: igraph.Graph.from_networkx(it).write(str(path)), "_nx_name"),
    ],
)
def test_what_other_libraries_write_is_read_whole(tmp_path, name, writer, names):
    known = known_graph()
    writer(known, tmp_path / name)
    graph = read(tmp_path / name)
    labels = graph.attribute(names) if names else graph.ids()
    assert edges(graph, names) == set(map(frozenset, known.edges))
    assert dict(zip(labels, graph.attribute("group"), strict=True)) == dict(known.nodes("group"))
    strengths = ml.balls(graph, radius=0, weight="weight").values("edges", 0)
    assert dict(zip(labels, strengths, strict=True)) == dict(known.degree(weight="weight"))
    assert not any("direction" in note for note in graph.notes)


GRAPHML = """<?xml version="1.0"?>
<graphml xmlns:y="y"><key id="k" for="node" attr.name="kind"><default>plain</default></key>
<graph edgedefault="directed">
<node id="1"><data key="g"><y:Geometry x="0" y="0" width="2" height="2"/>
<y:NodeLabel>One</y:NodeLabel></data></node>
<node id="2"><data key="k">group</data><data key="g"><y:Geometry x="5" y="9"/></data>
<graph><node id="3"><data key="g"><y:Geometry x="7" y="1"/></data></node></graph></node>
<edge id="e" source="1" target="2"/><edge id="e" source="2" target="3" directed="false"/>
</graph></graphml>"""
GEXF = """<gexf xmlns:viz="v"><graph defaultedgetype="directed"><nodes>
<node id="1"><viz:position x="1" y="-1"/></node><node id="2"><viz:position x="5" y="-9"/></node>
<node id="3"><viz:position x="7" y="-1"/></node></nodes><edges>
<edge id="0" source="1" target="2"><spells><spell start="1"/><spell start="9"/></spells></edge>
<edge id="0" source="2" target="3" type="undirected" start="5" weight="2"/>
</edges></graph></gexf>"""
PAJEK = """% a comment
*Vertices 3
1 "One" 1 1 0.5 box ic Red
2 two 5 9
3 "" 7 1
*Arcslist
1 2
*Edgeslist
2 3
*Partition side
*Vertices 3
1
1
2
"""
XGMML = """<graph directed="1" xmlns:cy="c" xmlns:xlink="x">
<node id="1" label="One"><att name="go" type="list"><att value="a"/><att value="b"/></att>
<graphics x="1" y="1"><att name="fill" value="red"/></graphics></node>
<node id="2"><att><graph><node xlink:href="#1"/></graph></att><graphics x="5" y="9"/></node>
<node id="3"><graphics x="7" y="1"/></node>
<edge source="1" target="2"/><edge source="2" target="3" cy:directed="0"/></graph>"""
DOT = """/* a -> b */ strict digraph "my graph" { rankdir=LR; node [kind=plain]
subgraph cluster_a { node [kind=inner] 1 [label=<<b>One</b>>, pos="1,-1!"] }
2 [pos="5," + "-9"]; "3" [pos="7,-1"] // 1 -> 3
1:p:n -> 2; 2 -> {3} [dir=none weight=2]
}"""
CX = [
    {"numberVerification": []},
    {"nodes": [{"@id": 1, "n": "One"}, {"@id": 2}]},
    {"edges": [{"@id": 1, "s": 1, "t": 2, "i": "pp"}, {"@id": 2, "s": 2, "t": 3}]},
    {"nodes": [{"@id": 3}], "nodeAttributes": [{"po": 1, "n": "go", "v": ["a", "b"]}]},
    {
        "cartesianLayout": [
            {"node": n, "x": x, "y": y} for n, x, y in ((1, 1, 1), (2, 5, 9), (3, 7, 1))
        ]
    },
]
CX2 = [
    {"CXVersion": "2.0"},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}, "go": {"v": "none"}}}]},
    {"nodes": [{"id": 1, "v": {"n": "One", "go": ["a", "b"]}}, {"id": 2}, {"id": 3}]},
    {"edges": [{"id": 1, "s": 1, "t": 2, "v": {"source": "db"}}, {"id": 2, "s": 2, "t": 3}]},
]
SAMPLES = {
    "g.graphml": GRAPHML,
    "g.gexf": GEXF,
    "g.net": PAJEK,
    "matrix.net": "*Vertices 3\n*Matrix\n0 1 0 0\n0 1\n0 0 0\n",
    "g.gml": 'Creator "x"\ngraph [ node [ id 1 ] node[id 2 label "a ] &amp; b"] node [ id 3 ]\n'
    "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 2 target 3 ] ]",
    "g.graph": "% c\n3 2 11\n9 2 4\n9 1 4 3 5\n9 2 5\n",
    "g.col": "c x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3\n",
    "g.sif": "2\tbinds to\t1\t3\n",
    "g.adjlist": "#tool\n1 2\n2 3\n3\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 3 1\n",
    "g.json": '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2},\n'
    '{"source": {"id": 2}, "target": "3", "weight": NaN},]}',
    "places.json": '{"nodes": [{"name": "3"}, {"name": "1"}, {"name": "2"}],'
    '"edges": [{"from": 1, "to": 2}, {"from": 2, "to": 0}]}',
    "pairs.json": "[[1, 2], [2, 3]]",
    "g.xgmml": XGMML,
    "g.dot": DOT,
    "g.gdf": "nodedef>name VARCHAR,label VARCHAR,x DOUBLE,y DOUBLE\n1,'a, b',1,-1\n2,O'Neil,5,-9\n"
    "3,,7,-1\nedgedef>node1 VARCHAR,node2 VARCHAR,directed BOOLEAN default false\n1,2,true\n2,3\n",
    "full.dl": "DL N=3\nDATA:\n0 1 0 1\n0 1\n0 1 0\n",
    "half.dl": "dl n=3 format=lowerhalf diagonal=absent\nlabels:\n3,2,1\ndata:\n1\n0 1\n",
    "list.dl": 'dl n=3, format=nodelist1\nlabels embedded:\ndata:\n2 "1" 3\n',
    "two.dl": "dl nr=2 nc=1 format=edgelist2\nrow labels:\n1 3\ncol labels:\n2\n"
    "data:\n1 1 4\n2 1\n",
    "g.cx": json.dumps(CX),
    "g.cx2": json.dumps(CX2),
    "vos.json": '{"network": {"items": [{"id": 1, "x": 1, "y": -1}, {"id": 2, "x": 5, "y": -9},'
    '{"id": 3, "x": 7, "y": -1, "weights": {"Papers": 4}}], "links": [{"source_id": 1, '
    '"target_id": 2, "strength": 2}, {"source_id": 2, "target_id": 3, "strength": 1}]}}',
    "lists.json": '{"1": [2], "2": [1, 3]}',
    "dicts.json": '{"1": {"2": {"weight": 2}}, "2": {"3": 5}, "3": {}}',
    "columns.json": '{"source": [1, 2], "target": [2, 3]}',
    "cytoscape.csv": "SUID,interaction,name\n8,pp,1 (pp) 2\n9,y,2 (y) 3\n",
    "neo4j.csv": "_id,name,_start,_end\n1,a,,\n,,1,2\n,,2,3\n",
    "empty.sif": "1\tpp\t2\n\tpp\t2\n2\tpp\t3\n3\tpp\t\n",
    "empty.graphml": GRAPHML.replace(
        "<edge ", '<node id=""/><edge source="" target="1"/><edge ', 1
    ),
    "colours.net": "# x\n*Vertices 3\n1 a ic red 1 1 box\n2 b 5 9\n3 c box ic red 7 1\n"
    "*Edges\n1 2\n2 3\n",
    "backslash.gml": 'graph [ node [ id 1 label "C:\\" kind "x" ] '
    'node [ id 2 label "a \\"b\\" c" ] '
    'node [ label "D:\\" id 3 kind "y" ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]',
    "g.csv": 'source,target,note\n1,2,"a\nb"\n2,3,\n',
    "matrix.csv": ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
}
PATH = {frozenset("12"), frozenset("23")}


def zipped(**files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(**files):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:bz2") as archive:
        for name, data in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return content.getvalue()


def packings(name, content):
    yield name, content
    for suffix, library in ((".gz", gzip), (".bz2", bz2), (".xz", lzma)):
        yield name + suffix, library.compress(content)
    yield "a.zip", zipped(**{f"data/{name}": content, "README": b"x y", "__MACOSX/._a": b"\0"})
    yield "a.tar.bz2", tarred(**{name: content, "meta.a": b"name: a"})


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_in_every_packing(write, name):
    saved_on_windows = SAMPLES[name].replace("\n", "\r\n").encode("utf-16")
    for packed, content in [*packings(name, SAMPLES[name].encode()), (name, saved_on_windows)]:
        graph = read(write(content, packed))
        assert (graph.ids(), edges(graph)) == (["1", "2", "3"], PATH), packed


@pytest.mark.parametrize("name", ["g.graphml", "g.gexf", "g.net", "g.xgmml", "g.dot", "g.gdf"])
def test_positions_and_mixed_direction_are_kept(write, name):
    graph = read(write(SAMPLES[name], name))
    assert graph.positions.tolist() == [[1, 1], [5, 9], [7, 1]]
    assert sizes(graph) == [2, 2, 2]


def test_labels_defaults_partitions_and_times_are_kept(write):
    graph = read(write(GRAPHML))
    assert (graph.attribute("kind"), graph.attribute("label")[0]) == (
        ["plain", "group", "plain"],
        "One",
    )
    assert graph.neighbours("One") == ["2"]
    assert read(write(PAJEK)).attribute("side") == ["1", "1", "2"]
    assert read(write(SAMPLES["g.gml"])).attribute("label")[1] == "a ] & b"
    in_time = ml.balls(read(write(GEXF)), radius=None, time="start")
    assert list(in_time.values("size", in_time.radius)) == [3, 3, 3]


def test_what_other_tools_say_of_nodes_is_kept(write):
    def values(name, attribute):
        return read(write(SAMPLES[name], name)).attribute(attribute)

    for name in ("g.xgmml", "g.cx", "g.cx2"):
        assert read(write(SAMPLES[name], name)).neighbours("One") == ["2"]
        assert values(name, "go") == ["a, b", *["none" if name == "g.cx2" else None] * 2]
    for name in ("g.cx", "vos.json", "colours.net"):
        assert read(write(SAMPLES[name], name)).positions.tolist() == [[1, 1], [5, 9], [7, 1]]
    assert values("g.dot", "kind") == ["inner", "plain", "plain"]
    assert values("g.dot", "cluster") == ["cluster_a", None, None]
    assert values("g.gdf", "label") == ["a, b", "O'Neil", None]
    assert values("two.dl", "mode") == ["row", "column", "row"]
    assert values("vos.json", "Papers") == [None, None, "4"]
    assert values("colours.net", "ic") == ["red", None, "red"]
    assert values("backslash.gml", "label") == ["C:\\", 'a "b" c', "D:\\"]


def test_gexf_intervals_are_spells(write):
    spells = GEXF[GEXF.index("><spells>") : GEXF.index("</edge>")]
    graph = read(write(GEXF.replace(spells, ' intervals="&lt;[1.0, 2.0]; [9.0, 12.0]&gt;">')))
    assert [ml.filter_graph(graph, keep_edges=f"end={end}").edge_count for end in (2, 9, 12)] == [
        1,
        0,
        1,
    ]


@pytest.mark.parametrize("header", ["", "#ID(s) interactor A" + "\tother" * 14 + "\n"])
def test_mitab(write, header):
    row = (
        'db:P{}\t{}\t-\t-\tdb:G{}(gene name)\t-\tpsi-mi:"MI:0018"(two hybrid)'
        + "\t-" * 7
        + "\tscore:{}\n"
    )
    rows = (
        row.format(1, "db:P2", 1, 0.4) + row.format(2, "db:P3", 2, 0.7) + row.format(4, "-", 4, 1)
    )
    graph = read(write(header + rows))
    assert (graph.node_count, graph.neighbours("G2")) == (4, ["db:P1", "db:P3"])
    assert ml.filter_graph(graph, keep_edges="score>0.5").edge_count == 1


@pytest.mark.parametrize("writer", ["write_dot", "write_graphml"])
def test_what_igraph_writes(tmp_path, writer):
    known = igraph.Graph.Famous("Zachary")
    known.vs["name"] = [f'n "{at}" é' for at in range(34)]
    getattr(known, writer)(str(tmp_path / "a"))
    meant = {frozenset(known.vs[edge.tuple]["name"]) for edge in known.es}
    assert edges(read(tmp_path / "a"), "name") == meant


def test_any_gml_id_is_kept_and_sparse_ones_add_no_nodes(write):
    ids = ["-5", "1.50", "99999999999999999999999", '"a b"', "2000000000"]
    nodes = "".join(f"node [ id {node} ]" for node in ids)
    graph = read(write(f"graph [ {nodes} edge [ source -5 target 1.50 ] ]"))
    assert (sorted(graph.ids()), graph.edge_count) == (sorted(one.strip('"') for one in ids), 1)


def test_thousands_of_oddities_make_a_few_notes(write):
    body = "".join(
        f'<node id="a"/><edge source="a" target="n{at}"/><hyperedge/>' for at in range(5000)
    )
    notes = read(write(f"<graphml><graph>{body}</graph></graphml>")).notes
    counts = [word for note in notes for word in note.split() if word[0].isdigit()]
    assert (len(notes), sorted(counts)) == (3, ["4,999", "5,000", "5,000"])


def test_an_archive_may_hold_a_node_table_or_a_choice(write):
    both = write(zipped(**{"edges.csv": "a,b\nb,c\n", "nodes.csv": "id,x\na,1\n"}), "a.zip")
    assert read(both).attribute("x") == ["1", None, None]
    two = write(zipped(**{"one.txt": "1 2\n", "two.txt": "1 2\n2 3\n"}), "b.zip")
    assert edges(read(two, member="two.txt")) == PATH
    with pytest.raises(InputError, match=r'holds "one.txt", "two.txt". Choose one with --member'):
        read(two)


LAUGHS = '<!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a", GRAPHML[:-40], "line 8: the XML ends in the middle"),
        ("a", "\n\n" + GRAPHML.replace("</node>", "</nod>"), "line 7: .*mismatched tag"),
        ("a", GRAPHML.replace('source="1" ', ""), "line 8: an edge has no source"),
        ("a", "<!DOCTYPE html><html><body>Not found</body></html>", 'holds "html"'),
        ("a", LAUGHS, 'entity "b"'),
        ("a", '<!DOCTYPE g [<!ENTITY a SYSTEM "secret.txt">]><graphml>&a;</graphml>', 'entity "a"'),
        ("a", "<graphml>" + "<a>" * 300, "nested over 200 deep"),
        ("a", "graph [ " + "a [ " * 300, "nested over 200 deep"),
        ("a", "[" * 100_000, "nested too deeply"),
        ("a", "graph [\nnode [ id 1 ]\nedge [ source 1", 'line 3: "edge \\[" is never closed'),
        ("a", '{"nodes": [{"id": 1},\n{"id', "line 2: the JSON ends in the middle"),
        ("a", '{"name": "a package"}', 'no "nodes"'),
        ("a", '{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 4}]}', "neither"),
        ("a", "*Vertices 2\n*Edges\n1 2\n2 3\n", "line 4: there is no node 3"),
        ("a", "*Vertices 9\n1 a\n", "cut short"),
        ("a", "*Vertices 2000000000\n*Edges\n1 2\n", "too many for so few edges"),
        ("a", "p edge 4 3\ne 1 2\n", "line 1: this says 3 edges"),
        ("a.graph", "3 2\n2\n1 3\n", "cut short"),
        ("a.graph", "1 2\n2 3\n3 4\n", "--format table|no node"),
        ("a.sif", "a pp b\nb c\n", "line 2: SIF has"),
        ("a", DOT[:-1], "cut short"),
        ("a", "graph { a -> b }", 'line 1: DOT has a name here, not "->"'),
        ("a", "graph {" + "{" * 300, "nested over 200 deep"),
        (
            "a",
            "graph { {%s} -- {%s} }" % ((" ".join(map(str, range(6000))),) * 2),
            "over 30,000,000",
        ),
        ("a", "dl n=3 data: 0 1 0 1", "ends too soon"),
        ("a", "dl n=2 data: 0 1 1 0 1", "is full"),
        ("a", "dl n=2000000000 format=edgelist1 data: 1 2", "too many for so few"),
        ("a", "dl n=2 format=blockmatrix data: 1", 'not read DL.s format "blockmatrix"'),
        ("a", "nodedef>name\na\n", "no edgedef"),
        ("a", json.dumps([*CX, {"status": [{"success": False}]}]), "incomplete"),
        ("a", "<?xml version='1.0'?><sbml/>", "SBML, which MotifLens does not read"),
        ("a", b"\x80\x04\x95\0", "a Python pickle"),
        ("a", "@prefix a: <b> .\n", "Turtle"),
        ("a.tgf", "1 a\n2 b\n#\n1 2\n", "TGF"),
        ("a.cys", zipped(a=XGMML), "a Cytoscape session"),
        ("a.mat", b"MATLAB 7.3 MAT-file\0", "-v7"),
        ("a", "1 " * 300_000, "over 200,000 cells"),
        ("a", '(tlp "2.3")', "Tulip, which MotifLens does not read"),
        ("a", zipped(a="1 2\n")[:-30], "cut short or damaged"),
        ("a", lzma.compress(b"1 2\n" * 999)[:-20], "cut short or damaged"),
        ("a", gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"1 2\n")))), "3 times"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_bad_files_get_one_message(write, name, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(write(content, name))
    assert "\n" not in str(refusal.value)


def test_what_unpacks_beyond_the_limit_is_refused(write, monkeypatch):
    monkeypatch.setattr("motiflens.io._limits.FREE_EXPANSION", 1 << 20)
    for name, content in list(packings("a.txt", b"1 2\n" * (1 << 20)))[1:]:
        with pytest.raises(InputError, match="unpack it first"):
            read(write(content, name))


@pytest.mark.parametrize("name", [*SAMPLES, "a.zip", "a.tar"])
def test_damaged_files_give_a_graph_or_a_message(write, name):
    packed = {"a.zip": zipped(a=PAJEK), "a.tar": bz2.decompress(tarred(a=PAJEK.encode()))[:1100]}
    chance, whole = random.Random(name), packed.get(name) or SAMPLES[name].encode()
    for _ in range(FUZZ_ROUNDS):
        content = mutated(whole, chance)
        with contextlib.suppress(InputError):
            ids = read(write(content, name)).ids()
            assert all(ids), content
            assert len(set(ids)) == len(ids) > 0, content
