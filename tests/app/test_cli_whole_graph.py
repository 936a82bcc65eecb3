"""The commands that work on the whole graph: peel, balls, seeds and triadic."""

import csv
import json

import networkx as nx
import pytest

import reference
from motiflens_app.common.folders import resource

KARATE = resource("samples", "karate.csv")
CLUBS = resource("samples", "karate-nodes.csv")


@pytest.mark.parametrize("method", ["psmc", "psmc+", "psmc-c", "spectral"])
def test_peel(run, tmp_path, method):
    members, curve = tmp_path / "members.csv", tmp_path / "curve.csv"
    options = "--order", 4, "--method", method, "--around", 1, "-o", members, "--curve", curve
    status, out, _ = run("peel", KARATE, *options, "--json")
    found, source = (
        json.loads(out),
        nx.read_edgelist(KARATE.read_text().split()[1:], delimiter=",", nodetype=int),
    )
    motifs = reference.cliques(source, 4)
    assert (status, found["order"], found["method"]) == (0, 4, method)
    expected = reference.measures(motifs, found["members"])
    assert (found["cut"], found["volume"], found["conductance"]) == expected
    assert found["islands"] == [len(island) for island in reference.islands(motifs)]
    assert 0 < found["first_pass_seconds"] <= found["seconds"]
    rows = list(csv.DictReader(members.read_text().splitlines()))
    assert [(row["node"], row["is_seed"]) for row in rows] == [
        (v, "false") for v in found["members"]
    ]

    steps = list(csv.DictReader(curve.read_text().splitlines()))
    island = reference.islands(motifs)[0]
    assert {int(step["node"]) for step in steps} == island
    motifs = [motif for motif in motifs if island.issuperset(motif)]  # both sides are the island's
    for done, step in enumerate(steps[:-1], 1):
        assert step["is_estimate"] == str(method in ("psmc+", "spectral")).lower()
        if step["is_estimate"] == "false":
            cut, _, conductance = reference.measures(motifs, [s["node"] for s in steps[:done]])
            assert (int(step["cut"]), float(step["conductance"])) == (cut, conductance)
        else:
            assert step["cut"] == step["volume"] == ""
    assert steps[-1]["conductance"] == ""


def test_peel_in_words_and_its_refusals(run, tmp_path):
    assert "Islands:     32 nodes, such as 1" in run("peel", KARATE)[1]
    for options, cause in [
        (["--order", 6], "The largest order it has is 5"),
        (["--order", 9], "from 2 (edges) to 8"),
        (["--around", 12], "in no triangle"),
        (["-o", tmp_path / "x", "--curve", tmp_path / "x"], "cannot both"),
    ]:
        status, out, err = run("peel", KARATE, *options)
        assert (status, out, err.count("\n")) == (2, "", 1)
        assert cause in err


@pytest.mark.parametrize(
    "measures",
    [["size", "conductance"], ["size,conductance"], ["size", "--measure", "conductance"]],
)
def test_balls_writes_its_table(run, tmp_path, measures):
    path, source = (
        tmp_path / "balls.csv",
        nx.read_edgelist(KARATE.read_text().split()[1:], delimiter=","),
    )
    status, out, _ = run(
        "balls", KARATE, "--measure", *measures, "--radius", 2, "-o", path, "--json"
    )
    assert (status, json.loads(out)["exact_to"]) == (0, {"size": 2, "conductance": 2})
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert (len(rows), list(rows[0])[:4]) == (3 * 34, ["node", "radius", "size", "conductance"])
    for row in rows:
        ball = nx.ego_graph(source, row["node"], int(row["radius"]))
        assert int(row["size"]) == len(ball)
        assert float(row["conductance"]) == pytest.approx(nx.conductance(source, ball))
    assert "estimated" in run("balls", KARATE, "--estimate")[1]


def test_balls_with_times_go_as_far_as_they_can_and_weights_can_be_scaled(run, write):
    path = write("".join(f"{at} {at + 1} {100 + at} 0.5\n" for at in range(6)))
    status, out, err = run("balls", path, "--time", 3, "--directed", "--json")
    assert (status, json.loads(out)["radius"], err) == (0, 6, "")
    status, _, err = run("balls", path, "--weight", 4)
    assert (status, "--scale-weights" in err) == (2, True)
    assert "multiplies them by 10" in run("balls", path, "--weight", 4, "--scale-weights")[1]


def test_seeds_are_suggested_and_run(run, tmp_path):
    out = run("seeds", KARATE, "--rule", "degree", "--top", 2, "--json")[1]
    assert [(one["seed"], one["value"]) for one in map(json.loads, out.splitlines())] == [
        ("34", 17),
        ("1", 16),
    ]
    path = tmp_path / "found.csv"
    status, out, _ = run("seeds", KARATE, "--find", "--method", "walkers", "--json", "-o", path)
    found = [json.loads(line) for line in out.splitlines()]
    assert (status, {one["method"] for one in found}) == (0, {"walkers"})
    assert len({trial["rule"] for one in found for trial in one["trials"]}) == 5
    assert all(one["conductance"] == one["trials"][0]["after"] for one in found)
    assert len(path.read_text().splitlines()) == 1 + sum(len(one["members"]) for one in found)
    assert "Median edge conductance" in run("seeds", KARATE, "--find")[1]


def karate():
    return nx.relabel_nodes(nx.karate_club_graph(), lambda u: str(u + 1))


def lines_of(out):
    return [json.loads(line) for line in out.splitlines()]


def test_triadic_prints_and_writes_each_groups_mean(run, tmp_path):
    path, graph = tmp_path / "groups.csv", karate()
    status, out, _ = run("triadic", KARATE, "--nodes", CLUBS, "--by", "club", "--json", "-o", path)
    records, written = lines_of(out), list(csv.DictReader(path.read_text().splitlines()))
    assert (status, [one["group"] for one in records]) == (0, ["Mr. Hi", "Officer"])
    for one, row in zip(records, written, strict=True):
        members = [u for u, club in graph.nodes(data="club") if club == one["group"]]
        mean = pytest.approx(nx.average_clustering(graph, members))
        assert (one["size"], one["samples"]) == (17, 0)
        assert one["low"] == one["estimate"] == one["high"] == float(row["estimate"]) == mean
    table = run("triadic", KARATE, "--coefficient", "both")[1]
    means = reference.coefficients(nx.karate_club_graph()).mean(axis=0)
    assert table.splitlines()[1].split() == ["all", "34", *(f"{mean:.4f}" for mean in means)]


@pytest.mark.parametrize("options", [["--samples", 300], ["--estimate", "--epsilon", 0.05]])
def test_triadic_samples_when_asked_to(run, options):
    (one,) = lines_of(run("triadic", KARATE, "--json", *options)[1])
    assert one["low"] < nx.average_clustering(karate(), weight=None) < one["high"]
    assert one["samples"] == 300 or one["high"] - one["low"] <= 0.1
    assert "any interval misses is at most 0.01" in run("triadic", KARATE, *options)[1]


def test_triadic_compares_a_files_communities_with_the_rest(run, write):
    _, out, err = run("triadic", KARATE, "--communities", write("1 2 3\n3 4\n"), "--json")
    sizes = {one["group"]: one["size"] for one in lines_of(out)}
    assert sizes == {"line 1": 3, "line 2": 2, "(the rest)": 30}
    assert "share 1 node" in err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["triadic", "--by", "colour"], 'Cannot group by "colour"'),
        (["triadic", "--by", ""], "Cannot group by"),
        (["triadic", "--coefficient", "triangles"], "coefficient"),
        (["triadic", "--epsilon", 0], "epsilon"),
        (["triadic", "--exact", "--samples", 5], "not both"),
        (["triadic", "--group-epsilon", "0.1"], "a group and a number"),
        (["triadic", "--group-epsilon", "few=0.1"], 'No group is called "few"'),
        (["cluster", "--seed", 1, "--truth", "club"], "neither a file nor a node attribute"),
        (["seeds", "--truth", "club"], "Add --find"),
    ],
)
def test_bad_groups_get_one_message(run, command, cause):
    status, out, err = run(command[0], KARATE, *command[1:])
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("command", [["cluster", "--seed", 34], ["peel"], ["seeds", "--find"]])
def test_clusters_come_with_details_and_their_best_match(run, command):
    graph = karate()
    arguments = command[0], KARATE, *command[1:], "--nodes", CLUBS, "--truth", "club"
    for one in lines_of(run(*arguments, "--json")[1]):
        members, match = set(one["members"]), one["match"]
        club = {u for u, name in graph.nodes(data="club") if name == match["community"]}
        assert one["density"] == pytest.approx(nx.density(graph.subgraph(members)))
        assert one["edge_conductance"] == pytest.approx(nx.conductance(graph, members))
        assert one["mean_clustering"] == pytest.approx(nx.average_clustering(graph, members))
        assert match["f1"] == pytest.approx(2 * len(members & club) / (len(members) + 17))
    assert "F1" in run(*arguments)[1]
