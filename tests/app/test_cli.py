import csv
import json
import os
import subprocess
import sys

import networkx as nx
import pytest

import reference
from motiflens import __version__
from motiflens_app import cli
from motiflens_app.common.folders import resource

KARATE = resource("samples", "karate.csv")


def test_info(run):
    status, out, _ = run(
        "info", KARATE, "--nodes", resource("samples", "karate-nodes.csv"), "--json"
    )
    assert status == 0
    assert json.loads(out) == {
        "nodes": 34,
        "edges": 78,
        "triangles": 45,
        "attributes": ["club"],
        "notes": [],
    }
    assert "Triangles:   45" in run("info", KARATE)[1]


@pytest.mark.parametrize(
    ("options", "order"), [([], 3), (["--order", 2], 2), (["--method", "mappr"], 3)]
)
def test_cluster_prints_exact_measures_and_writes_csv(run, tmp_path, options, order):
    path = tmp_path / "out.csv"
    status, out, _ = run(
        "cluster", KARATE, "--seed", 1, "--seed", 2, "--json", "-o", path, *options
    )
    record = json.loads(out)
    motifs = reference.cliques(nx.relabel_nodes(nx.karate_club_graph(), lambda u: u + 1), order)
    assert (status, sorted(record["seeds"]), record["order"]) == (0, ["1", "2"], order)
    for one in (record, *record["alternatives"]):
        assert (one["cut"], one["volume"], one["conductance"]) == reference.measures(
            motifs, one["members"]
        )
    assert [row["node"] for row in csv.DictReader(path.read_text().splitlines())] == record[
        "members"
    ]


def test_a_seeds_file_is_one_query_a_line(run, write):
    graph = write("source,target\nNew York,b\nb,c\nc,New York\n#x,b\n")
    seeds = write('# comment\nNew York\n\nb c\nNew York,c\n"New York" b\n#x\n', "seeds.txt")
    status, out, _ = run("cluster", graph, "--seeds-file", seeds, "--json")
    found = [sorted(json.loads(line)["seeds"]) for line in out.splitlines()]
    assert status == 0
    assert found == [["New York"], ["b", "c"], ["New York", "c"], ["New York", "b"], ["#x"]]


def test_plain_output_carries_the_note(run):
    status, out, _ = run("cluster", KARATE, "--seed", 12)
    assert status == 0
    assert "(edges: cut" in out
    assert 'Node "12" is in no triangle' in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["cluster", KARATE], "either --seed"),
        (["cluster", KARATE, "--seed", "333"], 'Did you mean "33"'),
        (["cluster", KARATE, "--seed", 1, "--alpha", 2], "alpha must be"),
        (["cluster", KARATE, "--seed", 1, "--alpha", "x"], "--alpha"),
        (["cluster", KARATE, "--seed", 1, "-o", "no/such/out.csv"], "no folder"),
        (["cluster", KARATE, "--seed", 1, "-o", KARATE], "also an input"),
        (["cluster", KARATE, "--seeds-file", KARATE], 'line 1: No node has the id "source'),
        (["balls", KARATE, "--registers", 12], "power of two"),
        (["balls", KARATE, "--radius", "far"], "whole number or all"),
        (["balls", KARATE, "--measure", "size", "girth"], '"girth"'),
        (["balls", KARATE, "other.csv"], "one too many"),
        (["balls", KARATE, "--weight", "w"], 'no column "w"'),
        (["balls", KARATE, "--confidence", 95], "confidence must be"),
        (["seeds", KARATE, "--rule", "luck"], '"luck"'),
        (["seeds", KARATE, "--top", 0], "number of seeds"),
        (["seeds", KARATE, "-o", "out.csv"], "Add --find"),
        (["info", os.devnull], "is empty"),
        (["info", KARATE, "--wrong"], "--wrong"),
        (["info"], "GRAPH"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_the_subcommands(run, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, _, err = run(KARATE)
    assert status == 2
    assert "no display" in err
    assert "cluster GRAPH" in err


def test_subcommands_import_no_qt():
    program = (
        "import sys; from motiflens_app import cli;"
        f"assert cli.run(['cluster', {str(KARATE)!r}, '--seed', '1']) == 0;"
        "assert not {'PySide6', 'pyqtgraph'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0


def test_reading_options_and_kinds_of_output(run, write, tmp_path):
    path = write("made by hand\nw|x|y\n5|a|b\n6|b|c\n7|c|a\n8|c|d\n")
    options = "--skip", 1, "--separator", "bar", "--source", "x", "--target", 3, "--seed", "a"
    assert run("cluster", path, *options, "-o", tmp_path / "a.csv", "--semicolons")[0] == 0
    assert (tmp_path / "a.csv").read_text().startswith("cluster;node;")
    run("cluster", path, *options, "-o", tmp_path / "a.graphml", "--whole-graph")
    assert nx.read_graphml(tmp_path / "a.graphml").edges["c", "d"]["w"] == 8
    assert "needs -o" in run("cluster", path, *options, "--whole-graph")[2]


@pytest.mark.parametrize("command", [["cluster", "--seed", "1"], ["peel"]])
def test_a_motif_is_named_or_ordered_and_both_must_agree(command, capsys):
    start = [command[0], str(KARATE), *command[1:], "--json"]
    records = []
    for options in (["--motif=clique4"], ["--order=4"], ["--motif=clique4", "--order=4"]):
        assert cli.run([*start, *options]) == 0
        record = json.loads(capsys.readouterr().out)
        records.append((record["motif"], record["order"], record["members"]))
    assert records == [("clique4", 4, records[0][2])] * 3
    assert cli.run([*start, "--motif=clique4", "--order=3"]) == 2
    assert "clique4 has order 4, but order 3 was asked for too" in capsys.readouterr().err


def test_info_counts_a_motif(capsys):
    assert cli.run(["info", str(KARATE), "--motif=clique4", "--json"]) == 0
    expected = len(reference.cliques(nx.karate_club_graph(), 4))
    assert json.loads(capsys.readouterr().out)["motifs"] == expected


def test_filters_and_weights_reach_every_command(write, capsys):
    source = nx.les_miserables_graph()
    path = str(
        write(
            "source,target,n\n"
            + "".join(f"{u},{v},{n}\n" for u, v, n in source.edges(data="weight"))
        )
    )
    own = nx.Graph((u, v, data) for u, v, data in source.edges(data=True) if data["weight"] >= 2)
    own = own.subgraph(u for u in own if own.degree(u) > 1)

    def run(command, *options):
        assert (
            cli.run(
                [command, path, "--keep-edges=n>=2", "--keep-nodes", "degree>1", "--json", *options]
            )
            == 0
        )
        return json.loads(capsys.readouterr().out.splitlines()[0])

    info = run("info")
    assert (info["nodes"], info["edges"]) == (len(own), own.number_of_edges())
    assert run("balls")["nodes"] == len(own)
    assert run("triadic")["estimate"] == pytest.approx(nx.average_clustering(own))
    for found in (
        run("cluster", "--seed=Fantine", "--weight=n", "--motif=edge"),
        run("peel", "--weight=n", "--motif=edge"),
        run("seeds", "--find", "--walk-weight=n", "--motif=edge"),
    ):
        assert (found["weight"], found["filter"]) == ("n", "edges: n ≥ 2; nodes: degree > 1")
        assert found["cut"] == nx.cut_size(own, found["members"], weight="weight")
        assert found["conductance"] == pytest.approx(
            nx.conductance(own, found["members"], weight="weight")
        )
    assert run("peel", "--count-repeats")["members"] == run("peel")["members"]
    assert cli.run(["cluster", path, "--seed=Napoleon", "--keep-nodes=degree>1"]) == 2
    assert '"Napoleon" is left out by the filter' in capsys.readouterr().err


def test_modules_print_a_line_each_from_options_or_a_file(run, tmp_path):
    graph, names = resource("samples", "miserables.csv"), ["fantine", "Dahlia", "JOLY", "Bahorel"]
    (listed := tmp_path / "list.txt").write_text("# names\n" + "\n".join(names))
    for seeds in (["--seeds-file", listed], [f"--seed={name}" for name in names]):
        status, out, _ = run(
            "cluster", graph, "--modules", *seeds, "--json", "-o", tmp_path / "a.csv"
        )
        records = list(map(json.loads, out.splitlines()))
        assert status == 0
        assert [{*one["seeds"]} for one in records] == [{"Fantine", "Dahlia"}, {"Joly", "Bahorel"}]
        rows = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
        assert [row["node"] for row in rows] == records[0]["members"] + records[1]["members"]
    status, _, error = run("cluster", graph, "--modules", "--seed=Joly", "--seed=x", "--seed=y")
    assert status != 0
    assert 'Not found: "x", "y".' in error


def test_results_record_the_version(run, tmp_path):
    for command in (["cluster", "--seed=1"], ["peel"]):
        _, out, _ = run(*command, KARATE, "--json", "-o", tmp_path / "a.graphml")
        assert json.loads(out)["version"] == __version__
        assert nx.read_graphml(tmp_path / "a.graphml").graph["motiflens_version"] == __version__


def test_the_commands_take_the_motifs(run):
    path = resource("samples", "office.csv")
    count = json.loads(run("info", path, "--motif", "M5+M6", "--json")[1])["motifs"]
    assert count == len(
        reference.instances(
            nx.DiGraph(row.split(",") for row in path.read_text().split()[1:]), "M5+M6"
        )
    )
    found = json.loads(run("cluster", path, "--seed", "D5", "--motif", "m5", "--json")[1])
    assert (found["motif"], found["order"]) == ("M5", 3)
    assert {member[0] for member in found["members"]} == {"D"}
    women = resource("samples", "southern-women.csv")
    for command in (["peel"], ["map"], ["cluster", "--seed", "E1"]):
        assert json.loads(run(*command, women, "--two-mode", "--json")[1])["motif"] == "butterfly"
    status, _, error = run("peel", women)
    assert status != 0
    assert "two kinds of node, for which the motif butterfly is made" in error


@pytest.mark.parametrize("command", [("cluster", KARATE, "--seed", 17), ("peel", KARATE)])
def test_hand_edits_are_named_in_json_and_text(run, command):
    plain = json.loads(run(*command, "--json")[1])
    assert (plain["added_by_hand"], plain["dropped_by_hand"]) == ([], [])
    member = plain["members"][-1]
    outsider = min({str(node) for node in range(1, 35)} - set(plain["members"]))
    edits = "--add", outsider, "--drop", member
    record = json.loads(run(*command, *edits, "--json")[1])
    assert (record["added_by_hand"], record["dropped_by_hand"]) == ([outsider], [member])
    assert f'Note:        "{member}" was dropped by hand.' in run(*command, *edits)[1]
