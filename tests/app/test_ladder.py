"""The ladder, the rounds of TGLC+, and sorting seeds into modules."""

import json
import zipfile
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPolygonF
from PySide6.QtWidgets import QApplication

import motiflens
from motiflens_app.canvas.overlay.clusters import Overlay
from motiflens_app.canvas.overlay.outlines import Outline, hull, paint_tags
from motiflens_app.features.around.conductance_axis import ConductanceAxis


def outlines(user):
    canvas = user.canvas
    hulls = Overlay(
        user.window.marks.over(canvas.frame), canvas.frame.request, canvas.viewport
    ).hulls
    return [(one, QPolygonF([QPointF(*at) for at in corners.tolist()])) for one, corners in hulls]


def encloses(polygon, points):
    return all(polygon.containsPoint(point, Qt.FillRule.OddEvenFill) for point in points)


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.keys("Ctrl+V")
    user.settle()


def test_keys_step_along_the_ladder(user):
    user.click_node("Cosette")
    user.settle()
    first, ladder = user.cluster, user.window.result.ladder
    sizes = sorted(map(len, [first, *first.alternatives]))
    assert len(sizes) >= 3
    assert [button.text() for button in ladder.rungs if button.isVisible()] == [*map(str, sizes)]
    assert ladder.reason.text() == first.reason
    seen = []
    for key in "]]]][[[[":
        user.keys(key)
        seen.append(user.cluster.size)
    assert sorted(set(seen)) == sizes
    assert (seen[3], seen[-1]) == (sizes[-1], sizes[0])
    assert not user.actions.tighter.isEnabled()
    user.press(user.actions.wider)
    assert user.cluster.members == first.at(sizes[1]).members


def test_the_rungs_are_drawn_as_nested_outlines(user):
    user.click_node("Cosette")
    user.settle()
    drawn = outlines(user)
    assert [len(one.nodes) for one, _ in drawn] == sorted(user.workspace.current.rungs)[::-1]
    assert [len(one.nodes) for one, _ in drawn if one.is_current] == [user.cluster.size]
    for one, polygon in drawn:
        assert encloses(polygon, map(user.canvas.point_of, one.nodes))
    assert all(encloses(outer, inner.toList()) for (_, outer), (_, inner) in pairwise(drawn))
    before = user.canvas.grab().toImage()
    user.menu("View", "Outlines")
    user.settle()
    assert outlines(user) == []
    assert user.canvas.grab().toImage() != before


@pytest.mark.parametrize("lowest", [0.0, 1e-7, 0.03, 0.14, 0.9])
def test_the_conductance_axis_has_true_ticks_and_room_for_every_point(lowest):
    curve = np.array([1, np.nan, 0.95, lowest])
    axis = ConductanceAxis.fitting(curve)
    (bottom, top), heights = axis.limits, axis.heights(curve)
    assert bottom < heights[3] < heights[2] < heights[0] < top
    assert 2 <= len(axis.ticks()) <= 8
    for height, text in axis.ticks():
        assert axis.heights(np.array([float(text)]))[0] == pytest.approx(height)


def test_deep_dips_are_told_apart():
    axis = ConductanceAxis.fitting(curve := np.array([0.03, 0.14]))
    assert np.ptp(axis.heights(curve)) > np.ptp(axis.limits) / 3


def test_tglc_is_one_click_away_and_lists_its_rounds(user):
    panel = user.panel("around")
    assert not panel.advanced.isChecked()
    assert not panel.rounds.isVisible()
    user.click(panel.walks, QPoint(8, 8))
    user.settle()
    rows = [
        panel.rounds.list.topLevelItem(at) for at in range(panel.rounds.list.topLevelItemCount())
    ]
    assert (user.cluster.method, panel.standard.isChecked()) == ("tglc", False)
    assert len(rows) >= 3
    assert rows[-1].text(1) == str(user.cluster.size)
    assert panel.rounds.verdict.text().startswith("Steady")
    assert np.isnan(user.page("around").earlier.getData()[1]).sum() >= len(rows) - 2
    user.click(panel.standard, QPoint(8, 8))
    user.settle()
    assert not panel.rounds.isVisible()


def test_a_pasted_list_is_sorted_into_modules_and_saved(user, scored, tmp_path, replay):
    user.open(scored[0])
    missing = [f"gene{number}" for number in range(20)]
    paste(user, "\n".join(["N1", "n2", "n25", "26", "n50", "A", *missing]))
    panel, kept = user.window.result.seed_list, user.workspace.kept
    assert all(f'"{name}"' in panel.left_out.toPlainText() for name in [*missing, "A"])
    assert panel.notes.text() == 'Matched 1 name by the attribute "age".'
    user.click(panel.sort)
    user.settle()
    groups = [{f"n{u}" for u in range(first, first + 12)} for first in (0, 24, 48)]
    assert [set(item.cluster.members) for item in kept.items] == groups
    assert kept.current_entry is kept.items[0]
    assert [one.colour for one, _ in outlines(user)] == [item.colour for item in kept.items]
    assert len({item.colour for item in kept.items}) == 3
    assert len(user.window.marks.seeds) == 5
    user.press(user.actions.cluster_command)
    assert replay()[0]["members"] == user.cluster.members

    user.press(user.actions.focus)
    user.until(lambda: user.workspace.focus.closeup)
    assert len(user.workspace.focus.closeup.members) == 36
    user.keys("Ctrl+S")
    user.answer_file_dialog(path := tmp_path / "modules.motiflens")
    user.until(lambda: not user.workspace.saving.is_unsaved)
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.read("project.json"))["saved_with"] == motiflens.__version__
    reason = user.cluster.reason
    user.open(path)
    assert (len(kept.modules), user.cluster.reason) == (3, reason)


def test_a_selection_is_sorted_into_modules_once_and_can_be_undone(user):
    kept, nodes = user.workspace.kept, list(map(user.node, ["Fantine", "Dahlia", "Joly"]))
    for _ in range(2):
        user.workspace.selection.select(np.array(nodes))
        user.press(user.actions.sort_seeds)
        user.settle()
        assert [set(item.cluster.seeds) for item in kept.items] == [{"Fantine", "Dahlia"}, {"Joly"}]
    user.keys("Ctrl+Z")
    assert kept.items == ()


def test_the_heatmap_leaves_tiny_components_unshaded(user, write):
    source = nx.disjoint_union_all(
        [nx.path_graph(2), nx.complete_graph(4), nx.ring_of_cliques(12, 5)]
    )
    user.open(write("source,target\n" + "".join(f"{u},{v}\n" for u, v in source.edges)))
    user.click(user.tab("heatmap"))
    user.settle()
    colouring = user.workspace.appearance.colouring
    assert [(it.text, it.count) for it in colouring.entries] == [("in a tiny component", 6)]
    assert not colouring.raised[[user.node(str(u)) for u in range(6)]].any()


def test_a_tag_keeps_to_the_part_of_its_outline_that_is_in_view(user):
    canvas = user.window.canvases.overview
    viewport = canvas.frame.request.viewport
    points = np.array([[200, -60], [120, 150], [280, 150]], np.float32)
    outline = Outline(np.arange(3), "#000000", True, tag="1,234")
    image = QImage(canvas.size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        [box] = paint_tags(painter, [(outline, hull(points, np.ones(3), 0))], viewport)
    assert QRectF(canvas.rect()).contains(box)
