"""The one registry of node columns."""

import networkx as nx
import numpy as np
import polars as pl
import pytest
from PySide6.QtWidgets import QApplication

import motiflens
from motiflens.measures import MEASURES, Measure
from motiflens_app.document.filters.editor import Subject


def as_networkx(desk):
    return motiflens.Graph(desk.document.view).to_networkx(simple=True)


def exported(desk, path):
    clusters = {name: desk.columns.with_columns(it) for name, it in desk.kept.by_name.items()}
    motiflens.write_csv(clusters, path)
    return pl.read_csv(path)


def test_a_kept_cluster_keeps_its_levels_when_another_view_is_mapped(desk, tmp_path):
    desk.open("Planted communities")
    question = desk.ask("map")
    levels = question.mapper.map.to_frame()
    desk.keep("1")
    before = exported(desk, tmp_path / "a.csv")
    joined = before.join(levels.cast({"node": pl.Int64}), on="node", suffix="_of_map")
    assert all(joined[it].equals(joined[f"{it}_of_map"]) for it in levels.columns[1:])

    desk.filter("degree", ">=", 12)
    assert not question.mapper.map.to_frame().equals(levels)
    assert exported(desk, tmp_path / "a.csv").equals(before)
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open(tmp_path / "a.motiflens")
    assert exported(desk, tmp_path / "a.csv").equals(before)


def test_a_cluster_kept_before_the_map_is_exported_with_the_levels_of_its_view(desk, tmp_path):
    desk.keep("Fantine")
    desk.ask("map")
    before = exported(desk, tmp_path / "a.csv")
    assert "level_1" in before.columns
    desk.filter("degree", ">=", 5)
    assert exported(desk, tmp_path / "a.csv").equals(before)


def test_a_kept_cluster_gets_no_level_of_a_deeper_map(desk, tmp_path):
    desk.open("Planted communities")
    question = desk.ask("map")
    desk.keep("3")
    before, depth = exported(desk, tmp_path / "a.csv"), len(question.mapper.map.levels)
    desk.do(desk.query.set_motif, "edge")
    assert len(question.mapper.map.levels) > depth
    assert exported(desk, tmp_path / "a.csv").equals(before)


def test_the_library_reads_a_projects_measure_only_if_a_filter_tests_it(desk, tmp_path):
    desk.do(desk.styling.colour_by, "closure")
    desk.do(desk.styling.size_by, "clustering")
    desk.filter("clustering", ">=", 0.5)
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    assert motiflens.read(tmp_path / "a.motiflens").attribute_names == ("clustering",)


def test_opening_the_map_keeps_the_other_computed_columns(desk):
    desk.do(desk.styling.list_column, "clustering", True)
    column = desk.columns.get("clustering")
    desk.ask("map")
    assert {"level_1", "clustering"} <= set(desk.document.view.nodes.columns)
    assert desk.columns.get("clustering") is column


def test_a_measure_is_computed_again_for_each_view(desk):
    desk.do(desk.styling.size_by, "clustering")
    for least in (1, 4):
        desk.filter("degree", ">=", least)
        expected = nx.clustering(as_networkx(desk))
        values = desk.columns.get("clustering").values
        assert values[desk.nodes(*expected)] == pytest.approx(list(expected.values()))
        assert np.isnan(values).sum() == 77 - len(expected)
    assert "degree ≥ 4" in desk.columns.about("clustering")


def test_a_filter_tests_the_values_that_were_on_show_and_undo_brings_them_back(desk):
    desk.do(desk.columns.want, "a card", ["clustering"])
    expected = {node for node, it in nx.clustering(as_networkx(desk)).items() if it >= 0.9}
    desk.filter("clustering", ">=", 0.9)
    desk.do(desk.columns.want, "a card", [])
    assert set(as_networkx(desk)) == expected
    desk.do(desk.filters.put, Subject(False, "clustering"), [])
    assert desk.columns.get("clustering") is None
    desk.do(desk.history.undo)
    assert set(as_networkx(desk)) == expected


def test_a_table_with_a_computed_columns_name_does_not_change_a_filter(desk, write):
    desk.ask("map")
    desk.filter("level_1", "=", 2)
    shown = set(as_networkx(desk))
    desk.do(desk.document.add_node_tables, [write("id,level_1\nMyriel,2\nMarius,2\n", "t.csv")])
    assert set(as_networkx(desk)) == shown
    assert desk.document.view.filters.description == "nodes: level_1 (2) is 2"


def test_a_command_is_not_copied_with_levels_that_have_been_replaced(desk, tmp_path):
    desk.ask("map")
    desk.filter("level_1", "=", 1)
    desk.ask("around")
    desk.click(motiflens.Graph(desk.document.view).ids()[0])
    result = desk.current.result
    desk.do(desk.filters.clear)
    desk.filter("degree", ">=", 8)
    desk.ask("map")
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.command_copier.copy(result.provenance.command(result.cluster))
    assert "Bring back its view" in desk.warnings[0]

    desk.ask("around")
    desk.do(desk.filters.return_to, result)
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.command_copier.copy(result.provenance.command(result.cluster))
    assert "level_1=1" in QApplication.clipboard().text()
    project = motiflens.read(tmp_path / "a.motiflens")
    assert motiflens.filter_graph(project, keep_nodes="level_1=1").ids() == list(as_networkx(desk))


def test_one_entry_in_the_registry_gives_a_column_to_everything(new_desk, tmp_path):
    def parity(view):
        yield
        return np.arange(view.node_count) % 2 * 0.5

    MEASURES.append(Measure("parity", "The node's number is odd.", parity))
    try:
        desk = new_desk()
    finally:
        MEASURES.pop()
    desk.keep("Fantine")
    styling = desk.styling
    for choose in (styling.colour_by, styling.size_by, styling.label_by):
        desk.do(choose, "parity")
    desk.do(styling.list_column, "parity", True)
    desk.do(desk.node_list.set_visible, True)

    look, odd = desk.appearance, np.arange(77) % 2 == 1
    assert (look.colouring.scale.low, look.colouring.scale.high) == ("0", "0.5")
    assert look.sizes[odd].min() > look.sizes[~odd].max()
    assert desk.labels.texts[:2].to_list() == ["0.0", "0.5"]
    assert "parity" in dict(desk.node_list.rows.columns)
    assert set(exported(desk, tmp_path / "a.csv")["parity"]) == {0, 0.5}
    desk.filter("parity", ">", 0)
    assert np.array_equal(desk.document.view.present, odd)
