"""Filtering in the window. What is left is checked against networkx and the library."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

import motiflens
from motiflens.graph._conditions import parse_filters
from motiflens.graph._counting import count_view
from motiflens.graph._graph import view_of
from motiflens.graph._profile import Histogram
from motiflens.graph._weighting import Weighting
from motiflens.hyperball._balls import ball_table
from motiflens.io._read import project_of
from motiflens.io.project._file import ProjectFile, write_project
from motiflens.results._cluster import sweep_of
from motiflens.runtime._streams import finish, last
from motiflens_app import cli
from motiflens_app.document.range_scale import HIGH, LOW, RangeScale
from motiflens_app.document.source import Source

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def rows(user, scored):
    user.open(scored[0])
    return scored[1]


def keep(user, edges=(), nodes=()):
    document = user.workspace.document
    document.show_view(document.view.filtered(parse_filters(document.view.dataset, edges, nodes)))
    user.settle_unpainted()


def shown(user):
    return motiflens.Graph(user.workspace.document.view)


def pairs(rows):
    return {frozenset(row[:2]) for row in rows}


def drawn_edges(user):
    scene, ids = user.canvas.frame.request.drawing.scene, user.workspace.document.view.nodes.ids
    return {frozenset(ids.gather(scene.nodes[edge])) for edge in scene.edges}


def start_from(user, node):
    user.click_node(node)
    user.settle_unpainted()
    user.workspace.focus.want(False)


def test_counts_follow_a_handle_and_the_question_is_asked_on_letting_go(user, rows):
    start_from(user, "n0")
    before, document, window = user.cluster, user.workspace.document, user.window
    positions, editor = document.drawing.positions, user.add_filter("Edges by score")
    slider = editor.slider
    user.qtbot.mousePress(slider, LEFT, pos=slider.point_of(0).toPoint())
    for place in (12, 30):
        user.move(slider, slider.point_of(place), LEFT)
        user.settle()
        low = editor.fields[0].text()
        left = pairs(row for row in rows if row[2] >= float(low))
        assert window.filters.counts.text() == f"60 nodes\n{len(left)} of {len(pairs(rows))} edges"
        assert user.cluster is before
        assert len(low) <= len("0.123")
    user.qtbot.mouseRelease(slider, LEFT, pos=slider.point_of(30).toPoint())
    user.settle()

    expected = motiflens.cluster(motiflens.from_edges(map(sorted, left)), "n0")
    assert (set(user.cluster.members), user.cluster.cut) == (set(expected.members), expected.cut)
    assert drawn_edges(user) == left
    assert document.drawing.positions is positions
    assert f"score ≥ {low}" in window.view_bar.text.text()
    assert f"score ≥ {low}" in window.result.summary.text()
    triangles = sum(nx.triangles(nx.Graph(map(tuple, left))).values()) // 3
    assert (
        f"{len(left)} of {len(pairs(rows))} edges · {triangles} tri" in window.status.summary.text()
    )
    assert "*" in window.windowTitle()

    filtered = user.cluster
    assert user.actions.undo.text() == "&Undo Filter"
    user.actions.undo.trigger()
    user.settle()
    assert (user.cluster.members, drawn_edges(user)) == (before.members, pairs(rows))
    assert (window.view_bar.isVisible(), slider.places[0], editor.fields[0].text()) == (
        False,
        0,
        "",
    )
    assert "*" not in window.windowTitle()
    user.actions.redo.trigger()
    user.settle()
    assert (user.cluster.members, drawn_edges(user)) == (filtered.members, left)
    user.click(window.view_bar.clear)
    user.settle()
    assert drawn_edges(user) == pairs(rows)


def test_a_window_of_time_is_typed_moved_and_stepped(user, rows):
    editor = user.add_filter("Edges by day")

    def check():
        user.settle()
        first, last = (field.text() for field in editor.fields)
        assert drawn_edges(user) == pairs(row for row in rows if first <= row[4] <= last)
        return first, last

    user.type_in(editor.fields[0], "2024-02-01")
    user.type_in(editor.fields[1], "2024-03-31")
    assert check() == ("2024-02-01", "2024-03-31")
    middle = editor.slider.point_of(sum(editor.slider.places) / 2).toPoint()
    user.drag(editor.slider, middle, middle + QPoint(40, 0))
    first, last = check()
    assert first > "2024-03-01"
    assert abs((np.datetime64(last) - np.datetime64(first)).astype(int) - 59) <= 1
    editor.slider.clearFocus()
    editor.slider.setFocus(Qt.FocusReason.TabFocusReason)
    user.qtbot.keyClick(editor.slider, Qt.Key.Key_Tab)
    user.qtbot.keyClick(editor.slider, Qt.Key.Key_Left)
    stepped = check()
    assert stepped[0] == first
    assert stepped[1] < last
    user.type_in(editor.fields[0], "soon")
    assert check() == stepped
    assert "is no time" in user.window.banner.text.text()


@pytest.mark.parametrize(
    ("bounds", "kind", "texts"),
    [
        (np.arange(1.0, 6), {"is_whole": True}, ["1", "3", "2", "4"]),
        (np.linspace(-1, 1, 5), {}, ["-1", "0", "0", "1"]),
        (np.linspace(0, 4e-7, 5), {}, ["0", "2e-07", "2e-07", "4e-07"]),
        (
            np.linspace(0, 40 * 86_400e6, 5),
            {"is_time": True},
            ["1970-01-01", "1970-01-21", "1970-01-20", "1970-02-09"],
        ),
    ],
)
def test_a_handle_stands_where_its_bound_cuts_the_bars(bounds, kind, texts):
    plain = Histogram(bounds, np.ones(4, np.int64), False, False, False, 0)
    scale = RangeScale("x", plain._replace(**kind))
    assert [scale.text_at(*at) for at in ((LOW, 0), (LOW, 2), (HIGH, 2), (HIGH, 4))] == texts
    for side in (LOW, HIGH):
        assert scale.place_of(side, scale.condition_at(side, 2)) == pytest.approx(2)
        assert scale.condition_at(side, 4 * side) is None


@pytest.mark.parametrize("nodes", [(), "degree>5", ("team!=B", "degree<9", "id!=n1"), "core>3"])
@pytest.mark.parametrize("weighting", [None, Weighting(), Weighting("change", "abs")])
def test_a_forecast_counts_what_the_view_will_have(scored, nodes, weighting):
    with scored[0].edges.open("a") as file:
        file.write("\nn3,n3,1,high,2024-05-05,1\nn1,n0,1,high,2024-05-05,1")
    view = view_of(motiflens.read(scored[0].edges, nodes=scored[0].nodes)).weighted(weighting)
    view = view.filtered(parse_filters(view.dataset, ["score>0.3", "day<=2024-06-01"], nodes))
    assert finish(count_view(view)) == (view.present_count, view.edge_count)


def test_values_degrees_cores_and_components(user, rows):
    values = user.add_filter("Edges by kind")
    user.tick(values, "high")
    user.settle()
    assert drawn_edges(user) == pairs(row for row in rows if row[3] == "high")
    user.pick(values.mode, "Leave out the ticked values")
    user.settle()
    rest = nx.Graph(row[:2] for row in rows if row[3] != "high")
    assert drawn_edges(user) == pairs(rest.edges)

    user.click(user.window.filters.hide_isolated)
    user.settle()
    assert set(shown(user).ids()) == set(rest)
    user.type_in(user.add_filter("Core number").fields[0], "2")
    user.settle()
    assert set(shown(user).ids()) == set(core := nx.k_core(rest, 2))
    user.add_filter("Largest Component")
    assert set(shown(user).ids()) == max(nx.connected_components(core), key=len)
    for card in list(user.window.filters.cards.values()):
        user.click(card.remove)
    user.settle()
    assert (drawn_edges(user), user.window.filters.cards) == (pairs(rows), {})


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
        document.drawing.positions[document.view.listing],
        motiflens.lay_out(shown(user), random_seed=1),
    )
    assert not bar.lay_out.isVisible()
    user.click(bar.clear)
    user.settle()
    assert len(np.unique(document.drawing.positions, axis=0)) == 60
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
    assert {one.weight for _, one in user.seeds.found} == {"score"}
    user.actions.found_command.trigger()
    found = [line["members"] for line in replay() if "members" in line]
    assert all(one.members in found for _, one in user.seeds.found)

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
    assert [window.kept.list.topLevelItem(at).text(2) for at in (0, 1)] == [
        "whole graph",
        "score > 0.1",
    ]
    keep(user, nodes="team!=A")
    row = window.kept.list.visualItemRect(window.kept.list.topLevelItem(1))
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
    user.open(Source.file(source.edges))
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
    positions, at = document.drawing.positions, user.canvas.point_of(user.node("n0")).toPoint()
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
    assert np.array_equal(document.drawing.positions, positions)


def test_a_command_with_too_many_ids_says_so(user, rows, monkeypatch):
    monkeypatch.setattr("motiflens_app.project.command_copier._LONGEST", 300)
    start_from(user, "n0")
    user.workspace.selection.select(np.arange(55))
    user.press(user.actions.only_selection)
    user.settle()
    user.actions.cluster_command.trigger()
    assert "too long for a shell" in user.window.banner.text.text()


def test_correlations_are_filtered_by_their_absolute_value(user, write, tmp_path):
    values = np.corrcoef(np.random.default_rng(1).normal(size=(20, 6))).round(3)
    names = [f"G{at:02}" for at in range(20)]
    lines = (",".join(map(str, [name, *row])) for name, row in zip(names, values, strict=True))
    user.open(write("\n".join([",".join(["", *names]), *lines])))
    field = user.add_filter("Edges by abs(weight)").fields[0]
    field.selectAll()
    user.qtbot.keyClicks(field, "0.7")
    user.qtbot.keyClick(field, Qt.Key.Key_Return)
    user.settle()
    view = user.workspace.document.view
    assert (
        view.edge_count
        == (np.abs(np.triu(values, 1)) >= 0.7).sum()
        > (np.triu(values, 1) >= 0.7).sum()
    )
    write_project(ProjectFile(view), tmp_path / "p.motiflens")
    saved = project_of(last(motiflens.stream_read(tmp_path / "p.motiflens"))).view
    assert (saved.filters, saved.edge_count) == (view.filters, view.edge_count)
