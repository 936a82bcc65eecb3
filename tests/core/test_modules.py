"""Matching a list of names, and sorting its seeds into modules."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens
import reference
from motiflens import InputError, find_modules, from_networkx
from motiflens.graph import view_of
from motiflens.io import match_list
from motiflens.runtime import finish

NODES = """id,name,entrez,about
YA1,Alpha,101,RPN1 regulatory subunit 7
YB2,Beta,102,"RPN10 subunit, binds RPN1 and TIM-1"
yb2,Twin,103,ÉTÉ
YC3,Twin,104,26S proteasome
YD4,YA1,105,
"""


@pytest.fixture
def annotated(write):
    edges = write("source,target\nYA1,YB2\nYB2,yb2\nyb2,YC3\nYC3,YD4\n")
    edges.with_name("nodes.csv").write_text(NODES, "utf-8")
    return motiflens.read(edges, nodes=edges.with_name("nodes.csv"))


def match(graph, text):
    nodes = view_of(graph).nodes
    matched = finish(match_list(text.split("\n"), nodes))
    return [nodes.ids[node] for node in matched.nodes], matched


@pytest.mark.parametrize(
    ("text", "ids", "attribute"),
    [
        ("YA1", ["YA1"], None),  # an id comes before a label
        ("ya1", ["YA1"], None),
        ("yb2\nYB2", ["yb2", "YB2"], None),
        (" ALPHA , beta", ["YA1", "YB2"], None),
        ("104", ["YC3"], "entrez"),
        ("rpn1 RPN10", ["YA1", "YB2"], "about"),  # a first word before a later one
        ("tim-1", ["YB2"], "about"),
        ("été", ["yb2"], "about"),
        ("26s Proteasome", ["YC3"], "about"),
    ],
)
def test_names_match_in_any_case_by_id_label_or_attribute(annotated, text, ids, attribute):
    found, matched = match(annotated, text)
    assert (found, matched.problems) == (ids, [])
    assert matched.by_attribute == ({attribute: len(ids)} if attribute else {})


def test_all_missing_and_ambiguous_names_are_listed(annotated):
    missing = ["RPN", "7", ".*", *(f"x{number}" for number in range(40))]
    found, matched = match(annotated, "\n".join(["Yb2", "Twin", "subunit", "", "Beta", *missing]))
    assert (found, matched.missing) == (["YB2"], missing)
    assert {name: set(ids) for name, ids in matched.ambiguous.items()} == {
        "Yb2": {"YB2", "yb2"},
        "Twin": {"yb2", "YC3"},
        "subunit": {"YA1", "YB2"},
    }
    with pytest.raises(InputError, match=r'Not found: "a", "b". Ambiguous: "Twin" may be'):
        find_modules(annotated, ["a", "Twin", "b", "Beta"])
    assert find_modules(annotated, "rpn1").notes == ('Matched 1 name by the attribute "about".',)


@pytest.mark.parametrize("method", ["blend", "tglc", "nibble"])
def test_seeds_are_sorted_into_their_planted_groups(method):
    graph = from_networkx(nx.planted_partition_graph(12, 15, 0.7, 0.004, seed=1))
    found = find_modules(graph, [170, 31, 1, 40, 2, 3, 3], method=method)
    assert [sorted(map(int, one.seeds)) for one in found.clusters] == [[1, 2, 3], [31, 40], [170]]
    for one, first in zip(found.clusters, (0, 30, 165), strict=True):
        assert sorted(map(int, one.members)) == list(range(first, first + 15))
    assert found.to_frame()["module"].to_list() == [1] * 15 + [2] * 15 + [3] * 15


@given(reference.graphs(most=30), st.data())
def test_each_seed_is_in_one_module_which_is_the_cluster_of_its_seeds(source, data):
    seeds = data.draw(st.lists(st.sampled_from(list(source)), min_size=1, max_size=8, unique=True))
    graph = from_networkx(source)
    *earlier, found = motiflens.stream_find_modules(graph, seeds)
    assert found.final
    assert not any(one.final for one in earlier)
    assert [one.progress for one in earlier] == sorted(one.progress for one in earlier)
    assert sorted(int(seed) for one in found.clusters for seed in one.seeds) == sorted(seeds)
    for one in found.clusters:
        assert one.members == motiflens.cluster(graph, one.seeds).members


def test_nine_genes_give_their_three_complexes(data):
    tables = (data / f"graphs/yeast_{name}.csv.gz" for name in ("edges", "nodes"))
    graph = motiflens.read(next(tables), nodes=next(tables))
    genes = "ARC15 arp2 ARC35 yfr052w RPN3 RPT1 SEC21 COP1 RET2"
    found = find_modules(graph, genes.split()).clusters
    about = [one.to_frame()["Description"].str.to_lowercase() for one in found]
    assert [len(one.seeds) for one in found] == [3, 3, 3]
    assert about[0].len() == 7
    assert about[1].str.contains("proteasom").mean() > 0.8
    assert about[2].str.contains("coatomer").mean() > 0.8
    assert motiflens.cluster(graph, "YIL062C").size == 7
