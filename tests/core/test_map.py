import csv
import itertools
import math
import pickle
import random
from collections import Counter, defaultdict

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

import motiflens
import reference
from motiflens import InputError
from motiflens.graph import view_of
from motiflens.layout import run_layout
from motiflens.local import tightened_group
from motiflens.mapping import bridges, leading, links_among
from motiflens.mapping._leiden import leiden
from motiflens.mapping._network import Network
from motiflens.results import level_columns, levels_of
from motiflens.runtime import finish, last


def partitions(found):
    """Each level as a dict from a community's number to its set of ids."""
    table, levels = found.to_frame(), []
    for name in table.columns[1:]:
        levels.append(groups := defaultdict(set))
        for node, number in table.select("node", name).rows():
            groups[number].add(node)
    return levels


def as_sets(groups):
    return set(map(frozenset, groups))


def hierarchy(random_seed=1):
    """Six regions of five groups of twelve nodes."""
    chance = random.Random(random_seed)
    pairs = itertools.combinations(range(360), 2)
    rates = (
        (u, v, 0.85 if u // 12 == v // 12 else 0.1 if u // 60 == v // 60 else 0.002)
        for u, v in pairs
    )
    return nx.Graph((u, v) for u, v, rate in rates if chance.random() < rate)


@given(reference.graphs(most=24), st.sampled_from([2, 3, 4]), st.integers(0, 5))
def test_levels_are_nested_partitions_into_connected_communities(source, order, seed):
    found = motiflens.map_graph(motiflens.from_networkx(source), order=order, random_seed=seed)
    levels = partitions(found)
    assert 1 <= found.default_level <= len(levels) <= 5
    assert found.levels == list(map(len, levels)) == sorted(set(found.levels))
    for groups in levels:
        assert sorted(groups) == list(range(1, len(groups) + 1))
        assert sorted(int(node) for one in groups.values() for node in one) == sorted(source)
        sizes = [len(groups[number]) for number in sorted(groups)]
        assert sizes == sorted(sizes, reverse=True)
        assert all(nx.is_connected(source.subgraph(map(int, one))) for one in groups.values())
    for coarse, fine in itertools.pairwise(levels):
        assert all(any(one <= other for other in coarse.values()) for one in fine.values())


@given(reference.graphs(most=18), st.sampled_from([2, 3, 4, 5]))
def test_scores_follow_the_definition(source, order):
    found = motiflens.map_graph(motiflens.from_networkx(source), order=order)
    motifs, levels = reference.cliques(source, order), partitions(found)
    for row in found.to_frame("communities").iter_rows(named=True):
        members = levels[row["level"] - 1][row["community"]]
        cut, volume, conductance = reference.measures(motifs, members)
        one = found.community(row["community"], row["level"])
        assert (row["size"], set(one.members)) == (len(members), members)
        assert (row["cut"], row["volume"], one.cut, one.volume) == (cut, volume) * 2
        assert row["conductance"] == one.conductance == pytest.approx(conductance)
        inside = source.subgraph(map(int, members))
        assert inside.degree(int(row["hub"])) == max(degree for _, degree in inside.degree)
        assert row["hub"] == one.members[0]
        assert row["level"] == 1 or members <= levels[row["level"] - 2][row["parent"]]


@given(reference.graphs(most=16), st.sampled_from([2, 3]), st.integers(0, 99))
def test_weighted_scores_follow_the_definition_at_any_scale(source, order, seed):
    chance, edges = random.Random(seed), [*source.edges, (98, 99)]
    weights = {frozenset(edge): chance.choice([0.25, 1, 3, 40]) for edge in edges}

    def mapped(scale):
        columns = {"w": [scale * weights[frozenset(edge)] for edge in edges]}
        return motiflens.map_graph(
            motiflens.from_edges(edges, columns=columns), order=order, weight="w"
        )

    found = mapped(1)
    assert found.to_frame().equals(mapped(1024).to_frame())
    motifs = {
        one: math.prod(weights[frozenset(pair)] for pair in itertools.combinations(one, 2))
        ** (1 / math.comb(order, 2))
        for one in reference.cliques(nx.Graph(edges), order)
    }
    levels = partitions(found)
    for row in found.to_frame("communities").iter_rows(named=True):
        members = set(map(int, levels[row["level"] - 1][row["community"]]))
        cut = sum(weight for one, weight in motifs.items() if 0 < len(one & members) < order)
        volume = sum(weight * len(one & members) for one, weight in motifs.items())
        assert (row["cut"], row["volume"]) == pytest.approx((cut, volume))


def test_a_planted_hierarchy_comes_back_with_both_of_its_levels():
    found = motiflens.map_graph(motiflens.from_networkx(hierarchy()), reruns=2)
    levels = [as_sets(groups.values()) for groups in partitions(found)]
    regions, groups = (
        as_sets(map(str, range(start, start + size)) for start in range(0, 360, size))
        for size in (60, 12)
    )
    assert levels[0] == regions
    assert groups in levels
    table = found.to_frame("communities")
    assert table.filter(level=1)["steadiness"].min() == 1
    assert table["steadiness"].is_between(0, 1).all()


def test_communities_of_a_random_graph_are_not_steady():
    graph = motiflens.from_networkx(nx.gnp_random_graph(400, 0.02, seed=1))
    rated, plain = motiflens.map_graph(graph, reruns=3), motiflens.map_graph(graph)
    assert rated.to_frame().equals(plain.to_frame())
    assert rated.to_frame("communities").filter(level=1)["steadiness"].mean() < 0.5
    assert plain.to_frame("communities")["steadiness"].is_null().all()


def test_the_default_level_is_the_planted_one():
    graph = motiflens.lfr("LFR-3", mixing=0.3)
    found, planted = motiflens.map_graph(graph), graph.attribute("community")
    numbers = found.to_frame()[f"level_{found.default_level}"].to_list()
    codes = np.unique(planted, return_inverse=True)[1].tolist()
    assert igraph.compare_communities(numbers, codes, method="nmi") > 0.98


@pytest.mark.parametrize("random_seed", range(3))
def test_leiden_reaches_igraphs_modularity(random_seed):
    graph = motiflens.lfr("LFR-1", mixing=0.4, random_seed=random_seed)
    adjacency, theirs = view_of(graph).adjacency, graph.to_igraph(simple=True)
    network = Network(adjacency, np.ones(len(adjacency.neighbours), np.float32))
    masses, chance = adjacency.degrees() / math.sqrt(len(network.ties)), np.random.default_rng(0)
    ours, scores = np.arange(graph.node_count, dtype=np.int32), []
    for _ in range(3):
        ours = finish(leiden(network, masses, ours, chance))
        scores.append(theirs.modularity(ours[view_of(graph).listing].tolist()))
    assert scores == pytest.approx(sorted(scores), abs=1e-12)
    assert scores[-1] > theirs.community_leiden("modularity").modularity - 0.01


def test_weights_and_motifs_decide_the_map():
    grid = nx.grid_2d_graph(12, 12)
    edges = [(f"{a} {b}", f"{c} {d}") for (a, b), (c, d) in grid.edges]
    strong = [30 if a // 3 == c // 3 and b // 6 == d // 6 else 1 for (a, b), (c, d) in grid.edges]
    graph = motiflens.from_edges(edges, columns={"w": strong})
    blocks = as_sets(
        (f"{a + i} {b + j}" for i in range(3) for j in range(6))
        for a in range(0, 12, 3)
        for b in (0, 6)
    )
    found = motiflens.map_graph(graph, weight="w")
    assert as_sets(partitions(found)[0].values()) == blocks
    assert "has no triangles, so the map goes by its edges" in found.notes[0]
    assert as_sets(partitions(motiflens.map_graph(graph))[0].values()) != blocks

    # x has five links in triangles to the left clique, and six in none to the right one's fringe.
    source = nx.disjoint_union(nx.complete_graph(10), nx.complete_graph(10))
    source.remove_edges_from([(10, 11), (12, 13), (14, 15), (16, 17), (18, 19)])
    source.add_edges_from((20 + at, 10 + at + step) for at in range(6) for step in (0, 1, 2))
    source.add_edges_from(("x", other) for other in (*range(5), *range(20, 26)))
    graph = motiflens.from_networkx(source)
    with_x = {
        motif: next(
            one
            for one in partitions(motiflens.map_graph(graph, motif=motif))[0].values()
            if "x" in one
        )
        for motif in ("edge", "triangle")
    }
    assert ("0" in with_x["triangle"], "0" in with_x["edge"]) == (True, False)


def test_equal_arguments_give_equal_maps_whatever_the_order_of_the_edges():
    edges = list(nx.gnp_random_graph(300, 0.03, seed=2).edges)
    graph, shuffled = (
        motiflens.from_edges(one) for one in (edges, [(v, u) for u, v in edges[::-1]])
    )
    maps = [
        motiflens.map_graph(one, random_seed=seed)
        for one, seed in ((graph, 4), (shuffled, 4), (graph, 5))
    ]
    assert partitions(maps[0]) == partitions(maps[1]) != partitions(maps[2])
    assert (
        pickle.loads(pickle.dumps(maps[0]))
        .to_frame("communities")
        .equals(maps[0].to_frame("communities"))
    )


def test_coarse_levels_stream_first_and_stay(monkeypatch):
    graph = motiflens.from_networkx(hierarchy())
    whole = motiflens.map_graph(graph)
    monkeypatch.setattr("motiflens.graph.structure._adjacency._ARCS_A_BLOCK", 50)
    snapshots = list(motiflens.stream_map_graph(graph))
    assert [one.final for one in snapshots] == [False] * (len(snapshots) - 1) + [True]
    assert sorted(shares := [one.progress for one in snapshots]) == shares
    assert {len(one.levels) for one in snapshots} == set(range(len(whole.levels) + 1))
    assert partitions(next(one for one in snapshots if one.levels)) == partitions(whole)[:1]
    assert snapshots[-1].to_frame("communities").equals(whole.to_frame("communities"))


def test_a_filtered_graph_is_mapped_without_what_is_hidden():
    source = hierarchy()
    graph = motiflens.filter_graph(motiflens.from_networkx(source), keep_nodes="degree>=14")
    found = motiflens.map_graph(graph)
    assert found.to_frame()["node"].to_list() == graph.ids()
    motifs = reference.cliques(source.subgraph(map(int, graph.ids())), 3)
    first = found.to_frame("communities").row(0, named=True)
    assert (first["cut"], first["volume"]) == reference.measures(motifs, partitions(found)[0][1])[
        :2
    ]
    with pytest.raises(InputError, match="no nodes to map"):
        motiflens.map_graph(motiflens.filter_graph(graph, keep_nodes="degree>999"))


@pytest.mark.parametrize(
    ("source", "levels"),
    [(nx.empty_graph(3), [3]), (nx.path_graph(2), [1]), (nx.complete_graph(9), [1])],
)
def test_graphs_with_nothing_to_split_get_one_level(source, levels):
    assert motiflens.map_graph(motiflens.from_networkx(source)).levels == levels


def test_bad_arguments_are_named():
    graph = motiflens.from_networkx(nx.karate_club_graph())
    found = motiflens.map_graph(graph)
    for call, words in (
        (lambda: found.community(0), "community must be from 1"),
        (lambda: found.community(1, 9), "level must be from 1"),
        (lambda: motiflens.map_graph(graph, reruns=-1), "reruns"),
        (lambda: motiflens.map_graph(graph, motif="edge", order=3), "only one of the two"),
    ):
        with pytest.raises(InputError, match=words):
            call()


def test_singletons_and_tiny_components_are_minor():
    source = nx.disjoint_union_all(
        [hierarchy(), nx.complete_graph(4), nx.empty_graph(2), nx.path_graph(2)]
    )
    for level in levels_of(motiflens.map_graph(graph := motiflens.from_networkx(source))):
        minor = set(view_of(graph).nodes.ids_of(np.flatnonzero(level.is_minor[level.numbers])))
        assert set(map(str, range(360, 368))) <= minor
        assert len(minor) < 30


def test_links_and_bridges_are_those_of_the_graph():
    source = hierarchy()
    found = motiflens.map_graph(graph := motiflens.from_networkx(source))
    ids = list(map(int, view_of(graph).nodes.ids))
    for level in levels_of(found)[:2]:
        number = dict(zip(ids, level.numbers.tolist(), strict=True))
        pairs = Counter((number[u], number[v]) for u, v in source.to_directed().edges)
        edges, weights = finish(links_among(found, level, chosen := leading(level)))
        expected = [[pairs[one, other] * (one != other) for other in chosen] for one in chosen]
        assert edges.tolist() == weights.tolist() == expected
        one, other = np.unravel_index(edges.argmax(), edges.shape)
        nodes, links = finish(bridges(view_of(graph), level, one, other))
        across = Counter(
            u for u, v in source.to_directed().edges if (number[u], number[v]) == (one, other)
        )
        assert dict(zip((ids[node] for node in nodes), links.tolist(), strict=True)) == across


@given(reference.graphs(most=22), st.sampled_from([2, 3, 4]))
def test_tightening_a_community_is_exact_and_never_worse(source, order):
    found = motiflens.map_graph(motiflens.from_networkx(source), order=order)
    before = found.community(1, len(found.levels))
    after = finish(tightened_group(before))
    cut, volume, _ = reference.measures(reference.cliques(source, order), after.members)
    assert (after.cut, after.volume, after.seeds) == (cut, volume, [])
    assert (after.conductance or 0) <= (before.conductance or 0)


def test_compare_groups_takes_the_default_level():
    graph = motiflens.lfr("LFR-1", mixing=0.5)
    found = motiflens.map_graph(graph, random_seed=3)
    sizes = found.to_frame("communities").filter(level=found.default_level)["size"]
    assert motiflens.triadic(graph, "leiden", random_seed=3).sizes.tolist() == sizes.to_list()


def test_levels_serve_as_attributes_but_never_as_names_or_terms():
    graph = motiflens.from_networkx(hierarchy())
    found = motiflens.map_graph(graph)
    mapped = motiflens.Graph(view_of(graph).with_columns(level_columns(found)))
    region = motiflens.filter_graph(mapped, keep_nodes="level_1=2")
    assert set(region.ids()) == partitions(found)[0][2]
    assert pickle.loads(pickle.dumps(region)).ids() == region.ids()
    assert motiflens.explain_cluster(motiflens.map_graph(mapped).community(1)).enriched == ()


def test_new_columns_change_no_other_view_and_replace_none_that_a_filter_tests():
    graph = motiflens.from_networkx(hierarchy())
    found = motiflens.map_graph(graph)
    other = motiflens.map_graph(motiflens.filter_graph(graph, keep_nodes="degree>=15"))
    first, second = (
        motiflens.Graph(view_of(graph).with_columns(level_columns(it))) for it in (found, other)
    )
    regions = [motiflens.filter_graph(it, keep_nodes="level_1=2") for it in (first, second)]
    assert graph.attribute_names == ()
    assert [set(it.ids()) for it in regions] == [partitions(it)[0][2] for it in (found, other)]
    swapped = view_of(regions[0]).with_columns(level_columns(other))
    assert swapped == view_of(regions[0]) != view_of(regions[1])
    assert swapped.nodes.column("level_1") is view_of(first).nodes.column("level_1")
    assert view_of(second).computed[0].origin.description == "nodes: degree ≥ 15"


@pytest.mark.parametrize("nodes", [400, 3000])
def test_the_layout_keeps_communities_together(nodes):
    graph = motiflens.lfr(mixing=0.5, nodes=nodes)
    view, levels = view_of(graph), [it.numbers for it in levels_of(motiflens.map_graph(graph))]
    positions = last(run_layout(view, 0, levels)).positions
    gaps, nearest = KDTree(positions).query(positions, 2)
    for numbers in (it[view.listing] for it in levels[:2]):
        assert (numbers[nearest[:, 1]] == numbers).mean() > 0.85
    assert np.quantile(gaps[:, 1], 0.02) > 0.85


def test_the_csv_has_every_node_and_reads_back(tmp_path):
    graph = motiflens.from_edges(
        [("=é", 2), (2, 3), (3, "=é"), (3, 4), (4, 5), (5, 6), (6, 4), (7, 7)]
    )
    motiflens.write_map(motiflens.map_graph(graph), path := tmp_path / "map.csv")
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    assert (rows[0], len(rows), rows[1][0]) == (["node", "level_1"], 8, "'=é")
    (edges := tmp_path / "edges.csv").write_text("source,target\n=é,2\n", "utf-8")
    assert motiflens.read(edges, nodes=path).node_count == 7


def test_a_large_graphs_map_is_cached_unless_it_is_damaged(cache, write, monkeypatch):
    path = write("".join(f"{u},{v}\n" for u, v in hierarchy().edges))
    first = motiflens.map_graph(motiflens.read(path))
    (stored,) = cache.glob("*/map-*")
    with monkeypatch.context() as patch:
        patch.setattr("motiflens.mapping._stream._levels", None)
        again = motiflens.map_graph(motiflens.read(path))
    assert again.final
    assert again.to_frame("communities").equals(first.to_frame("communities"))
    whole = stored.read_bytes()
    for damaged in (b"", whole[:999], whole[:2000] + bytes(500) + whole[2500:]):
        stored.write_bytes(damaged)
        found = motiflens.map_graph(motiflens.read(path))
        assert found.to_frame("communities").equals(first.to_frame("communities"))
    assert motiflens.map_graph(motiflens.read(path), motif="edge").motif == "edge"


def test_footballs_conferences_are_the_default_level(data):
    found = motiflens.map_graph(motiflens.read(data / "communities/football.csv.gz"))
    groups = partitions(found)[found.default_level - 1].values()
    known = [
        set(line.split()) for line in (data / "communities/football.cmty").read_text().splitlines()
    ]
    scores = [max(2 * len(one & it) / (len(one) + len(it)) for it in groups) for one in known]
    assert np.mean(scores) > 0.85
