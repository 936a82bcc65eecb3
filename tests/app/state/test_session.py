"""One Session for undo, saving, recovery and "unsaved": nothing that the user did is dropped."""

import json
import shutil
import zipfile
from collections.abc import Mapping
from dataclasses import FrozenInstanceError, is_dataclass, replace
from pathlib import Path
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QMessageBox

import motiflens
import sessions
from motiflens import Cluster, Map, Peeling
from motiflens.graph import View
from motiflens.results import Cover, hand_edits
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.look.appearance import Viewpoint
from motiflens_app.document.results.command_line import Command
from motiflens_app.document.results.provenance import BeforeEdits, Provenance
from motiflens_app.document.session.session import Session
from motiflens_app.features.map.places import Community, Place
from motiflens_app.project import session_file
from motiflens_app.project.recovery import recovery_folder

FIXTURES = sorted(Path(__file__).parents[1].glob("version-*.motiflens"))


def keep_three_and_edit_one(desk):
    for node in ("Myriel", "Enjolras", "Fantine"):
        desk.keep(node)
    desk.do(desk.editor.add, desk.nodes("Javert"))
    assert hand_edits(desk.kept.items[2].cluster).added == ("Javert",)
    return desk.kept_members


def question_box():
    return next(it for it in QApplication.topLevelWidgets() if isinstance(it, QMessageBox))


def answer(text):
    next(it for it in question_box().buttons() if text in it.text().replace("&", "")).click()


def test_a_node_table_keeps_hand_edited_clusters_in_the_window_the_copy_and_the_file(
    desk, ages, tmp_path
):
    kept = keep_three_and_edit_one(desk)
    desk.do(desk.document.add_node_tables, [ages])
    assert (desk.kept_members, desk.warnings) == (kept, [])
    assert desk.kept.current_entry is desk.kept.items[2]
    (copy,) = (it for it in recovery_folder().iterdir() if it.is_dir())
    recovered = motiflens.read_project(copy / "graph.motiflens")
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    for project in (recovered, motiflens.read_project(tmp_path / "a.motiflens")):
        assert [(name, it.members) for name, it in project.clusters.items()] == kept
        assert project.graph.attribute_names == ("age",)


def test_a_session_that_cannot_be_carried_over_leaves_everything_as_it_was(desk, ages, monkeypatch):
    kept, opened = keep_three_and_edit_one(desk), desk.document.opened
    broken = lambda project, root: motiflens.io.ProjectFile(root)  # noqa: E731
    monkeypatch.setattr(motiflens.io.ProjectFile, "on", broken)
    desk.do(desk.document.add_node_tables, [ages])
    assert desk.warnings[0].startswith("The table was not added.")
    assert (desk.document.opened, desk.kept_members) == (opened, kept)
    assert desk.history.undo_title == "Members"


def test_a_node_table_is_an_unsaved_edit_that_keeps_undo_and_a_layout_made_by_hand(
    desk, ages, tmp_path
):
    desk.keep("Fantine")
    desk.drag("Javert")
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    before, positions = desk.keeper.now(), desk.positions

    desk.do(desk.document.add_node_tables, [ages])
    assert (desk.saving.is_unsaved, desk.history.undo_title) == (True, "Node Table")
    assert len(desk.positions) == 78
    assert np.array_equal(desk.positions[:77], positions)
    after = desk.keeper.now()

    desk.do(desk.history.undo)
    sessions.assert_equal(desk.keeper.now(), before)
    assert (desk.saving.is_unsaved, desk.history.undo_title) == (False, "Move")
    for _ in range(2):
        desk.do(desk.history.undo)
    assert desk.kept.items == ()
    for _ in range(3):
        desk.do(desk.history.redo)
    sessions.assert_equal(desk.keeper.now().work, after.work)
    assert desk.columns.attributes == ("age",)


def test_members_dropped_from_a_cluster_that_is_not_kept_are_unsaved_work(desk):
    desk.click("Fantine")
    desk.open("Les Misérables")
    assert desk.questions_asked == 0
    desk.click("Fantine")
    desk.do(desk.editor.drop, desk.nodes("Favourite", "Dahlia"))
    assert any(it.is_dir() for it in recovery_folder().iterdir())
    desk.open("Karate club")
    assert desk.questions_asked == 1


def test_the_viewpoint_and_an_automatic_layout_are_saved_but_are_not_unsaved_work(desk, tmp_path):
    positions = desk.positions
    desk.do(desk.document.layout.lay_out_again)
    desk.appearance.look_from(Viewpoint(1.0, 2.0, 30.0))
    assert not np.array_equal(desk.positions, positions)
    assert not desk.saving.is_unsaved
    positions = desk.positions
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open(tmp_path / "a.motiflens")
    assert np.array_equal(desk.positions, positions)
    assert desk.appearance.viewpoint == Viewpoint(1.0, 2.0, 30.0)


def test_every_kind_of_work_is_undone_and_redone_and_counts_as_unsaved(desk, write):
    sets, known = write("lovers\t\tMarius\tCosette\n", "a.gmt"), write("Marius Cosette\n", "b.txt")
    edits = {
        "Add Sets": lambda: desk.sets.add([sets]),
        "Known Communities": lambda: desk.truth.read(known),
        "Colours": lambda: desk.styling.colour_by("closure"),
        "Sizes": lambda: desk.styling.size_by("clustering"),
        "Columns": lambda: desk.styling.list_column("closure", True),
        "Move": lambda: desk.drag("Javert"),
        "Layout": desk.document.layout.lay_out_again,
        "Keep": desk.kept.keep_current,
        "Filter": lambda: desk.filter("degree", ">=", 3),
        "Remove Sets": desk.sets.remove_all,
    }
    works = [desk.keeper.work()]
    for title, edit in edits.items():
        desk.do(edit)
        assert (desk.history.undo_title, desk.saving.is_unsaved) == (title, True)
        works.append(desk.keeper.work())
    for work in works[-2::-1]:
        desk.do(desk.history.undo)
        assert desk.keeper.work() == work
    assert not desk.saving.is_unsaved
    for work in works[1:]:
        desk.do(desk.history.redo)
        assert desk.keeper.work() == work


def test_a_session_is_frozen(desk):
    with pytest.raises(FrozenInstanceError):
        desk.keeper.now().work.kept = ()


@pytest.mark.parametrize("is_finished", [True, False])
def test_a_filter_tightens_again_from_the_same_cut(desk, is_finished):
    desk.click("Myriel")
    desk.current.cut_at(40)
    desk.query.tighten()
    if is_finished:
        desk.settle()
    desk.filter("degree", ">=", 2)
    loose = motiflens.cluster(motiflens.Graph(desk.document.view), "Myriel")
    expected = motiflens.runtime.finish(motiflens.local.tightened(loose.at(40), "auto"))
    usual = motiflens.cluster(motiflens.Graph(desk.document.view), "Myriel", tighten=True)
    assert desk.current.cluster.members == expected.members != usual.members
    assert not desk.query.can_tighten


def test_a_filter_keeps_a_groups_own_tolerance_even_while_it_empties_the_group(desk):
    compare = desk.ask("compare")
    desk.do(compare.group_by, "degree")
    desk.do(compare.configure, epsilon=0.2, group_epsilon={"1": 0.01, "7": 0.02})
    settings = compare.settings
    desk.filter("core", ">=", 3)
    assert (compare.settings, compare.problem) == (settings, "")
    assert "1" not in compare.triads.to_frame()["group"]


def test_a_project_has_the_maps_level_the_overlaid_curves_and_the_clusters_found(desk, tmp_path):
    desk.open("Planted communities")
    split = desk.ask("split")
    desk.do(desk.query.set_motif, "edge")
    desk.ask("heatmap")
    desk.do(desk.features["heatmap"].seeds.find)
    navigator = desk.ask("map").navigator
    level = 1 if navigator.place.level != 1 else 0
    desk.do(navigator.go_to, Place(level))
    saved = desk.keeper.now()
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open("Karate club")

    desk.open(tmp_path / "a.motiflens")
    sessions.assert_equal(desk.keeper.now(), saved)
    assert navigator.listing.place == Place(level)
    assert [it.motif for it in split.curves] == ["edge", "triangle"]
    assert len(desk.features["heatmap"].seeds.found.clusters) > 1


def test_a_project_opens_inside_the_community_that_it_was_saved_in(desk, tmp_path):
    desk.open("Planted communities")
    navigator = desk.ask("map").navigator
    desk.do(navigator.go_to, place := Place(1, Community(0, 1)))
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open(tmp_path / "a.motiflens")
    assert (desk.warnings, navigator.listing.place) == ([], place)


def test_every_type_in_a_session_can_be_read_back(desk):
    """A field that is mostly None would otherwise fail only in the project that first has it."""
    converter, seen = session_file._converter(), set()
    stored_whole = {View, Cluster, Cover, Map, Peeling, Provenance, *session_file._SETTINGS}

    def visit(kind):
        if kind in seen or kind in (Any, object, type(None), ...):
            return
        seen.add(kind)
        if get_origin(kind) in (Union, UnionType, tuple, Mapping, dict, list):
            parts = get_args(kind)
        else:
            converter.get_structure_hook(kind)  # raises if there is none
            has_fields = is_dataclass(kind) or hasattr(kind, "_fields")
            hints = get_type_hints(kind) if has_fields and kind not in stored_whole else {}
            unstored = [
                it.name for it in getattr(kind, "__dataclass_fields__", {}).values() if it.metadata
            ]
            parts = [it for name, it in hints.items() if name not in unstored]
        for part in parts:
            visit(part)

    states = [it.State for it in desk.features.values() if it.State]
    settings = [get_type_hints(it)["settings"] for it in Provenance.kinds.values()]
    for kind in (Session, Command, BeforeEdits, *states, *settings):
        visit(kind)
    assert {Community, Viewpoint} < seen


def test_no_cluster_of_one_graph_meets_the_labels_of_the_next(desk):
    desk.keep("Valjean")
    met = []
    desk.labels.changed.connect(lambda: met.append((desk.current.cluster, desk.kept.items)))
    desk.open("Karate club")
    assert met[0] == (None, ())


def test_a_late_click_on_the_legend_of_a_larger_graph_selects_nothing(desk):
    nodes = np.arange(desk.document.view.node_count)
    desk.open("Karate club")
    desk.selection.select(nodes)
    assert len(desk.selection.selected) == 0


def test_a_second_window_asks_before_it_overwrites_the_firsts_work(new_desk, tmp_path):
    first, second, path = new_desk(), new_desk(), tmp_path / "shared.motiflens"
    first.do(first.saving.save, path)
    second.open(path)
    first.keep("Myriel")
    first.do(first.prompts.save)
    second.keep("Fantine")

    second.do(second.prompts.save)
    assert "changed since" in question_box().text()
    assert [it.seeds for it in motiflens.read_project(path).clusters.values()] == [["Myriel"]]
    second.do(answer, "Overwrite")
    assert [it.seeds for it in motiflens.read_project(path).clusters.values()] == [["Fantine"]]
    assert (second.saving.was_changed_elsewhere, first.saving.was_changed_elsewhere) == (
        False,
        True,
    )


def test_a_copied_command_does_not_name_a_file_that_has_changed(desk, tmp_path):
    edges = Path(shutil.copy(resource("samples", "karate.csv"), tmp_path))
    desk.open(edges)
    command = desk.current.provenance.command(desk.click("1"))
    desk.command_copier.copy(command)
    assert "karate.csv" in QApplication.clipboard().text()

    with edges.open("a") as file:
        file.write("1,99\n")
    QApplication.clipboard().clear()
    desk.command_copier.copy(command)
    assert '"karate.csv" has changed since it was opened' in desk.warnings[0]
    assert QApplication.clipboard().text() == ""
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.command_copier.copy(command)
    assert "a.motiflens" in QApplication.clipboard().text()


def assert_opens_whole(desk, path, tmp_path):
    """Compare with the file's own JSON, and then save it in today's format and open that."""
    about = json.loads(zipfile.Path(path, "project.json").read_text())
    window = about["window"]
    entries = window["kept"] if about["version"] < 3 else window["work"]["kept"]
    desk.open(path)
    assert (desk.warnings, desk.saving.is_unsaved) == ([], False)
    assert [(it.name, it.colour, it.visible, it.cluster.size) for it in desk.kept.items] == [
        (it["name"], it["colour"], it["visible"], about["clusters"][it.get("cluster", at)]["size"])
        for at, it in enumerate(entries)
    ]
    for item, entry in zip(desk.kept.items, entries, strict=True):
        edits = entry.get("edits") if about["version"] < 3 else about["clusters"][entry["cluster"]]
        if edits and "added" in edits:
            assert hand_edits(item.cluster) == (tuple(edits["added"]), tuple(edits["dropped"]))
    known = [desk.truth.truth.file] if about["version"] >= 3 else []
    files = filter(None, [*desk.sets.files, *known])
    assert [it.title for it in files] == [it["title"] for it in about.get("sets", [])]
    assert about.get("map") is None or desk.question("map").mapper.is_whole
    assert desk.questions.active.key == window.get("screen", window)["question"]
    stored = np.frombuffer(zipfile.Path(path, "layout.f32").read_bytes(), "<f4")
    assert np.array_equal(desk.positions.ravel(), stored)

    session = desk.keeper.now()
    desk.do(desk.saving.save, tmp_path / "again.motiflens")
    desk.open(tmp_path / "again.motiflens")
    sessions.assert_equal(desk.keeper.now(), session)


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_a_project_of_every_format_opens_whole(desk, path, tmp_path):
    assert_opens_whole(desk, path, tmp_path)


def test_the_projects_that_each_release_saved_open_whole(desk, data, tmp_path):
    paths = sorted((data / "released").glob("*.motiflens"))
    assert paths
    for path in paths:
        assert_opens_whole(desk, path, tmp_path)


def test_a_format_2_project_keeps_the_levels_of_an_earlier_map(desk, tmp_path, replay):
    """It has a group of one map's `level_1`, and was saved with another map on show."""
    path = Path(shutil.copy(FIXTURES[0].with_name("version-2-two-maps.motiflens"), tmp_path))
    desk.open(path)
    assert desk.columns.attributes == motiflens.read(path).attribute_names
    group = desk.kept.items[1]
    assert [name for name, _ in group.provenance.command(group.cluster).columns] == ["level_1"]
    desk.do(desk.saving.save, path)
    desk.command_copier.copy(group.provenance.command(group.cluster))
    assert sorted(replay()[-1]["members"]) == sorted(group.cluster.members)


def test_a_kept_ball_is_still_the_kept_one_when_its_project_opens(desk, tmp_path):
    desk.ask("heatmap")
    desk.keep("Fantine")
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open(tmp_path / "a.motiflens")
    assert (desk.kept.current_entry, desk.history.undo_title) == (desk.kept.items[0], None)


def test_sets_that_come_with_a_graph_are_not_unsaved_work(desk, land_files, write):
    desk.open(replace(GraphSource.file(land_files[0]), sets=(write("low\t\t1\t2\n", "a.gmt"),)))
    assert (len(desk.sets.files), desk.saving.is_unsaved) == (1, False)
