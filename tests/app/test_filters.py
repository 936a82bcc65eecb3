"""Filtering in the window. What is left is checked against networkx and the library."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint

import motiflens
from filtering import drawn_edges, keep, pairs, shown, start_from
from motiflens.hyperball._balls import ball_table
from motiflens.results._cluster import sweep_of
from motiflens_app import cli
from motiflens_app.document.graph_source import GraphSource


@pytest.fixture
def rows(user, scored):
    user.open(scored[0])
    return scored[1]


def test_hidden_nodes_are_nowhere_and_a_hidden_seed_comes_back(user, rows):
    window, workspace = user.window, user.workspace
    window.docks.show_table()
    user.pick(window.controls.colours.choice, "team")
    start_from(user, "n0")
    members, colours = user.cluster.members, workspace.appearance.colouring.entries
    workspace.selection.select([user.node("n1"), user.node("n20")])
    keep(user, nodes="team!=A")

    assert user.cluster is None
    assert "hides the seed" in window.result.headline.text()
    assert workspace.selection.selected.tolist() == [user.node("n20")]
    assert workspace.appearance.colouring.entries == colours[1:]
    assert (window.nodes.table.rows.rowCount(), window.nodes.count.text()) == (48, "48 nodes")
    assert window.status.summary.text().startswith("48 of 60 nodes")
    drawing, hidden = user.canvas.frame.request.drawing, user.node("n0")
    assert user.canvas.point_of(hidden) is None
    assert drawing.nearest(*drawing.positions[hidden], 0.1) is None
    assert len(user.canvas.frame.prominent) == 48
    corner = user.canvas.rect().bottomRight()
    user.lasso([QPoint(1, 1), QPoint(corner.x(), 1), corner, QPoint(1, corner.y())])
    assert len(workspace.selection.selected) == 48
    search = user.panel("around").search
    search.field.setText("n11")
    user.settle()
    assert search.matches.item(0).text() == "(hidden) n11"

    user.click(window.view_bar.clear)
    user.settle()
    assert user.cluster.members == members
    user.actions.undo.trigger()
    user.settle()
    assert (user.cluster, workspace.current.hidden_seeds) == (None, (hidden,))


def test_what_remains_is_laid_out_and_the_rest_has_places_near_it(user, rows):
    document, bar = user.workspace.document, user.window.view_bar
    start_from(user, "n0")
    members = user.cluster.members
    user.menu("Filter", "Only the Cluster")
    user.settle()
    assert set(shown(user).ids()) == set(members)
    user.click(bar.lay_out)
    user.settle_unpainted()
    assert np.array_equal(
        document.layout.drawing.positions[document.view.listing],
        motiflens.lay_out(shown(user), random_seed=1),
    )
    assert not bar.lay_out.isVisible()
    user.click(bar.clear)
    user.settle()
    assert len(np.unique(document.layout.drawing.positions, axis=0)) == 60
    assert bar.lay_out.isVisible()


def test_every_question_is_asked_again_and_its_command_gives_the_same(user, rows, replay):
    def check(members=None):
        user.settle_unpainted()
        assert sweep_of(user.cluster).view.filters == user.workspace.document.view.filters
        user.actions.cluster_command.trigger()
        (found,) = replay()
        assert (found["members"], found["cut"]) == (user.cluster.members, user.cluster.cut)
        assert members is None or set(members) == set(user.cluster.members)

    user.pick(user.window.controls.weights.by, "score")
    user.click(user.tab("split"))
    user.settle_unpainted()
    keep(user, "kind=high")
    check(motiflens.peel(shown(user)).members)
    user.actions.split_rest.trigger()
    user.settle_unpainted()
    keep(user, "score>0.2", "age<50")  # the part that is being split came from the view before
    check()

    user.click(user.tab("heatmap"))
    user.settle_unpainted()
    assert "do not use" in user.window.controls.weights.note.text()
    start_from(user, "n13")
    user.actions.find_clusters.trigger()
    user.settle_unpainted()
    keep(user, nodes="team!=B")
    assert (user.cluster, len(user.heatmap.matrix.order)) == (None, 48)
    keep(user, "kind=high", "team!=A")
    check(["n13", *shown(user).neighbours("n13")])
    assert ball_table(user.heatmap.balls).view.present_count == 48
    assert {one.weight for one in user.seeds.found.clusters.by_name.values()} == {"score"}
    user.actions.found_command.trigger()
    found = [line["members"] for line in replay() if "members" in line]
    assert all(one.members in found for one in user.seeds.found.clusters.by_name.values())

    user.comparison.group_by("column:team")
    user.click(user.tab("compare"))
    user.settle_unpainted()
    start_from(user, "n13")
    keep(user, nodes="age<20")
    check([f"n{u}" for u in range(12, 20)])
    user.actions.groups_command.trigger()
    assert [line["size"] for line in replay() if "size" in line][-1] == 8
    assert user.comparison.triads.sizes.tolist() == [12, 8]


def test_kept_clusters_say_where_they_came_from_and_bring_it_back(user, rows, tmp_path):
    workspace, window = user.workspace, user.window
    start_from(user, "n0")
    user.actions.keep.trigger()
    keep(user, "score>0.1")
    user.actions.keep.trigger()
    first, second = workspace.kept.items
    assert set(first.cluster.members) == set(second.cluster.members)
    assert [window.kept.list.rows.text(at, 1) for at in (0, 1)] == [
        "whole graph",
        "score > 0.1",
    ]
    keep(user, nodes="team!=A")
    row = window.kept.list.visualRect(window.kept.list.rows.index(1, 0))
    user.click(window.kept.list.viewport(), row.center())
    user.settle()
    assert "From another view: filtered edges: score > 0.1" in window.result.notes.text()

    user.actions.export.trigger()
    user.answer_file_dialog(tmp_path / "cluster.graphml")
    user.actions.export_graph.trigger()
    user.answer_file_dialog(tmp_path / "graph.graphml")
    user.actions.export_all.trigger()
    user.answer_file_dialog(tmp_path / "both.graphml")
    user.settle()
    members = set(second.cluster.members)
    inside = pairs(row for row in rows if row[2] > 0.1 and set(row[:2]) <= members)
    assert pairs(nx.read_graphml(tmp_path / "cluster.graphml").edges) == inside
    assert set(nx.read_graphml(tmp_path / "graph.graphml")) == set(shown(user).ids())

    among = pairs(row for row in rows if set(row[:2]) <= members)
    assert pairs(nx.read_graphml(tmp_path / "both.graphml").edges) == among

    user.click(window.result.view_back)
    user.settle()
    assert workspace.document.view == sweep_of(second.cluster).view
    assert workspace.kept.current_entry is second
    assert not window.result.view_back.isVisible()


@pytest.mark.parametrize("tests", [{"edges": "score>9"}, {"nodes": "age>99"}])
def test_a_filter_that_leaves_nothing(user, rows, tests, caplog):
    start_from(user, "n0")
    user.pick(user.window.controls.colours.choice, "Clustering")
    user.pick(user.window.controls.weights.by, "score")
    user.settle()
    keep(user, **tests)
    user.actions.lay_out.trigger()
    for question in ("split", "heatmap", "compare", "around"):
        user.click(user.tab(question))
        user.settle_unpainted()
        user.click(user.canvas)
        user.settle_unpainted()
    assert (drawn_edges(user), caplog.records) == (set(), [])
    user.actions.clear_filter.trigger()
    user.settle()
    assert drawn_edges(user) == pairs(rows)


def test_the_command_line_opens_the_window_filtered(user, scored, monkeypatch):
    source, rows = scored
    monkeypatch.setattr("motiflens_app.shell.launch.launch", user.open)
    arguments = [
        "--nodes",
        str(*source.nodes),
        "--keep-edges",
        "score>0.5",
        "--keep-nodes",
        "age<30",
    ]
    assert cli.run([str(source.edges), *arguments]) == 0
    young = {f"n{u}" for u in range(30)}
    assert drawn_edges(user) == pairs(row for row in rows if row[2] > 0.5 and set(row[:2]) <= young)
    assert not user.workspace.saving.is_unsaved
    user.open(replace(source, keep_edges=("nonesuch=1",)))
    assert "Opened without filters" in user.window.banner.text.text()
    assert drawn_edges(user) == pairs(rows)


def test_a_filter_outlasts_a_node_table_and_a_crash(new_user, scored):
    user, (source, _) = new_user(), scored
    user.open(GraphSource.file(source.edges))
    user.pick(user.window.controls.weights.by, "Number of rows")
    user.settle()
    keep(user, "kind=high", "degree>4")
    before = repr(shown(user))
    user.workspace.document.add_node_tables(source.nodes)
    user.settle_unpainted()
    assert (repr(shown(user)), shown(user).attribute_names) == (before, ("team", "age"))
    user.window.close_now(keep_unsaved=True)
    user = new_user()
    user.click(user.window.recovery.recover)
    user.settle_unpainted()
    assert repr(shown(user)) == before


def test_undo_goes_back_through_filters_peels_and_dragged_nodes(user, rows):
    document = user.workspace.document
    positions, at = (
        document.layout.drawing.positions,
        user.canvas.point_of(user.node("n0")).toPoint(),
    )
    user.drag(user.canvas, at, at + QPoint(30, 30))
    user.click(user.tab("split"))
    user.settle_unpainted()
    whole = user.cluster.members
    keep(user, nodes="age<36")
    part = user.cluster.members
    for action, members in (("undo", whole), ("redo", part), ("undo", whole)):
        getattr(user.actions, action).trigger()
        user.settle_unpainted()
        assert (user.question, user.cluster.members) == ("split", members)
    while user.actions.undo.isEnabled():
        user.actions.undo.trigger()
        user.settle()
    assert np.array_equal(document.layout.drawing.positions, positions)


def test_a_command_with_too_many_ids_says_so(user, rows, monkeypatch):
    monkeypatch.setattr("motiflens_app.project.command_copier._LONGEST", 300)
    start_from(user, "n0")
    user.workspace.selection.select(np.arange(55))
    user.press(user.actions.only_selection)
    user.settle()
    user.actions.cluster_command.trigger()
    assert "too long for a shell" in user.window.banner.text.text()
