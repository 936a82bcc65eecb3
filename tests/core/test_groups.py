import csv
import gzip

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import motiflens as ml
import reference
from motiflens.graph._graph import view_of
from motiflens.runtime._streams import finish
from motiflens.triads._members import group_as_cluster


def sets(triads):
    return {name: set(map(int, triads.members(name))) for name in triads.groups}


def by_value(values):
    return {str(v): {u for u in values if values[u] == v} for v in sorted(set(values.values()))}


@pytest.fixture
def karate():
    return ml.from_networkx(nx.karate_club_graph())


@given(reference.graphs())
def test_degrees_and_cores_are_networkxs(graph):
    own = ml.from_networkx(graph)
    for by, values in [("degree", dict(graph.degree)), ("core", nx.core_number(graph))]:
        assert list(sets(ml.triadic(own, by)).items()) == list(by_value(values).items())


def test_log_degree_groups_are_named_after_their_degrees():
    graph = nx.disjoint_union_all([nx.star_graph(size) for size in range(18)])
    found = sets(ml.triadic(ml.from_networkx(graph), "log-degree"))
    assert list(found) == ["0", "1", "2", "3 to 4", "5 to 8", "9 to 16", "17 to 32"]
    for name, nodes in found.items():
        low, high = int(name.split()[0]), int(name.split()[-1])
        assert nodes == {u for u, degree in graph.degree if low <= degree <= high}


def test_an_attribute_is_sorted_and_missing_values_get_a_group():
    graph = nx.path_graph(6)
    nx.set_node_attributes(graph, {0: "10", 1: "9", 2: "b", 3: "9"}, "degree")
    own = ml.from_networkx(graph)
    triads = ml.triadic(own, "column:degree")
    wanted = [("9", {1, 3}), ("10", {0}), ("b", {2}), ("(no value)", {4, 5})]
    assert list(sets(triads).items()) == wanted
    assert "2 nodes with no value" in triads.notes[0]
    assert "column:degree" in ml.triadic(own, "degree").notes[0]


def test_clusters_may_overlap_and_are_compared_with_the_rest(karate):
    cluster = ml.cluster(karate, [5])
    triads = ml.triadic(karate, {"found": cluster, "listed": [5, 33]})
    members = set(map(int, cluster.members))
    rest = set(range(34)) - members - {33}
    assert sets(triads) == {"found": members, "listed": {5, 33}, "(the rest)": rest}
    assert "share 1 node" in triads.notes[0]
    exact = reference.coefficients(nx.karate_club_graph())
    assert triads.estimates("closure")[1] == pytest.approx(exact[[5, 33], 1].mean())


def test_leiden_finds_the_caves():
    caves = nx.connected_caveman_graph(6, 8)
    found = sets(ml.triadic(ml.from_networkx(caves), "leiden"))
    assert sorted(map(sorted, found.values())) == np.arange(48).reshape(6, 8).tolist()


@pytest.mark.parametrize("options", [{}, {"samples": 20_000, "filter_budget": 0}])
def test_thousands_of_groups(options):
    graph = nx.relaxed_caveman_graph(3000, 5, 0.1, seed=1)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    nx.set_node_attributes(graph, {u: u // 5 for u in graph}, "cave")
    triads = ml.triadic(ml.from_networkx(graph), "cave", **options)
    truth = np.reshape(list(nx.clustering(graph).values()), (3000, 5)).mean(axis=1)
    low, high = triads.interval()
    assert len(triads.groups) == 3000
    assert triads.is_exact == (not options)
    assert (low - 1e-12 <= truth).all()
    assert (truth <= high + 1e-12).all()


def test_the_table_has_a_row_for_each_group_and_coefficient(karate, tmp_path):
    triads = ml.triadic(karate, {'a, "b"': [0, 1]})
    ml.write_triads(triads, tmp_path / "groups.csv")
    with (tmp_path / "groups.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["group"], row["size"], row["coefficient"]) for row in rows[:3]] == [
        ('a, "b"', "2", "clustering"),
        ('a, "b"', "2", "closure"),
        ("(the rest)", "32", "clustering"),
    ]
    assert float(rows[0]["estimate"]) == pytest.approx((0.15 + 1 / 3) / 2)


@given(reference.graphs())
def test_details_follow_the_definitions(graph):
    nx.set_node_attributes(graph, {u: u % 3 for u in graph}, "third")
    own, members = ml.from_networkx(graph), set(range(0, len(graph), 2))
    groups = ml.triadic(own, {"even": members})._groups
    details = ml.describe(finish(group_as_cluster(view_of(own), groups, 0)), "third")
    exact = reference.coefficients(graph)[list(members)].mean(axis=0)
    assert [details.mean_clustering, details.mean_closure] == pytest.approx(exact)
    density = nx.density(graph.subgraph(members)) if len(members) > 1 else None
    assert details.density == pytest.approx(density)
    conductance = reference.measures(reference.cliques(graph, 2), members)[2]
    assert details.edge_conductance == pytest.approx(conductance)
    thirds = by_value(nx.get_node_attributes(graph, "third"))
    scores = [2 * len(members & one) / (len(members) + len(one)) for one in thirds.values()]
    match, best = details.match, thirds[details.match.community]
    assert match.f1 == pytest.approx(max(scores))
    assert match.precision == pytest.approx(len(members & best) / len(members))
    assert match.recall == pytest.approx(len(members & best) / len(best))


@pytest.mark.parametrize("separator", ["\t", " ", ","])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_community_file_has_one_community_a_line(karate, write, separator, pack):
    text = "# known\n" + "0 1 2\r\n\n4 5 6 10 16 0 99\n".replace(" ", separator)
    known = ml.read_communities(karate, write(pack(text.encode()), "cmty.txt"))
    found = sets(ml.triadic(karate, known))
    assert (found["line 2"], found["line 4"]) == ({0, 1, 2}, {0, 4, 5, 6, 10, 16})
    assert "Left out 1 id" in known.notes[0]
    assert ml.describe(ml.cluster(karate, [16]), known).match.community == "line 4"


def test_a_file_of_nodes_and_labels_is_not_read_as_pairs(karate, write):
    known = ml.read_communities(karate, write("0 1\n1 1\n2 7\n3 7\n", "labels.txt"))
    found = sets(ml.triadic(karate, known))
    assert (found["1"], found["7"]) == ({0, 1}, {2, 3})
    assert "a node and its community" in known.notes[0]


def test_a_cluster_may_match_nothing(karate, write):
    known = ml.read_communities(karate, write("32 33 30\n", "cmty.txt"))
    assert ml.describe(ml.cluster(karate, [16]), known).match == ml.Match(None, 0, 0, 0)


def test_communities_of_another_graph_are_refused(karate, write):
    with pytest.raises(ml.InputError, match="no line holds any"):
        ml.read_communities(karate, write("x y z\n", "cmty.txt"))
    other = ml.from_networkx(nx.path_graph(range(-1, 33)))
    known = ml.read_communities(other, write("0 1 2\n", "cmty.txt"))
    with pytest.raises(ml.InputError, match="another graph"):
        ml.triadic(karate, known)
