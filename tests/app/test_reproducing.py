"""A copied command line gives the window's result."""

import csv
import json
import zipfile
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

import motiflens
from motiflens.graph.builders._lfr import recipe
from motiflens.hyperball._balls import ball_table
from motiflens.io._options import ReadOptions
from motiflens.local.methods._registry import query_settings
from motiflens_app import cli
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.features.compare.model import GroupSource

MEASURES = ("members", "cut", "volume", "conductance", "order")


def check_cluster(user, replay):
    user.settle_unpainted()
    user.press(user.actions.cluster_command)
    assert "--random-seed" in QApplication.clipboard().text() or user.cluster.method == "ball"
    (found,) = replay()
    assert {key: found[key] for key in MEASURES} == {
        key: getattr(user.cluster, key) for key in MEASURES
    }


def ask(user, question):
    user.click(user.tab(question))
    user.settle_unpainted()


def test_a_cluster_with_its_random_seed_its_cut_and_its_tightening(user, replay):
    user.open_sample("Planted communities")
    query = user.workspace.query
    query.configure(query_settings(method="tglc", random_seed=7, epsilon=0.2))
    query.run([user.node("300")])
    check_cluster(user, replay)
    for step in (
        lambda: user.workspace.current.cut_at(9),
        query.tighten,
        lambda: user.workspace.current.cut_at(5),
    ):
        step()
        check_cluster(user, replay)


def test_splits_of_parts_also_after_saving(user, replay, tmp_path):
    user.open_sample("US flight routes")
    actions, split = user.actions, user.split
    for step in (
        actions.split_rest.trigger,
        lambda: split.scrub(split.peel.points[20]),
        actions.split_rest.trigger,
        lambda: user.features["split"].peel_island(int(user.workspace.current.members[0])),
        actions.split_inside.trigger,
    ):
        step()
        check_cluster(user, replay)
    user.workspace.saving.save(tmp_path / "it's here.motiflens")
    user.settle()
    user.open(tmp_path / "it's here.motiflens")
    check_cluster(user, replay)
    for kept in user.workspace.kept.items:
        user.workspace.kept.make_current(kept)
        check_cluster(user, replay)


@pytest.mark.parametrize("changes", [{}, {"exact": False, "registers": 32, "random_seed": 3}])
def test_the_heatmap_its_balls_seeds_and_clusters(user, replay, tmp_path, changes):
    workspace, actions = user.workspace, user.actions
    user.open_sample("Planted communities")
    workspace.query.configure(query_settings(method="tglc", random_seed=5, alpha=0.3))
    ask(user, "heatmap")
    user.heatmap.configure(**changes)
    user.heatmap.show(radius=2)
    user.seeds.configure("triangles", 3)
    user.settle()
    user.press(actions.heat_command)
    replay("-o", "again.csv")
    motiflens.write_balls(user.heatmap.balls, "shown.csv")
    assert (tmp_path / "again.csv").read_bytes() == (tmp_path / "shown.csv").read_bytes()

    user.menu("Edit", "Command Line", "Suggested Seeds")
    assert [one["seed"] for one in replay()] == [one.seed for one in user.seeds.suggested]
    user.click_node("5")
    check_cluster(user, replay)
    workspace.current.cut_at(4)
    check_cluster(user, replay)
    user.press(actions.find_clusters)
    user.settle()
    user.press(actions.found_command)
    found = [one.members for one in user.seeds.found.clusters.by_name.values()]
    assert [one["members"] for one in replay()] == found


@pytest.mark.parametrize(
    ("by", "changes", "is_exact"),
    [
        ("leiden", {"random_seed": 4}, True),
        ("column:region", {"samples": 500, "random_seed": 2}, False),
        ("core", {"exact": False, "epsilon": 0.2, "filter_budget": 0}, False),
        ("all", {"epsilon": 0.3}, False),
        (GroupSource.KEPT, {}, True),
    ],
)
def test_a_comparison_and_its_groups(user, replay, tmp_path, monkeypatch, by, changes, is_exact):
    monkeypatch.setattr("motiflens.triads._run._CHEAP", 0)
    workspace = user.workspace
    user.open_sample("Planted communities")
    workspace.kept.keep_current()
    workspace.kept.rename(0, "a=b && 'c'")
    user.comparison.group_by(by)
    user.comparison.configure(**changes)
    ask(user, "compare")
    assert user.comparison.triads.is_exact == is_exact
    user.press(user.actions.groups_command)
    replay("-o", "again.csv")
    motiflens.write_triads(user.comparison.triads, "shown.csv")
    assert (tmp_path / "again.csv").read_text() == (tmp_path / "shown.csv").read_text()
    user.comparison.select(0)
    check_cluster(user, replay)


def test_odd_ids_reading_options_and_an_added_table(user, replay, write, tmp_path):
    names = ["-x", "$(rm a)", "b 'c'", "=1+1", "--help"]
    rows = [f"9;{a};{b}" for at, a in enumerate(names) for b in [*names[at + 1 :], "z"][:3]]
    path = write("junk\n" + "\n".join(rows) + "\n9;z;y\n", "a b.txt")
    options = ReadOptions(header=False, source=2, target=3, skip=1, separator=";")
    user.open(GraphSource.file(path, options=options))
    user.workspace.document.add_node_tables([write("id,kind\ny,last\n-x,first\n", "kinds.csv")])
    user.settle()
    user.workspace.query.run([user.node(name) for name in names])
    check_cluster(user, replay)
    user.actions.split_inside.trigger()
    check_cluster(user, replay)
    user.keys("Ctrl+Shift+C")
    replay("-o", "members.csv")
    assert "kind" in next(csv.reader((tmp_path / "members.csv").read_text().splitlines()))


def test_the_commands_in_a_version_1_project_still_run(user, replay):
    user.open(Path(__file__).with_name("version-1-commands.motiflens"))
    kept = user.workspace.kept.items
    assert [one.cluster.method for one in kept] == ["blend", "psmc", "group"]
    assert not user.workspace.appearance.by_degree
    user.workspace.kept.make_current(kept[1])
    check_cluster(user, replay)
    for one in kept:  # the others rest on the default method, which may find better clusters
        user.workspace.kept.make_current(one)
        user.press(user.actions.cluster_command)
        assert "another version" in user.window.banner.text.text()
        assert replay()[0]["method"] == one.cluster.method


def test_a_generated_graph_is_saved_first(user, replay, tmp_path):
    user.open(GraphSource("LFR", recipe("LFR-1", 0.2, None, 3)))
    user.workspace.query.run([5])
    user.settle()
    user.press(user.actions.cluster_command)
    user.answer_file_dialog(tmp_path / "lfr.motiflens")
    user.settle()
    assert replay()[0]["members"] == user.cluster.members
    check_cluster(user, replay)
    assert user.shown(QFileDialog) is None


def test_a_run_that_was_stopped_says_so(user):
    query = user.workspace.query
    query.configure(query_settings(method="tglc", epsilon=1e-5))
    user.until(lambda: user.workspace.current.cluster is not None)
    user.workspace.jobs.stop_most_urgent()
    user.press(user.actions.cluster_command)
    assert "--epsilon 1e-05" in QApplication.clipboard().text()
    assert "stopped early" in user.window.banner.text.text()


def test_seeds_from_a_heatmap_that_was_stopped_say_so(user):
    heat = user.heatmap
    user.open_sample("Planted communities")
    heat.configure(exact=False, registers=65536)
    heat.show(radius=2)
    user.features["heatmap"].question.ask()
    user.until(lambda: heat.balls and ball_table(heat.balls).registers("conductance", 2))
    heat.job.stop()
    user.settle()
    assert not heat.balls.final
    user.menu("Edit", "Command Line", "Suggested Seeds")
    assert "stopped early" in user.window.banner.text.text()


def test_a_project_cannot_put_an_output_into_a_command(user, tmp_path):
    user.workspace.saving.save(good := tmp_path / "good.motiflens")
    user.settle()
    with zipfile.ZipFile(good) as source, zipfile.ZipFile(tmp_path / "bad.motiflens", "w") as copy:
        for name in source.namelist():
            content = source.read(name)
            if name == "project.json":
                about = json.loads(content)
                about["window"]["current"]["provenance"]["command"]["words"] = [
                    "--output=notes.txt"
                ]
                content = json.dumps(about)
            copy.writestr(name, content)
    user.open(tmp_path / "bad.motiflens")
    assert "damaged" in user.window.banner.text.text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["cluster", "--seed", "Fantine", "--size", "900"], "size must be from 1 to"),
        (["cluster", "--seeds-file", "x", "--size", "3"], "for one query"),
        (["peel", "--steps", "900"], "no split after 900 steps"),
        (["peel", "--within", "missing.csv"], "missing.csv"),
        (["cluster", "--seed", "Fantine", "-o", "module.xlsx"], "end in .csv, not .xlsx"),
        (["triadic", "-o", "groups.gexf"], "end in .csv, not .gexf"),
        (["balls", "--size", "3"], "--around"),
        (["seeds", "--radius", "2", "--measure-to", "1"], "must reach the radius"),
        (["triadic", "--members", "nobody"], "No group is called"),
        (["triadic", "--group", "a.csv"], "a new name and a file"),
        (["triadic", "--group", "a=a.csv", "--by", "core"], "only one of"),
    ],
)
def test_bad_options_name_their_cause(capsys, arguments, cause):
    assert cli.run([arguments[0], str(samples()[0].edges), *arguments[1:]]) == 2
    assert cause in capsys.readouterr().err
