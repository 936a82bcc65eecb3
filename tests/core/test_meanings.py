"""What a table means: its ends, its first row, its shape and its ids."""

import csv
import io
import re
import shlex
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens as ml
import unread
from motiflens import InputError, read
from tables import RECIPES, Network

KITE = [("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Ann"), ("Cy", "Di"), ("Di", "Ed"), ("Ed", "Cy")]


def edges(graph):
    return {frozenset((u, v)) for u in graph.ids() for v in graph.neighbours(u)}


def simple(pairs):
    return {frozenset(map(str, pair)) for pair in pairs if pair[0] != pair[1]}


def weights(graph):
    return {frozenset((u, v)): float(w) for u, v, w in graph.to_networkx().edges(data="weight")}


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def lines(form, head=""):
    return head + "".join(form.format(u, v, at=at + 1) + "\n" for at, (u, v) in enumerate(KITE))


def first_advice(refusal):
    """The options that a refusal names first, as arguments of `read`."""
    words = iter(shlex.split(re.search(r'Use (--(?:"[^"]*"|[^("])*) \(', str(refusal))[1]))
    return {it[2:].replace("-", "_"): it == "--two-mode" or next(words) for it in words}


def attempt(path, **options):
    try:
        return read(path, **options)
    except InputError as refusal:
        return refusal


ASKED = {"authors", "mentions", "survey", "database_called_source", "tree"}


@pytest.mark.parametrize("name", RECIPES)
@pytest.mark.parametrize("style", ["small", "large", "codes", "words"])
def test_a_table_gives_its_graph_at_once_or_by_the_first_advice(write, name, style):
    for size, seed, has_header in ((18, 2, True), (150, 3, False), (150, 4, True)):
        header, rows, meant = RECIPES[name](Network(size, style, seed))
        path = write(as_csv([header] * has_header + list(rows)))
        if isinstance(graph := attempt(path), InputError):
            assert name in ASKED, graph
            advice = first_advice(graph)
            if name == "tree":  # numbered children look just like a row counter
                assert "--source 1 --target 2 (" in str(graph)
                advice = {"source": 1, "target": 2}
            graph = read(path, **advice)
        assert graph.edge_count == len(simple(meant))
        assert edges(graph) == simple(meant) or name == "ids_with_labels"


@pytest.mark.parametrize(
    "text",
    [
        lines("{},{}", "0,1\n"),
        lines("9,{},{}").removeprefix("9"),
        "pick 2,pick 1,who\nCy,Bo,Ann\n,Cy,Bo\nEd,Di,Cy\n,Ed,Di\n",
        lines("{},{}", "elder,heir\n"),
        lines("{},{}", "Caller,Callee\n"),
        lines('"{at}" "{}" "{}"', '"from" "to"\n'),
        lines("{at}\t{}\t{}", "from\tto\n"),
        lines('"{},{}"', '"Source,Target"\n'),
        lines("{} {} # row {at}"),
        lines("{},{}").replace("Di\n", "Di # a bridge\n"),
        lines("{}\t{}").replace("Di\n", "Di\t0.5\n"),
        lines('{}\t{}\t"weak" tie', "from\tto\tnote\n"),
        lines("{}\t{}\tfine", "from\tto\tnote\n").replace("Di\tfine", 'Di\t"5 prime'),
        lines("{at},pp,{} (pp) {}", "SUID,interaction,name\n"),
        lines(",{},{}", "_id,_start,_end\nAnn,,\n"),
        "who,pick 1,pick 2\nAnn,Bo,Cy\nBo,Cy,\nCy,Di,Ed\nDi,Ed,\n",
        ",Ann,Bo,Cy,Di,Ed\n0,0,1,1,0,0\n1,1,0,1,0,0\n2,1,1,0,1,1\n3,0,0,1,0,1\n4,0,0,1,1,0\n",
    ],
)
def test_ways_to_write_the_kite(write, text):
    graph = read(write(text))
    assert (graph.node_count, edges(graph)) == (5, simple(KITE))


@pytest.mark.parametrize("size", [8, 400])
@pytest.mark.parametrize(
    ("head", "row"), [("{n} {m}", ""), ("{n} {n} {m}", " 1"), ("{n} {m}", " 7")]
)
def test_a_first_line_of_counts_is_no_edge(write, size, head, row):
    known = nx.gnm_random_graph(size, 2 * size, seed=1)
    body = "".join(f"{u + 1} {v + 1}{row}\n" for u, v in known.edges)
    graph = read(write(head.format(n=size, m=2 * size) + "\n" + body))
    assert edges(graph) == simple((u + 1, v + 1) for u, v in known.edges)
    assert graph.notes[0].startswith("Skipped")


def test_a_first_row_is_judged_by_all_the_rest(write):
    net = Network(300, "words", 1)
    body = as_csv(net.edges)
    assert read(write("Zed,Yan\n" + body + f"Yan,{net.ids[0]}\n")).neighbours("Zed") == ["Yan"]
    assert read(path := write("Zed,Yan\n" + body)).node_count == 300
    assert read(path, header=False).node_count == 302

    visits = [(u, f"Flower{'abcdefg'[len(v) % 7]}") for u, v in net.edges]
    graph = read(write(as_csv([("Insect", "Bloom"), *visits])))
    assert edges(graph) == simple(visits)
    assert "as a header" in graph.notes[0]


@pytest.mark.parametrize("rows", [8, 6000])
@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("code,symbol", "E{0},G{0}", "hardly any edges meet"),
        ("query,hit", "p{0},p{0}", "link a node to itself"),
        ("id,label,team", "{0},N{0},t{1}", "table of nodes"),
        ("user,movie,stars", "{1},{0},4.5", "two kinds of node"),
    ],
)
def test_a_guess_that_gives_no_sensible_graph_is_refused(write, rows, header, row, cause):
    path = write("\n".join([header, *(row.format(at, at % 2) for at in range(rows))]))
    with pytest.raises(InputError, match=f"{cause}.*--source"):
        read(path)
    assert read(path, source=1, target=2).node_count >= rows


def test_a_sparse_start_is_no_matching(write):
    rows = [(f"a{at % 6000}", f"b{at % 6001}") for at in range(7000)]
    assert read(write(as_csv([("one", "other"), *rows]))).edge_count == 7000


def test_rows_of_other_shapes(write):
    ragged = write("Ann;Bo;Cy\nBo;Cy\nCy;Di;Ed\nDi;Ed\n")
    with pytest.raises(InputError, match="--format adjlist"):
        read(ragged)
    assert edges(read(ragged, format="adjlist")) == simple(KITE)
    assert read(write("0,1\n" + as_csv(nx.cycle_graph(range(7, 13)).edges))).node_count == 6
    assert read(write("1 2 1\n3 4 1\n5 6 1\n7 8 1\n")).node_count == 8
    assert edges(read(write("1,2,3,3,4\n2,3,1,4,5\n"))) == simple(["12", "23", "31", "34", "45"])
    grid = nx.grid_2d_graph(3, 3)
    for data in (False, True):
        nx.write_edgelist(grid, ragged, data=data)
        assert edges(read(ragged)) == simple(grid.edges)
    teams = write("cook1,cook2,cook3\nAnn,Bo,Cy\nCy,Di,Ed\nAnn,Bo,\n")
    with pytest.raises(InputError, match="more than two nodes") as refusal:
        read(teams)
    assert weights(read(teams, **first_advice(refusal.value))) == {
        edge: 1 + (edge == {"Ann", "Bo"}) for edge in simple(KITE)
    }


@pytest.mark.parametrize(
    ("form", "mark"),
    [("; ".join, ";"), ("|".join, "bar"), (str, ","), (lambda it: "@" + " @".join(it), "space")],
)
def test_cells_that_hold_lists(write, form, mark):
    named = {"Ann": ["Bo", "Cy"], "Bo": ["Cy"], "Cy": ["Di", "Ed"], "Di": ["Ed"]}
    path = write(as_csv([("from", "to", "n"), *((u, form(it), len(u)) for u, it in named.items())]))
    with pytest.raises(InputError, match=r"hold lists\. Use --split"):
        read(path)
    graph = read(path, split=mark)
    assert (edges(graph), graph.edge_columns) == (simple(KITE), ("n",))


def test_authors_are_linked_by_their_papers(write):
    path = write(
        'Authors,Title,Year\n"Ann, Bo, Cy","Moss, again",2020\n'
        '"Cy, Di, Ed",Fern,2021\n"Ed, Di",X,2021\n'
    )
    meant = {edge: 1 + (edge == {"Di", "Ed"}) for edge in simple(KITE)}
    ends = {"source": "Authors", "target": "Title"}
    for options in ({"source": 1, "target": 1}, {**ends, "project": "source"}):
        assert weights(read(path, split=",", **options)) == meant
    assert "Moss, again" in read(path, split=",", **ends).ids()


LINKS = st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6)), min_size=1, max_size=20)


@given(LINKS, st.sampled_from(["source", "target"]))
def test_two_modes_and_their_projections(tmp_path_factory, links, onto):
    (path := tmp_path_factory.mktemp("two") / "a.csv").write_text(
        as_csv([("user", "film"), *links])
    )
    graph = read(path, two_mode=True)
    users, films = ({link[end] for link in links} for end in (0, 1))
    assert Counter(graph.attribute("mode")) == {"user": len(users), "film": len(films)}
    names = ("user:{}", "film:{}") if users & films else ("{}", "{}")
    assert edges(graph) == simple([list(map(str.format, names, link)) for link in links])

    turned = [link[:: 1 if onto == "source" else -1] for link in links]
    own = {str(u): {v for other, v in turned if other == u} for u, _ in turned}
    shared = {frozenset(it): len(own[it[0]] & own[it[1]]) for it in combinations(own, 2)}
    if any(shared.values()):
        graph = read(path, source=1, target=2, project=onto)
        assert weights(graph) == {pair: count for pair, count in shared.items() if count}
        assert set(graph.ids()) == set(own)


def test_a_large_table_has_the_same_modes_spellings_and_counts(write, cache):
    links = [(u, v) for u in range(1, 30) for v in (u % 7 + 1, u % 5 + 9)]
    path = write(as_csv([("user", "film"), *((u, f"{v}.0") for u, v in links)]))
    assert edges(read(path, two_mode=True)) == simple((f"user:{u}", f"film:{v}") for u, v in links)
    known = nx.Graph((f"u{u}", v) for u, v in links)
    meant = nx.bipartite.projected_graph(known, [f"u{u}" for u in range(1, 30)])
    assert edges(read(path, project="source")) == simple((u[1:], v[1:]) for u, v in meant.edges)
    counted = write(as_csv([(29, len(links)), *links]), "counted.csv")
    assert edges(read(counted)) == edges(read(counted)) == simple(links)
    assert len(list(cache.iterdir())) == 3


def test_a_huge_projection_is_refused_before_it_is_made(write):
    path = write(as_csv([("shopper", "shop"), *((f"s{at}", "Mart") for at in range(9000))]))
    with pytest.raises(InputError, match=r'40,495,500 edges.*"Mart" alone links 9,000'):
        read(path, project="source")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "1 1 0\n1 0 1\n0 1 1\n0 0 1\n"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n"
            "4 3 7\n1 1\n1 2\n2 1\n2 3\n3 2\n3 3\n4 3\n",
        ),
    ],
)
def test_an_oblong_matrix_needs_two_modes(write, name, text):
    with pytest.raises(InputError, match=r"4 rows and 3 columns.*--two-mode"):
        read(path := write(text, name))
    assert read(path, two_mode=True).neighbours("row:2") == ["column:1", "column:3"]
    assert edges(read(path, project="target")) == simple(["12", "13", "23"])


def test_named_rows_and_columns_tell_the_modes(write):
    graph = read(write("woman,E1,E2,E3\nAnn,1,1,0\nBo,1,0,1\nCy,0,0,1\n"))
    assert (graph.neighbours("Bo"), graph.edge_count) == (["E1", "E3"], 5)
    genes = ",gene1,gene2,gene3\ngene1,1,.5,0\ngene2,.5,1,.2\ngene3,0,.2,1\n"
    assert edges(read(write(genes))) == simple([("gene1", "gene2"), ("gene2", "gene3")])


def test_a_graph_format_is_projected_by_its_attribute(tmp_path):
    known = nx.davis_southern_women_graph()
    women, mixed = known.graph.pop("top"), nx.Graph()
    mixed.add_nodes_from(sorted(known.nodes(data=True)))
    mixed.add_edges_from(known.edges)
    nx.write_graphml(mixed, path := tmp_path / "a.graphml")
    meant = nx.bipartite.weighted_projected_graph(known, women).edges(data="weight")
    assert weights(read(path, project="source")) == {frozenset(it[:2]): it[2] for it in meant}
    assert Counter(read(path, two_mode=True).attribute("mode")) == {"source": 18, "target": 14}
    nx.write_graphml(nx.cycle_graph(3), path)
    with pytest.raises(InputError, match="not two-mode"):
        read(path, two_mode=True)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("1,2.0\n2,3.0\n3,3.0\n3,\n", ["1", "2", "3"]),
        ("99999,1e+05\n100000,7\n1.2e+07,NA\n", ["7", "99999", "100000", "12000000", "NA"]),
        ("1.0,2.0\n2.0,3.0\n", ["1.0", "2.0", "3.0"]),
        ('1,"2,0"\n2,3.00E+00\n3,#REF!\n', ["1", "2", "3", "#REF!"]),
        ("7,07\n7.0,8\n", ["07", "7", "7.0", "8"]),
        ("7,7.0\n7,8\n", ["7", "7.0", "8"]),
        ("1,1.5\n1.0,2\n", ["1", "1.0", "1.5", "2"]),
        ("1E5,1\n1e5,100000\n", ["1", "100000", "1E5", "1e5"]),
    ],
)
def test_floats_among_whole_numbers(write, text, ids):
    assert sorted(read(write("source,target\n" + text)).ids()) == sorted(ids)


def test_node_tables_and_seeds_may_spell_numbers_otherwise(write):
    floats, whole = write("from,to\n1.0,2.0\n2.0,3.0\n"), write("from,to\n1,2\n2,3\n", "b.csv")
    assert read(floats).neighbours("1") == ["2.0"]
    for path, table in ((floats, "id,x\n1,a\n3,b\n"), (whole, "id,x\n1.0,a\n3.0,b\n")):
        graph = read(path, nodes=write(table, "nodes.csv"))
        assert (graph.ids(), graph.attribute("x")) == (["1", "2", "3"], ["a", None, "b"])
    films = write("film,title\n1,Up\n", "films.csv")
    assert read(write("user,film\n1,1\n"), two_mode=True, nodes=films).neighbours("Up") == [
        "user:1"
    ]


@pytest.mark.parametrize(
    ("rows", "words", "remedy", "left"),
    [
        ("a,b,1\nb,NA,1\na,\\N,1", '"NA", "\\N"', "nodes", 1),
        ("a,b,0\nb,c,2\nc,d,0", "2 edges have a weight of 0", "edges", 1),
        ("a,b,-1\nb,c,2", "1 edge has a negative weight", "edges", 1),
        (
            "\n".join(f"{u},{v},{u + v}" for u, v in combinations(range(6), 2)),
            "Every pair",
            "edges",
            4,
        ),
        ("1.29403E+18,4,1\n4,5,1", "rounded", None, 0),
        ("1294031234567890000,1294031234567880000,1", "rounded", None, 0),
    ],
)
def test_what_may_mislead_gets_a_caution_with_its_filter(write, rows, words, remedy, left):
    graph = read(write("source,target,weight\n" + rows))
    (note,) = (it for it in graph.notes if it.startswith("Caution"))
    assert words in note
    if remedy:
        test = re.search(rf'--keep-{remedy} "(.*)"', note)[1]
        assert ml.filter_graph(graph, **{f"keep_{remedy}": test}).edge_count == left


@pytest.mark.parametrize(
    ("mark", "cells", "numbers"),
    [
        (",", ['"1,200"', '"3,400"'], [1200, 3400]),
        (";", ["1,200,000", "3,400"], [1200000, 3400]),
        (";", ["1.200,5", "7"], [1200.5, 7]),
        ("\t", ["1,200.5", "7.25"], [1200.5, 7.25]),
        (";", ["1\xa0200", "3,5"], [1200, 3.5]),
        (";", ["1'200", "35"], [1200, 35]),
        (",", ['"0,125"', '"1,250"'], [0.125, 1.25]),
        (",", ["1.200", "3.400"], [1.2, 3.4]),
    ],
)
def test_marks_between_thousands(write, mark, cells, numbers):
    rows = [("source", "target", "weight"), ("a", "b", cells[0]), ("b", "c", cells[1])]
    graph = read(write("\n".join(map(mark.join, rows))))
    assert [weights(graph)[frozenset(ends)] for ends in ("ab", "bc")] == numbers


@pytest.mark.parametrize(
    "text",
    ["1,1\n2,1\n3,1\n3,2\n4,2\n5,2\n", "group,node\nx,1\nx,2\nx,3\ny,3\ny,4\ny,5\n"],
)
def test_nodes_may_be_listed_with_several_groups(write, text):
    graph = ml.from_edges([(1, 2), (2, 3), (3, 4), (4, 5)])
    groups = ml.read_communities(graph, write(text))
    assert list(
        map(list, groups.to_frame().group_by("group", maintain_order=True).agg("node")["node"])
    ) == [["1", "2", "3"], ["3", "4", "5"]]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "王芳 李娜 张伟"),
        ("big5", "陳志明 林怡君 黃淑芬"),
        ("shift_jis", "佐藤 鈴木 高橋"),
        ("euc_jp", "さくら たろう 鈴木"),
        ("euc_kr", "김민수 이영희 박지훈"),
        ("cp1252", "O’Neil d’Arcy µm"),
        ("cp1251", "Иванов Петрова Сидоров"),
    ],
)
def test_a_few_names_in_a_legacy_encoding(write, encoding, names):
    a, b, c = names.split()
    graph = read(write(f"source,target\n{a},{b}\n{b},{c}\n".encode(encoding)))
    assert graph.neighbours(b) == sorted([a, c])


def has_its_verdict(case, folder):
    flag, _, table = case["options"].partition(" ")
    is_understood = flag in ("", "--two-mode", "--nodes") and " " not in table
    if not is_understood or case["verdict"] not in ("read", "note", "ask"):
        return False
    nodes = folder / table if table else None
    graph = attempt(folder / case["file"], nodes=nodes, two_mode=flag == "--two-mode")
    if isinstance(graph, InputError):
        return case["verdict"] == "ask" and bool(re.search("--|does not read", str(graph)))
    if [graph.node_count, graph.edge_count] != [int(case["nodes"]), int(case["edges"])]:
        return False
    if not case["word"] or case["verdict"] == "note":
        return case["word"] in " ".join(graph.notes)
    try:
        return bool(graph.neighbours(case["word"]))
    except InputError:
        return False


def test_the_public_inputs_give_their_verdicts(data):
    with (data / "inputs" / "INDEX.tsv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    unread.expect_only_known(
        {
            f"{it['file']} {it['options']}".strip(): has_its_verdict(it, data / "inputs")
            for it in cases
        }
    )
