"""The filters' cards: handles, typed bounds and ticked values."""

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

import motiflens
from filtering import drawn_edges, pairs, shown, start_from
from motiflens.graph._graph import view_of
from motiflens.graph.filters._conditions import parse_filters
from motiflens.graph.filters._weighting import Weighting
from motiflens.graph.views._counting import count_view
from motiflens.graph.views._profile import Histogram
from motiflens.io.project._file import ProjectFile, write_project
from motiflens.io.reading._read import project_of
from motiflens.runtime._streams import finish, last
from motiflens_app.document.filters.range_scale import HIGH, LOW, RangeScale

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def rows(user, scored):
    user.open(scored[0])
    return scored[1]


def test_counts_follow_a_handle_and_the_question_is_asked_on_letting_go(user, rows):
    start_from(user, "n0")
    before, document, window = user.cluster, user.workspace.document, user.window
    positions, editor = document.layout.drawing.positions, user.add_filter("Edges by score")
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
    assert document.layout.drawing.positions is positions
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
