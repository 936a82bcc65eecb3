"""What a session holds is carried over whole when a node table is added."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import motiflens
import sessions
from motiflens.local import query_settings
from motiflens.peeling import PEEL_METHODS
from motiflens_app.features.compare.model import GroupSource


def assert_saved_and_reopened_equal(desk, path):
    session = desk.keeper.now()
    desk.do(desk.saving.save, path)
    desk.open(path)
    assert desk.warnings == []
    sessions.assert_equal(desk.keeper.now(), session)


@pytest.mark.parametrize(("method", "motif"), [("psmc", "triangle"), ("psmc+", "clique4")])
@pytest.mark.parametrize("node", ["Fantine", "Newcomer"])
def test_a_peel_is_saved_after_a_node_table(desk, write, tmp_path, method, motif, node):
    split = desk.ask("split")
    desk.do(desk.query.set_motif, motif)
    desk.do(split.configure, replace(split.request.settings, method=PEEL_METHODS[method]), None)
    members = split.peel.peeling.cluster.members
    assert split.peel.peeling.estimated == (method == "psmc+")
    desk.do(desk.document.add_node_tables, [write(f"id,age\nValjean,64\n{node},27\n", "ages.csv")])
    assert_saved_and_reopened_equal(desk, tmp_path / "a.motiflens")
    assert split.peel.peeling.cluster.members == members


@pytest.mark.parametrize(
    ("later", "description"),
    [
        ({"Javert": 50}, "nodes: earlier age ≥ 20"),  # a value where there was none
        ({"Fantine": 5, "Cosette": 30}, "nodes: earlier age ≥ 20"),
        ({"Fantine": 27}, "nodes: age ≥ 20"),
    ],
)
def test_a_filter_keeps_its_nodes_when_a_table_changes_its_attribute(
    desk, write, tmp_path, later, description
):
    def add(name, ages):
        rows = "".join(f"{node},{age}\n" for node, age in ages.items())
        desk.do(desk.document.add_node_tables, [write(f"id,age\n{rows}", name)])

    add("first.csv", {"Fantine": 27, "Valjean": 64, "Myriel": 75, "Cosette": 8})
    desk.filter("age", ">=", 20)
    desk.keep("Valjean")
    add("second.csv", later)
    assert_saved_and_reopened_equal(desk, tmp_path / "a.motiflens")
    for view in (desk.document.view, desk.kept.items[0].result.view):
        assert set(view.nodes.ids_of(view.listed_nodes())) == {"Fantine", "Valjean", "Myriel"}
        assert view.filters.description == description


def test_colours_stay_with_a_measure_whose_name_a_table_takes(desk, write):
    desk.do(desk.styling.colour_by, "clustering")
    values = desk.columns.get("clustering").values
    desk.do(desk.document.add_node_tables, [write("id,clustering\nFantine,a\n", "t.csv")])
    assert np.array_equal(desk.columns.get(desk.styling.style.colour_by).values, values)


def test_a_group_of_a_level_still_has_a_command_after_nodes_are_added(desk, ages, tmp_path):
    desk.ask("map")
    comparison = desk.ask("compare")
    desk.do(comparison.group_by, "column:level_1")
    desk.do(comparison.select, 0)
    desk.do(desk.document.add_node_tables, [ages])
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.command_copier.copy(desk.current.provenance.command(desk.current.cluster))
    assert (desk.warnings, "level_1" in QApplication.clipboard().text()) == ([], True)


def test_compare_knows_its_community_file_until_that_is_undone(desk, write, ages):
    path = write("Marius Cosette Valjean\nFantine Dahlia\n", "known.txt")
    desk.do(desk.truth.read, path)
    comparison = desk.ask("compare")
    desk.do(comparison.group_by, GroupSource.FILE)
    desk.do(desk.document.add_node_tables, [ages])
    assert comparison.grouping.words == (f"--communities={path}",)
    while desk.truth.truth.file is not None:
        desk.do(desk.history.undo)
    assert (comparison.grouping.words, comparison.problem) == (("--by=log-degree",), "")


@pytest.mark.parametrize(("method", "is_exact"), [("tglc", False), ("blend", True)])
def test_a_command_is_called_exact_only_if_added_nodes_cannot_change_it(
    desk, ages, method, is_exact
):
    desk.do(desk.query.configure, query_settings(method=method))
    members = desk.keep("Enjolras").members
    desk.do(desk.document.add_node_tables, [ages])
    item = desk.kept.items[0]
    assert item.provenance.command(item.cluster).is_exact == is_exact
    graph = motiflens.Graph(desk.document.view)
    assert (motiflens.cluster(graph, "Enjolras", method=method).members == members) == is_exact
