"""Saving, the question before work is lost, recovery after a crash, and undo."""

import contextlib
import json
import os
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

import motiflens
from motiflens.graph._graph import view_of
from motiflens.graph.builders._lfr import recipe
from motiflens.io.reading._read import run_read
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import FileStamp, GraphSource
from motiflens_app.features import FEATURES
from motiflens_app.project.recovery import recovery_folder

VERSION_1 = Path(__file__).with_name("version-1.motiflens")
Button = QMessageBox.StandardButton


def keep(user, node):
    user.click_node(node)
    user.settle()
    user.press(user.actions.keep)


def keys(user, key, modifier=Qt.KeyboardModifier.NoModifier):
    user.qtbot.keyClick(user.canvas, key, Qt.KeyboardModifier.ControlModifier | modifier)


def answer(user, button):
    user.until(lambda: user.shown(QMessageBox))
    user.click(user.shown(QMessageBox).button(button))


def save(user, path):
    keys(user, Qt.Key.Key_S)
    user.answer_file_dialog(path)
    user.settle()


def state(user):
    """All that a user could tell apart."""
    workspace, graph = user.workspace, user.workspace.document.opened.graph
    clusters = [
        (one.members, one.scores.tolist(), one.conductance, one.curve.conductances.tobytes())
        for one in (*(item.cluster for item in workspace.kept.items), user.cluster)
    ]
    return {
        "graph": [(node, graph.neighbours(node)) for node in graph.ids()],
        "attributes": [graph.attribute(name) for name in graph.attribute_names],
        "columns": {
            name: list(cells)
            for name, cells in view_of(graph).dataset.edge_list.data.columns.items()
        },
        "clusters": clusters,
        "kept": [
            (one.name, one.colour, one.visible, one.provenance) for one in workspace.kept.items
        ],
        "name": user.window.result.title.text(),
        "layout": workspace.document.layout.drawing.positions.tolist(),
        "viewport": user.window.canvases.overview.viewport,
        "settings": (workspace.query.settings, user.heatmap.settings, user.comparison.settings),
        "view": (user.question, workspace.appearance.coloured_by, workspace.appearance.labels),
        "choices": (
            user.panel("compare").by.currentText(),
            user.window.result.details.match.text(),
        ),
    }


@pytest.mark.parametrize("question", FEATURES)
def test_a_project_opens_as_it_was_saved_without_the_original(user, write, tmp_path, question):
    edges = write(resource("samples", "flights.csv").read_bytes())
    user.open(GraphSource.file(edges, resource("samples", "flights-nodes.csv")))
    workspace = user.workspace
    keep(user, "HNL")
    workspace.kept.rename(0, "Hawai‘i <b>")  # noqa: RUF001
    workspace.query.set_motif("clique4")
    keep(user, "ANC")
    workspace.kept.set_visible(1, False)
    workspace.truth.read(write("HNL OGG KOA\nANC FAI\n", "known.txt"))
    user.heatmap.configure(registers=64)
    user.comparison.configure(epsilon=0.2)
    user.comparison.group_by("core")
    workspace.styling.colour_by("state")
    user.click(user.tab(question))
    user.settle()
    if question != "split":
        user.click_node("SEA")
    user.settle()
    workspace.focus.want(False)
    user.canvas.zoom(2)
    assert "*" in user.window.windowTitle()
    save(user, tmp_path / "trip")
    before = state(user)
    assert user.window.windowTitle() == "trip.motiflens – MotifLens"

    edges.unlink()
    user.open_sample("Karate club")
    user.open(tmp_path / "trip.motiflens")
    assert state(user) == before
    assert not workspace.saving.is_unsaved
    assert (
        motiflens.read(tmp_path / "trip.motiflens").edge_count
        == workspace.document.opened.graph.edge_count
    )


def test_a_project_of_version_1_opens_whole(user):
    user.open(VERSION_1)
    workspace, graph = user.workspace, user.workspace.document.opened.graph
    assert (graph.node_count, graph.edge_count, graph.attribute_names) == (34, 78, ("club",))
    assert [(one.name, one.cluster.method, one.visible) for one in workspace.kept.items] == [
        ("Officer’s side", "tglc", True),
        ("Split by triangles", "psmc", False),
        ("Ball of radius 1 around 6", "ball", True),
        ("Core number 4", "group", True),
    ]
    assert sorted(workspace.kept.items[2].cluster.members) == ["1", "11", "17", "6", "7"]
    assert (user.cluster.seeds, workspace.query.settings.motif.size) == (["1"], 2)
    assert (workspace.truth.truth.file.title, workspace.appearance.coloured_by) == (
        "sides.txt",
        "club",
    )
    assert workspace.document.layout.drawing.settled


def rewritten(path, change):
    with zipfile.ZipFile(VERSION_1) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return path


@pytest.mark.parametrize(
    ("member", "change", "message"),
    [
        (
            "project.json",
            lambda it: it.replace(b'"version": ', b'"version": 9'),
            "a newer MotifLens",
        ),
        ("project.json", lambda it: it.replace(b'"nibble"', b'"other"'), "damaged"),
        ("graph/targets.i32", lambda it: np.int32(34).tobytes() + it[4:], "damaged"),
        ("clusters/0/scores.f64", lambda it: it[8:], "damaged"),
    ],
)
def test_a_newer_or_damaged_project_is_refused(user, tmp_path, member, change, message):
    before = user.workspace.document.opened
    user.open(rewritten(tmp_path / "a.motiflens", lambda n, it: change(it) if n == member else it))
    assert message in user.window.banner.text.text()
    assert user.workspace.document.opened is before


def test_any_wrong_value_in_a_project_gives_a_message(user, tmp_path):
    chance = random.Random(0)

    def spoil(name, content):
        if not name.endswith(".json") or chance.random() < 0.4:
            return content
        part = whole = json.loads(content)
        while True:
            key = chance.choice(list(part) if isinstance(part, dict) else range(len(part)))
            if not (isinstance(part[key], dict | list) and part[key] and chance.random() < 0.9):
                part[key] = chance.choice([None, -1, 10**30, 1.5, "x", [], {}, [[]], True])
                return json.dumps(whole)
            part = part[key]

    refused = 0
    for _ in range(int(os.environ.get("MOTIFLENS_FUZZ", "120"))):
        refused += 1
        with contextlib.suppress(motiflens.InputError):
            path = rewritten(tmp_path / "a.motiflens", spoil)
            *_, reading = run_read(path, None, GraphSource.file(path).options)
            user.workspace.read_session(reading._project)
            refused -= 1
    assert refused


def test_unsaved_clusters_are_asked_about(user, tmp_path):
    keep(user, "Fantine")
    before = user.workspace.document.opened
    user.menu("File", "Open Sample", "Karate")
    answer(user, Button.Cancel)
    user.window.close()
    answer(user, Button.Cancel)
    assert user.window.isVisible()

    user.workspace.saving.stamp = FileStamp.of(tmp_path / "gone" / "a.motiflens")
    user.menu("File", "Open Sample", "Karate")
    answer(user, Button.Save)
    user.settle()
    assert "Cannot write" in user.window.banner.text.text()
    assert (user.workspace.document.opened, len(user.workspace.kept.items)) == (before, 1)

    user.workspace.saving.stamp = None
    user.menu("File", "Open Sample", "Karate")
    answer(user, Button.Save)
    user.answer_file_dialog(tmp_path / "a.motiflens")
    user.until(lambda: user.workspace.document.opened is not before)
    user.open(tmp_path / "a.motiflens")
    assert user.workspace.kept.items[0].name == "Fantine, Favourite, Fameuil"
    user.workspace.kept.remove(0)
    user.window.close()
    answer(user, Button.Discard)
    assert not user.window.isVisible()
    assert list(recovery_folder().iterdir()) == []


def test_saving_over_the_project_that_is_being_opened_loses_nothing(user, tmp_path):
    save(user, tmp_path / "a.motiflens")
    keep(user, "Fantine")
    before = user.workspace.document.opened
    user.open(tmp_path / "a.motiflens")
    answer(user, Button.Save)
    user.until(lambda: user.workspace.document.opened is not before)
    assert [one.name for one in user.workspace.kept.items] == ["Fantine, Favourite, Fameuil"]


def test_an_edit_made_while_saving_is_asked_about_again(user, tmp_path):
    save(user, tmp_path / "a.motiflens")
    keep(user, "Fantine")
    user.window.close()
    answer(user, Button.Save)
    user.workspace.kept.rename(0, "Later")
    answer(user, Button.Cancel)
    assert user.window.isVisible()
    assert user.workspace.saving.is_unsaved


def test_a_node_table_is_added_without_losing_work(user, write):
    for node in ("Myriel", "Enjolras", "Fantine"):
        keep(user, node)
        user.settle()
    user.right_click(user.canvas, user.canvas.point_of(user.node("Javert")).toPoint())
    user.menu("Add to the Cluster")
    user.settle()
    members = [one.cluster.members for one in user.workspace.kept.items]
    assert "Javert" in members[2]

    user.menu("File", "Add Node Table")
    user.answer_file_dialog(write("id,age\nFantine,27\nAaa,1\n", "more.csv"))
    user.settle()
    assert [one.cluster.members for one in user.workspace.kept.items] == members
    assert user.cluster.members == members[2]
    assert user.workspace.document.opened.graph.node_count == 78
    assert "*" in user.window.windowTitle()
    assert user.actions.undo.text() == "&Undo Node Table"


CRASH = """
import os
from PySide6.QtWidgets import QApplication
from motiflens_app.shell import launch

application = QApplication([])
workspace = launch.start(None).workspace
kept = workspace.kept
for step in (lambda: None, kept.keep_current, lambda: kept.rename(0, "Friends")):
    step()
    while not workspace.jobs.idle:
        application.processEvents()
os.kill(os.getpid(), 9)
"""


def test_clusters_are_recovered_after_a_crash_but_not_from_a_living_window(user):
    members, bar = user.cluster.members, user.window.recovery
    user.open_sample("Karate club")
    keep(user, "1")
    user.settle()
    user.workspace.recovery.find_orphans()
    assert not bar.isVisible()

    subprocess.run([sys.executable, "-c", CRASH], check=False, timeout=300)
    user.workspace.recovery.find_orphans()
    assert '1 cluster in "Les Misérables"' in bar.text.text()
    user.click(bar.recover)
    answer(user, Button.Discard)
    user.settle()
    assert [(one.name, one.cluster.members) for one in user.workspace.kept.items] == [
        ("Friends", members)
    ]
    assert (bar.isVisible(), user.workspace.saving.is_unsaved) == (False, True)
    assert len([one for one in recovery_folder().iterdir() if one.is_dir()]) == 1


def test_every_edit_can_be_undone_and_redone(user):
    workspace, actions = user.workspace, user.actions

    def seen():
        kept = [(one.name, one.colour, one.visible) for one in workspace.kept.items]
        return kept, None if user.cluster is None else user.cluster.members

    states = [seen()]
    for edit in (
        lambda: user.click_node("Fantine"),
        lambda: [workspace.current.cut_at(size) for size in (3, 4, 5)],
        actions.keep.trigger,
        lambda: workspace.kept.rename(0, "Mine"),
        lambda: workspace.kept.recolour(0, "#123456"),
        lambda: workspace.kept.set_visible(0, False),
        actions.questions[1].trigger,
        lambda: user.press(user.window.kept.remove),
        actions.clear.trigger,
    ):
        edit()
        user.settle()
        states.append(seen())
    assert actions.undo.text() == "&Undo Clear"
    for expected in states[-2::-1]:
        keys(user, Qt.Key.Key_Z)
        assert seen() == expected
    assert not workspace.saving.is_unsaved
    for expected in states[1:]:
        keys(user, Qt.Key.Key_Z, Qt.KeyboardModifier.ShiftModifier)
        assert seen() == expected
    assert not actions.redo.isEnabled()
    user.open_sample("Karate club")
    keys(user, Qt.Key.Key_Z)
    assert (seen(), actions.undo.isEnabled()) == (([], None), False)


def test_a_window_that_is_told_to_end_leaves_one_copy_of_a_generated_graph(user):
    user.open(GraphSource("Generated", recipe("LFR-1", 0.2, 1000, 0)))
    keep(user, "5")
    for _ in range(2):
        user.window.close_now(keep_unsaved=True)
    (folder,) = recovery_folder().iterdir()
    assert motiflens.read(folder / "graph.motiflens").attribute_names == ("community",)


def test_a_kept_cluster_is_known_by_its_run_also_after_saving(user, tmp_path):
    current, kept, can_keep = (
        user.workspace.current,
        user.workspace.kept,
        user.actions.keep.isEnabled,
    )
    keep(user, "Fantine")
    size = user.cluster.size
    current.cut_at(3)
    assert can_keep()
    current.cut_at(size)
    assert not can_keep()
    keep(user, "Fantine")  # the same members, from another run
    names = ["Fantine, Favourite, Fameuil", "Fantine, Favourite, Fameuil (2)"]
    assert [one.name for one in kept.items] == names

    save(user, tmp_path / "a.motiflens")
    user.open(tmp_path / "a.motiflens")
    assert (user.window.result.title.text(), can_keep()) == (names[1], False)
    for one in kept.items:
        kept.make_current(one)
        user.settle()
        assert user.window.result.title.text() == one.name
