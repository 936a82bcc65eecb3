"""The window and the command line on a graph that is too large to draw."""

import json
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt

from motiflens.graph.filters._conditions import Condition, Filters
from motiflens.io import cache_usage
from motiflens.motifs._triangle import TRIANGLE
from motiflens_app import cli
from motiflens_app.project.recovery import recovery_folder

RING = "".join(f"{u} {v}\n" for u, v in nx.ring_of_cliques(400, 6).edges)


@pytest.fixture
def cache(cache, monkeypatch):
    """With blocks of a few thousand rows. The library's tests try the tiny ones."""
    monkeypatch.setattr("motiflens.io._limits.BLOCK", 2048)
    monkeypatch.setattr("motiflens.io.source._source._CHUNK", 20_000)
    return cache


@pytest.fixture
def large(user, cache, write):
    user.open(write(RING, "ring.txt"))
    return user


def test_it_is_explored_through_search_and_focus(large):
    workspace, window = large.workspace, large.window
    assert workspace.document.layout.drawing is None
    assert "Search for a node" in window.banner.text.text()
    large.type_in(large.panel("around").search.field, "1204")
    large.until(lambda: window.canvases.closeup.frame and large.cluster.final)
    large.settle()
    assert set(map(int, large.cluster.members)) == set(range(1200, 1206))
    assert large.canvas is window.canvases.closeup
    assert not window.canvases.back.isVisible()
    large.click_node("1206")
    large.settle()
    assert set(map(int, large.cluster.members)) == set(range(1206, 1212))
    volumes = TRIANGLE.index(workspace.document.view).rows.volumes
    assert np.count_nonzero(volumes) < len(volumes) / 2


def test_a_cluster_too_large_to_overlay_still_gets_focus(large, monkeypatch):
    monkeypatch.setattr("motiflens_app.canvas.widgets.stack.MOST_OVERLAID", 0)
    large.type_in(large.panel("around").search.field, "1204")
    large.until(lambda: large.cluster)
    assert large.workspace.focus.wanted


def test_it_is_drawn_when_asked(large):
    large.actions.lay_out.trigger()
    large.settle()
    assert len(large.workspace.document.layout.drawing.positions) == 2400


def test_work_that_would_not_fit_is_declined_in_words(large, monkeypatch):
    monkeypatch.setattr("motiflens.runtime._memory._TRIFLE", 10_000)
    monkeypatch.setenv("MOTIFLENS_MEMORY", "0")
    actions = large.actions
    for action, problem in (
        (actions.questions[1], lambda: large.window.result.headline.text()),
        (actions.questions[2], lambda: str(large.heatmap.problem)),
        (actions.questions[3], lambda: large.comparison.problem),
    ):
        action.trigger()
        large.settle()
        assert "would need about" in problem()


def test_the_window_clears_the_cache(large, cache):
    assert len(list(cache.iterdir())) == 1
    large.actions.clear_cache.trigger()
    large.settle()
    assert cache_usage().graphs == 0
    assert large.window.status.currentMessage().startswith("Cleared")


def test_what_cannot_be_cleared_yet_is_named(large, monkeypatch, capsys):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(
        "motiflens.graph.cache._cache_folders.shutil", SimpleNamespace(rmtree=refuse)
    )
    large.actions.clear_cache.trigger()
    large.settle()
    assert "is in use by an open graph" in large.window.status.currentMessage()
    assert cli.run(["cache", "--json"]) == 0
    said = json.loads(capsys.readouterr().out)
    assert said["bytes"] == said["held"] > 0


def test_the_command_line_shows_and_clears_the_cache(cache, write, capsys):
    assert cli.run(["info", str(write(RING))]) == 0
    for arguments, graphs in ((["cache"], 1), (["cache", "--clear"], 0)):
        capsys.readouterr()
        assert cli.run([*arguments, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["graphs"] == graphs


def test_weights_are_offered_and_a_drag_only_estimates(user, cache, write):
    edges = list(nx.ring_of_cliques(400, 6).edges)
    lines = (f"{u},{v},{1 + at % 10}\n" for at, (u, v) in enumerate(edges))
    user.open(write("source,target,weight\n" + "".join(lines), "ring.csv"))
    document, left = user.workspace.document, Qt.MouseButton.LeftButton
    assert document.view.weighting is None
    user.click(user.window.controls.weights.offer)
    user.settle()
    user.workspace.query.run([user.node("1204")])
    slider = user.add_filter("Edges by weight").slider
    user.qtbot.mousePress(slider, left, pos=slider.point_of(0).toPoint())
    user.move(slider, slider.point_of(5), left)
    assert user.window.filters.counts.text() == "About 3,200 rows in range"
    assert not document.wanted_view.filters
    user.qtbot.mouseRelease(slider, left, pos=slider.point_of(5).toPoint())
    user.settle()
    assert (document.view.edge_count, user.cluster.weight) == (3200, "weight")
    kept = {frozenset(edge) for at, edge in enumerate(edges) if at % 10 >= 5}
    scene, ids = user.canvas.frame.request.drawing.scene, document.view.nodes.ids
    assert {frozenset(map(int, ids.gather(scene.nodes[it]))) for it in scene.edges} <= kept


def test_a_filter_alone_starts_no_copy_of_a_large_graph(large):
    document = large.workspace.document
    document.show_view(document.view.filtered(Filters(nodes=(Condition("degree", ">", ("1",)),))))
    large.settle()
    assert large.workspace.saving.is_unsaved
    assert not list(recovery_folder().glob("*/*"))
    large.workspace.query.run([large.node("1204")])
    large.settle()
    large.press(large.actions.keep)
    large.settle()
    assert list(recovery_folder().glob("*/*"))
