"""Directed triangles, bifans and butterflies, against enumeration and published results."""

import pickle
from functools import partial
from itertools import islice, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import motiflens as ml
import reference
from exactness import check_cluster, check_steps
from motiflens.explain._roles import roles_of
from motiflens.graph import (
    MUTUAL,
    View,
    find_directions,
    looks_directed,
    second_mode,
    view_of,
    with_shuffled_directions,
    with_shuffled_edges,
)
from motiflens.local import find_cluster, query_settings, run_batch
from motiflens.motifs import MOTIFS, count_instances, motif_named
from motiflens.peeling import peel_settings, run_contest
from motiflens.results import sweep_in_order
from motiflens.runtime import finish, last

TRIANGLES = [f"M{number}" for number in range(1, 8)]
NAMES = [*TRIANGLES, "M1+M5", "M2+M3+M6", "bifan", "butterfly"]
every_motif = pytest.mark.parametrize("name", NAMES)


@st.composite
def digraphs(draw):
    size, density = draw(st.integers(4, 11)), draw(st.sampled_from([0.2, 0.35, 0.6]))
    return nx.gnp_random_graph(size, density, seed=draw(st.integers(0, 10**6)), directed=True)


def with_hubs(seed=1):
    """Its hubs' lists are long enough to be searched, not read."""
    source = nx.gnp_random_graph(16, 0.25, seed=seed, directed=True)
    source.add_edges_from((hub, v) for hub in (0, 7) for v in range(8, 16))
    core = source.copy()
    source.add_edges_from((hub, 16 + 400 * (hub > 0) + at) for hub in (0, 7) for at in range(400))
    return source, core


def check_index(graph, name, motifs, nodes):
    view, motif = view_of(graph), motif_named(name)
    swept = finish(sweep_in_order(view, motif, np.int32(nodes), np.zeros(len(nodes)), 1))
    expected = [reference.measures(motifs, nodes[: at + 1])[:2] for at in range(len(nodes))]
    assert list(zip(swept.cuts, swept.volumes, strict=True)) == expected
    lazy, filled = motif.index(view), motif.index(View(view.dataset))
    finish(lazy.complete()), finish(filled.fill())
    arcs = slice(0, len(view.adjacency.neighbours))
    assert lazy.weights(arcs).tolist() == filled.weights(arcs).tolist()
    assert lazy.known_volumes().tolist() == filled.known_volumes().tolist()
    assert ml.count_motif(graph, name) == len(motifs)
    listed = [frozenset(it) for it in lazy.instances_at(nodes[0]) if it]
    assert sorted(map(sorted, listed)) == sorted(sorted(it) for it in motifs if nodes[0] in it)


@every_motif
@given(digraphs(), st.randoms(use_true_random=False))
def test_counts_sweeps_and_islands_follow_the_definition(name, source, chance):
    graph, motifs = ml.from_networkx(source), reference.instances(source, name)
    check_index(graph, name, motifs, chance.sample(list(source), len(source)))
    assert [set(map(int, it)) for it in ml.islands(graph, motif=name)] == reference.islands(motifs)


@every_motif
@given(digraphs())
def test_every_peel_step_follows_the_definition(name, source):
    if motifs := reference.instances(source, name):
        graph = ml.from_networkx(source)
        check_steps(motifs, last(ml.stream_peel(graph, motif=name, scope="all", starts=1)))
        peeling = last(ml.stream_peel(graph, motif=name, method="spectral"))
        assert not peeling.estimated
        for steps in range(1, len(peeling.peeled)):
            check_cluster(
                [it for it in motifs if str(min(it)) in peeling.peeled], peeling.at(steps)
            )


@pytest.mark.parametrize("name", ["M5+M6+M7", "bifan", "butterfly"])
def test_hubs_and_tiny_slices_change_nothing(name, monkeypatch):
    monkeypatch.setattr("motiflens.motifs._cycles.SLICE", 30)
    monkeypatch.setattr("motiflens.peeling._pass.SLICE", 30)
    source, core = with_hubs()
    motifs, graph = reference.instances(core, name), ml.from_networkx(source)
    check_index(graph, name, motifs, [9, 0, 3, 500, 12, 7, 1, 15, 2])
    check_steps(motifs, last(ml.stream_peel(graph, motif=name, scope="all", starts=1)))


@every_motif
def test_queries_their_ladders_and_maps_are_exact(name):
    source = nx.planted_partition_graph(2, 12, 0.45, 0.06, seed=3, directed=True)
    graph, motifs = ml.from_networkx(source), reference.instances(source, name)
    seed, methods = min(motifs[0]), ["mappr", "walkers", *["tglc"] * name.startswith("M")]
    for method, tighten in product(methods, (False, True)):
        found = ml.cluster(graph, seed, motif=name, method=method, tighten=tighten)
        assert (found.motif, found.order) == (name, len(motifs[0]))
        for rung in (found, *found.alternatives):
            assert (rung.cut, rung.volume, rung.conductance) == reference.measures(
                motifs, rung.members
            )
    inside = set(map(int, found.members))
    own = [[it <= inside for it in motifs if int(u) in it] for u in found.members]
    shares = [np.mean(it) if it else np.nan for it in own]
    assert finish(roles_of(found)).shares == pytest.approx(shares, nan_ok=True)
    mapped = ml.map_graph(graph, motif=name)
    for found in map(mapped.community, range(1, mapped.levels[mapped.default_level - 1] + 1)):
        assert (found.cut, found.volume) == reference.measures(motifs, found.members)[:2]
    half = source.subgraph(range(14))
    if within := reference.instances(half, name):
        check_cluster(within, ml.peel(graph, motif=name, within=half, scope="all"))


@given(digraphs(), st.sampled_from(["M5", "M2+M3+M7"]), st.randoms(use_true_random=False))
def test_a_directed_triangle_weighs_its_edges_in_both_directions(source, name, chance):
    plain = nx.Graph()
    for u, v in source.edges:
        source[u][v]["weight"] = weight = chance.choice([0, 0.5, 2, 7])
        plain.add_edge(u, v, weight=weight + plain.get_edge_data(u, v, {"weight": 0})["weight"])
    kept = nx.DiGraph((u, v) for u, v, weight in source.edges(data="weight") if weight)
    assume(motifs := reference.instances(kept, name))
    graph = ml.from_networkx(source)
    for find in (
        partial(ml.peel, graph, scope="all"),
        partial(ml.peel, graph, scope="all", method="spectral"),
        partial(ml.cluster, graph, min(motifs[0])),
        partial(ml.cluster, graph, min(motifs[0]), method="tglc"),
    ):
        found = find(motif=name, weight="weight")
        members = set(map(int, found.members))
        weighed = [(reference.intensity(plain, it), len(it & members)) for it in motifs]
        assert found.cut == pytest.approx(sum(w for w, inside in weighed if 0 < inside < 3))
        assert found.volume == pytest.approx(sum(w * inside for w, inside in weighed))


def test_walks_follow_the_directed_triangles():
    source = nx.gnp_random_graph(60, 0.5, seed=2, directed=True)
    matrix = np.zeros((60, 60))
    for u, v in (pair for it in reference.instances(source, "M4") for pair in product(it, it)):
        matrix[u, v] += u != v
    options = {"motif": "M4", "method": "tglc", "alpha": 0.2, "epsilon": 0.005}
    found = ml.cluster(ml.from_networkx(source), 0, **options).at(60)
    nodes = list(map(int, found.members))
    pagerank = np.array(found.scores) * matrix.sum(axis=1)[nodes] / 2
    assert pagerank == pytest.approx(reference.pagerank(matrix, [0], 0.2)[nodes], abs=0.005)


def test_direction_comes_from_the_rows_that_a_view_keeps(write):
    graph = ml.from_edges([(1, 2), (2, 3), (3, 1), (2, 1)], columns={"day": [1, 1, 1, 2]})
    assert [ml.count_motif(graph, name) for name in ("M1", "M2")] == [0, 1]
    early = ml.filter_graph(graph, keep_edges="day=1")
    assert [ml.count_motif(early, name) for name in ("M1", "M2")] == [1, 0]
    mixed = ml.read(write("*Vertices 3\n*Edges\n1 2\n*Arcs\n3 1\n3 2\n", "mixed.net"))
    assert ml.count_motif(mixed, "M6") == 1
    assert ml.count_motif(pickle.loads(pickle.dumps(mixed)), "m6 + m1") == 1


def test_a_large_graph_has_its_directions_too(cache, write):
    source = nx.gnp_random_graph(30, 0.3, seed=1, directed=True)
    path = write("".join(f"{u} {v}\n" for u, v in source.edges))
    for graph in (ml.read(path), ml.read(path)):
        assert view_of(graph).dataset.reference is not None
        assert ml.count_motif(graph, "M7") == len(reference.instances(source, "M7"))


def test_other_processes_know_the_directions(monkeypatch):
    monkeypatch.setattr("motiflens.local._batch._LONG", 0)
    source = nx.gnp_random_graph(400, 0.06, seed=1, directed=True)
    view, task = (
        view_of(ml.from_networkx(source)),
        partial(find_cluster, query_settings(motif="M5")),
    )
    seeds = [[at % 20] for at in range(1500)]
    found = [one for ready in run_batch(view, task, seeds) for one in ready]
    assert {(one.motif, one.seeds[0], one.cut) for one in found} == {
        ("M5", one.seeds[0], one.cut) for one in found[:20]
    }


def test_an_undirected_graph_has_only_mutual_triangles():
    graph = ml.from_networkx(nx.karate_club_graph())
    assert [ml.count_motif(graph, name) for name in TRIANGLES] == [0, 0, 0, 45, 0, 0, 0]
    with pytest.raises(ml.InputError, match=r"no feed-forward loops\. None of its edges runs just"):
        ml.peel(graph, motif="M5")


def test_a_seed_in_no_instance_gets_a_cluster_and_a_note():
    graph = ml.from_edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (4, 6), (5, 6), (6, 7)])
    found = ml.cluster(graph, 1, motif="M5")
    assert (sorted(found.members), found.motif) == (["1", "2", "3"], "triangle")
    assert found.notes == (
        'Node "1" is in no feed-forward loop, so this cluster follows triangles instead.',
    )
    assert ml.cluster(graph, 7, motif="bifan").motif == "edge"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (partial(ml.cluster, seeds=0, motif="bifan", method="tglc"), "only, directed or not"),
        (partial(ml.cluster, seeds=0, motif="M1", method="nibble"), "For cycles, use mappr"),
        (partial(ml.peel, motif="butterfly", method="psmc+"), "For butterflies, use psmc"),
        (partial(ml.peel, motif="M1", order=4), "M1 has order 3"),
        (partial(ml.count_motif, motif="M8"), "a sum such as M5"),
        (partial(ml.count_motif, motif="M5+"), "must be one of"),
        (partial(ml.count_motif, motif="M5+M5"), "not a sum of different"),
        (partial(ml.count_motif, motif="M5+bifan"), "not a sum of different"),
    ],
)
def test_what_cannot_be_done_is_said(call, message):
    with pytest.raises(ml.InputError, match=message):
        call(ml.from_networkx(nx.karate_club_graph()))


def test_hubs_take_linear_memory_and_counting_pauses():
    leaves = 200_000
    graph = ml.from_edges([(hub, at) for hub in "ab" for at in range(leaves)])
    for name in ("butterfly", "bifan"):
        assert len(list(count_instances(view_of(graph), motif_named(name)))) > 2
        assert ml.count_motif(graph, name) == leaves * (leaves - 1) // 2
    assert not any(it.final for it in islice(ml.stream_peel(graph, motif="butterfly"), 30))


def test_the_published_counts(data):
    for file, counts in {
        "email-Eu-core.txt.gz": [419, 7455, 39656, 34185, 5639, 6984, 11123],
        "florida_bay_edges.csv.gz": [70, 212, 75, 0, 7909, 91, 80],
    }.items():
        graph = ml.read(data / "graphs" / file)
        assert [ml.count_motif(graph, name) for name in TRIANGLES] == counts


def test_nine_fishes_of_florida_bay(data):
    graph = ml.read(data / "graphs/florida_bay_edges.csv.gz")
    assert list(map(len, ml.islands(graph, motif="M6"))) == [50, 12]
    found = ml.peel(graph, motif="M6", method="spectral")
    assert (found.size, round(found.conductance, 2)) == (9, 0.12)
    assert {"Sardines", "Bay Anchovy", "Halfbeaks", "Silverside"} < set(found.members)
    assert round(ml.peel(graph, motif="edge", method="spectral").conductance, 2) == 0.41


def measured(graph, members, name):
    found = ml.cluster(graph, members, motif=name).at(len(members))
    return ml.count_motif(graph, name), found.cut, found.volume


def test_the_bifans_of_a_worm(data):
    folder = data / "graphs"
    graph = ml.read(
        folder / "celegans_frontal_edges.csv.gz", nodes=folder / "celegans_frontal_nodes.csv.gz"
    )
    members = [
        u
        for u, flag in zip(graph.ids(), graph.attribute("bifan_cluster"), strict=True)
        if flag == "1"
    ]
    assert measured(graph, members, "bifan") == (541, 78, 335)


def test_the_butterflies_of_the_southern_women():
    source = nx.davis_southern_women_graph()
    members = source.graph["top"][:9] + source.graph["bottom"][:6]
    assert measured(ml.from_networkx(source), members, "butterfly") == (341, 167, 699)


@pytest.mark.parametrize(
    ("rows", "is_directed", "second"),
    [
        ([(1, 2), (2, 3), (1, 3)], False, None),
        ([(1, 2), (2, 1), (2, 3), (3, 2)], False, None),
        ([(1, 2), (2, 1), (2, 3)], True, None),
        ([(1, 2), (1, 3)], False, None),
        ([("a", 1), ("a", 2), ("b", 1), ("b", 2)], False, {"1", "2"}),
    ],
)
def test_the_rows_tell_a_directed_graph_and_a_two_mode_one(rows, is_directed, second):
    view = view_of(ml.from_edges(rows))
    flags = finish(second_mode(view))
    assert finish(looks_directed(view)) == is_directed
    assert second == (None if flags is None else set(view.nodes.ids_of(np.flatnonzero(flags))))


def test_shuffles_keep_degrees_kinds_weights_and_mutual_edges():
    chance, source = np.random.default_rng(0), nx.bipartite.random_graph(40, 30, 0.15, seed=1)
    graph = ml.from_edges(list(source.edges), columns={"w": range(1, source.size() + 1)})
    view = view_of(ml.filter_graph(graph, weight="w"))
    shuffled, flags = finish(with_shuffled_edges(view, chance)), finish(second_mode(view))
    assert shuffled.adjacency.degrees().tolist() == view.adjacency.degrees().tolist()
    assert sorted(shuffled.weights) == sorted(view.weights)
    before, after = (
        set(zip(*it.adjacency.edges_among(np.arange(it.node_count)), strict=True))
        for it in (view, shuffled)
    )
    assert all(flags[u] != flags[v] for u, v in after)
    assert len(before & after) < 0.3 * len(before)

    view = view_of(ml.from_networkx(nx.gnp_random_graph(40, 0.3, seed=1, directed=True)))
    turned = finish(with_shuffled_directions(view, chance))
    before, after = (finish(find_directions(it)) for it in (view, turned))
    assert turned.adjacency is view.adjacency
    assert (before == MUTUAL).sum() == (after == MUTUAL).sum()
    assert (before != after).mean() > 0.4


def test_the_motif_that_holds_the_groups_wins_and_a_rare_one_does_not():
    """Every pair is as likely to be linked, but within a half the links are mutual."""
    chance, source = np.random.default_rng(1), nx.DiGraph()
    for u, v in nx.gnp_random_graph(60, 0.5, seed=1).edges:
        pairs = [(u, v), (v, u)]
        source.add_edges_from(pairs if u % 2 == v % 2 or chance.random() < 0.1 else [pairs[u % 2]])
    view = view_of(ml.from_networkx(source))
    contest = last(run_contest(view, list(MOTIFS.values()), peel_settings()))
    best, names = contest.entries[0], [it.settings.motif.name for it in contest.entries]
    assert set(names) == {name for name in MOTIFS if ml.count_motif(ml.Graph(view), name)}
    assert names[0] == "M4"
    assert len({int(u) % 2 for u in best.peeling.cluster.members}) == 1
    assert best.conductance < best.shuffled / 2


def test_a_slow_motif_is_left_out_with_those_that_contain_it(monkeypatch):
    monkeypatch.setattr("motiflens.peeling._contest.PATIENCE", 0)
    motifs = [MOTIFS["clique4"], MOTIFS["clique5"]]
    contest = last(
        run_contest(view_of(ml.from_networkx(nx.complete_graph(6))), motifs, peel_settings())
    )
    assert (contest.entries, list(contest.too_slow)) == ((), motifs)
