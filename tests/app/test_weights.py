"""Weights in the window: choosing them, seeing them, and keeping them in projects."""

import re
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import motiflens
from motiflens.graph import view_of
from motiflens.graph.filters._weighting import Weighting
from motiflens.layout import run_layout
from motiflens.results import describe, levels_of
from motiflens.runtime import last
from motiflens_app.canvas.raster.image import RasterImage
from motiflens_app.canvas.viewport import Viewport


def weighted(rows, weight):
    sums = Counter()
    for row in rows:
        sums[frozenset(row[:2])] += weight(row)
    return nx.Graph((*pair, {"weight": value}) for pair, value in sums.items())


def entries(box):
    return [box.itemText(row) for row in range(box.count())]


def test_each_weighting_gives_its_cut_and_its_command(user, scored, replay):
    (source, rows), panel = scored, user.window.controls.weights
    assert not panel.isVisible()
    user.open(source)
    assert entries(panel.by) == ["Nothing", "score", "change", "Number of rows"]
    heatmap = user.features["heatmap"].panel.options.choices
    assert entries(heatmap["weight"]) == ["None", "score", "change"]
    assert entries(heatmap["time"]) == ["None", "score", "day", "change"]
    user.workspace.query.set_motif("edge")
    user.click_node("n0")

    def check(weight):
        user.settle_unpainted()
        graph, cluster = weighted(rows, weight), user.cluster
        assert cluster.cut == pytest.approx(nx.cut_size(graph, cluster.members, weight="weight"))
        assert cluster.volume == pytest.approx(nx.volume(graph, cluster.members, weight="weight"))
        user.actions.cluster_command.trigger()
        (found,) = replay()
        assert (found["members"], found["cut"]) == (cluster.members, cluster.cut)

    user.pick(panel.by, "Number of rows")
    check(lambda row: 1)
    user.pick(panel.by, "score")
    check(lambda row: row[2])
    assert "weighted edge conductance" in user.window.result.headline.text()
    user.pick(panel.by, "change")
    check(lambda row: row[2])
    user.pick(panel.by, "change")
    user.settle()
    assert re.search(r"line \d+: .* is negative", user.window.banner.text.text())
    assert (user.window.view_bar.text.text(), panel.note.isVisible()) == (
        "Weighted by score.",
        True,
    )
    user.pick(panel.transform, "Absolute value")
    check(lambda row: abs(row[5]))
    assert user.actions.undo.text() == "&Undo Weights"
    user.actions.undo.trigger()
    check(lambda row: row[2])
    assert (panel.by.currentText(), panel.transform.currentIndex()) == ("score", 0)


def test_clearing_a_filter_that_the_weights_need_turns_them_off(user, scored):
    user.open(scored[0])
    user.type_in(user.add_filter("Edges by change").fields[0], "1")
    user.workspace.filters.weigh(Weighting("change"))
    user.settle()
    assert "Weighted by change" in user.window.view_bar.text.text()
    user.click(user.window.view_bar.clear)
    user.settle()
    assert not user.window.view_bar.isVisible()
    assert re.match("Turned the weights off too. .* is negative", user.window.banner.text.text())


def test_a_plain_strength_is_used_at_once_but_not_in_a_project(user, scored, tmp_path):
    path, workspace = scored[0].edges, user.workspace
    path.write_text(path.read_text().replace("score", "combined_score", 1))
    user.open(path)
    assert user.window.view_bar.text.text() == "Weighted by combined_score."
    assert not workspace.saving.is_unsaved
    weighted = motiflens.filter_graph(motiflens.read(path), weight="combined_score")
    levels = [level.numbers for level in levels_of(motiflens.map_graph(weighted))]
    expected = last(run_layout(view_of(weighted), 0, levels)).positions
    assert np.array_equal(workspace.document.layout.drawing.positions, expected)
    user.click(user.window.view_bar.clear)
    user.settle()
    workspace.saving.save(tmp_path / "plain.motiflens")
    user.settle()
    user.open(tmp_path / "plain.motiflens")
    assert workspace.document.view.weighting is None


def test_edges_are_drawn_by_weight_and_show_their_columns(user, scored, tmp_path):
    (source, rows), edge = scored, user.workspace.pointed_edge
    user.open(source)
    user.pick(user.window.controls.weights.by, "score")
    user.settle()
    ids = user.workspace.document.view.nodes.ids
    for u, v, *_ in rows:
        ends = [user.canvas.point_of(user.node(end)) for end in (u, v)]
        user.move(user.canvas, (ends[0] + ends[1]) / 2)
        own = [row for row in rows if row[:2] == (u, v)]
        if edge.ends and {ids[end] for end in edge.ends} == {u, v} and len(own) == 2:
            break
    user.until(lambda: edge.rows)
    user.canvas.grab()
    card = dict(edge.rows)
    assert (card["rows"], card["day"]) == ("2", f"{own[0][4]}, {own[1][4]}")
    assert float(card["weighs"]) == pytest.approx(own[0][2] + own[1][2])
    assert set(card["kind"].split(", ")) == {row[3] for row in own}

    scene, graph = user.canvas.frame.request.drawing.scene, weighted(rows, lambda row: row[2])
    weights = [graph.edges[tuple(ids.gather(pair))]["weight"] for pair in scene.edges]
    assert (np.diff(scene.strengths[np.argsort(weights)]) > -1e-6).all()
    user.export_figure(tmp_path / "view.svg")
    widths = re.findall(
        r'fill="none" stroke-width="([\d.]+)">', (tmp_path / "view.svg").read_text()
    )
    assert max(map(float, widths)) > 4 * min(map(float, widths))


@pytest.mark.parametrize("ratio", [1, 2, 3])
def test_a_heavy_line_is_broader(ratio):
    def breadth(width):
        raster = RasterImage(Viewport(40, 40), ratio)
        ink, ends = raster.new_ink(), np.float32([[5, 20], [35, 20]])
        raster.ink(ink, ends, np.array([[0, 1]]), 10**6, widths=np.float32([width]))
        return np.count_nonzero(ink.reshape(40 * ratio, -1)[:, 20 * ratio]) / ratio

    assert breadth(4) - breadth(1) == pytest.approx(3, abs=1)


def test_a_version_2_project_opens_with_its_views(user, replay):
    workspace, window = user.workspace, user.window
    user.open(Path(__file__).with_name("version-2.motiflens"))
    assert window.view_bar.text.text() == (
        "Filtered edges: day ≥ 2024-02-01; nodes: team is not E. "
        "Weighted by the logarithm of score."
    )
    assert not workspace.saving.is_unsaved
    assert [describe(one.cluster).view for one in workspace.kept.items] == [
        "",
        "edges: kind is high; weighted by the number of rows",
        workspace.document.view.description,
    ]
    assert workspace.current.hidden_seeds == (user.node("n50"),)
    for item in workspace.kept.items:
        workspace.kept.make_current(item)
        user.actions.cluster_command.trigger()
        (found,) = replay()
        assert ({*found["members"]}, found["cut"]) == ({*item.cluster.members}, item.cluster.cut)


def test_a_project_restores_the_heatmaps_intervals_box(user, tmp_path):
    box = user.features["heatmap"].panel.options.inequality
    first, user.heatmap.inequality = box.currentData(), box.itemData(1 - box.currentIndex())
    user.workspace.saving.save(tmp_path / "a.motiflens")
    user.settle()
    user.open(tmp_path / "a.motiflens")
    assert box.currentData() == user.heatmap.inequality != first
