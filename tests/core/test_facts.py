"""What a cluster says about itself: in words, as JSON and as CSV."""

import csv
import pickle

import networkx as nx
import pytest

import motiflens as ml
from motiflens.local import tightened
from motiflens.results import (
    FACTS,
    Fact,
    describe,
    hand_edits,
    record_of,
    sweep_of,
    with_hand_edits,
)
from motiflens.runtime import finish

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
OWN = ["cluster", "node", "rank", "score", "is_seed", "method", "conductance", "order"]


@pytest.fixture
def found():
    return ml.cluster(ml.from_edges(EDGES), 1, motif="edge")


@pytest.fixture
def table(tmp_path):
    def table(clusters, separator=","):
        ml.write_csv(clusters, tmp_path / "out.csv", separator=separator)
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=separator))

    return table


def two_way(**attributes):
    source = nx.Graph(EDGES).to_directed()
    for name, value in attributes.items():
        nx.set_node_attributes(source, value, name)
    return ml.from_networkx(source)


def test_a_cluster_remembers_its_net_hand_edits(found):
    once = ml.edit_cluster(found, add=[4, 5, 4], drop=[2, 2])
    twice = ml.edit_cluster(once, add=[2, 6], drop=[4, 3])
    assert hand_edits(found) == ((), ())
    assert hand_edits(once) == (("4", "5"), ("2",))
    assert (hand_edits(twice).added, hand_edits(twice).dropped) == (("5", "6"), ("3",))
    assert hand_edits(pickle.loads(pickle.dumps(twice))) == hand_edits(twice)
    assert hand_edits(ml.edit_cluster(twice, add=3, drop=[5, 6])) == ((), ())


def test_the_record_of_edits_can_be_set_alone(found):
    marked = with_hand_edits(found, ["3"], ["4"])
    assert (marked.members, marked.notes) == (found.members, found.notes)
    assert hand_edits(marked) == (("3",), ("4",))


def test_tightening_forgets_the_edits_that_it_undoes(found):
    tight = finish(tightened(ml.edit_cluster(found, drop=3), "lowest"))
    assert sorted(tight.members) == ["1", "2", "3"]
    assert hand_edits(tight) == ((), ())


def test_a_cluster_describes_itself(found):
    assert describe(found) == ("3 nodes · edge conductance 0.143", "cut 1 · volume 7", "", ())
    assert describe(ml.edit_cluster(found, add=[4, 5], drop=2)).remarks == (
        '"4", "5" were added by hand.',
        '"2" was dropped by hand.',
    )


def test_describing_names_the_view_without_building_it(write):
    path = write("source,target,w\n" + "".join(f"{u},{v},{u / 4}\n" for u, v in EDGES))
    graph = ml.filter_graph(ml.read(path), keep_nodes="degree>=2", weight="w")
    found = pickle.loads(pickle.dumps(ml.cluster(graph, 1, motif="edge")))
    about = describe(found)
    assert about.headline == "3 nodes · weighted edge conductance 0.273"
    assert about.counts == "cut 0.75 · volume 2.75"
    assert "degree" in about.view
    assert about.view.endswith("weighted by w")
    assert not sweep_of(found).view.indexes()


def test_a_csv_tells_a_directed_motif_from_the_triangle(table):
    graph = two_way(kind="a")
    triangle, directed = (ml.cluster(graph, 1, motif=name) for name in ("triangle", "M4"))
    assert list(table(triangle)[0]) == [*OWN, "kind"]
    rows = table([triangle, directed])
    assert list(rows[0]) == [*OWN, "kind", "motif"]
    assert {(row["cluster"], row["motif"]) for row in rows} == {("1", "triangle"), ("2", "M4")}


def test_a_csv_names_those_added_and_dropped_by_hand(found, table):
    rows = table([found, ml.edit_cluster(found, drop=[2, 3]), ml.edit_cluster(found, add=4)])
    assert list(rows[0]) == [*OWN, "added_by_hand", "dropped_by_hand"]
    assert {(row["cluster"], row["added_by_hand"], row["dropped_by_hand"]) for row in rows} == {
        ("1", "", ""),
        ("2", "", "2; 3"),
        ("3", "4", ""),
    }


def test_the_columns_of_facts_yield_their_names_to_attributes(table):
    found = ml.cluster(two_way(motif="zinc finger", dropped_by_hand="no"), 1, motif="M4")
    row = table(ml.edit_cluster(found, drop=2))[0]
    assert list(row.items())[len(OWN) :] == [
        ("motif", "zinc finger"),
        ("dropped_by_hand", "no"),
        ("cluster_motif", "M4"),
        ("added_by_hand", ""),
        ("cluster_dropped_by_hand", "2"),
    ]


def test_the_csv_of_an_unedited_clique_cluster_has_only_the_released_columns(found, tmp_path):
    ml.write_csv(found.at(1), tmp_path / "out.csv")
    expected = f"{','.join(OWN)}\r\n1,1,1,{found.scores[0]:.6g},true,{found.method},1.0,2\r\n"
    assert (tmp_path / "out.csv").read_bytes() == expected.encode()


def test_a_new_fact_is_written_in_one_place(found, table):
    before = list(FACTS)
    FACTS.append(Fact("half", lambda it: it.size / 2, lambda _: True, lambda _: "It is odd."))
    FACTS.append(Fact("is_odd", lambda it: it.size % 2 == 1, lambda _: True))
    try:
        assert record_of(found)["half"] == 1.5
        assert describe(found).remarks == ("It is odd.",)
        assert list(table(found, ";")[0].items())[-2:] == [("half", "1,5"), ("is_odd", "true")]
    finally:
        FACTS[:] = before
