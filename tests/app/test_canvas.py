from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication

import motiflens
from motiflens.graph import view_of
from motiflens_app.canvas.raster.image import RasterImage, draw_whole
from motiflens_app.canvas.viewport import Viewport
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import colour_by_column


def colour_of(user, node_id):
    at = user.canvas.point_of(user.node(node_id)) * user.canvas.devicePixelRatioF()
    return user.canvas.grab().toImage().pixelColor(at.toPoint()).name()


def test_members_are_drawn_in_the_clusters_colour(user):
    user.press(user.actions.labels)
    assert colour_of(user, "Marius") == theme.CURRENT_COLOUR
    assert colour_of(user, "Fantine") not in (theme.CURRENT_COLOUR, theme.LIGHT.canvas)


def test_pan_zoom_and_fit(user):
    canvas, node, cluster = user.canvas, user.node("Fantine"), user.cluster
    home = canvas.point_of(node)
    user.drag(canvas, QPoint(5, 50), QPoint(45, 20))
    moved = canvas.point_of(node)
    assert (moved - home - QPointF(40, -30)).manhattanLength() < 0.1
    assert user.cluster is cluster

    scale, none = canvas.viewport.scale, Qt.KeyboardModifier.NoModifier
    turn = QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(canvas, QWheelEvent(moved, moved, *turn, False))
    assert canvas.viewport.scale > 1.5 * scale
    assert (canvas.point_of(node) - moved).manhattanLength() < 0.1
    user.settle()
    assert canvas.frame.request.viewport == canvas.viewport
    user.press(user.actions.fit)
    assert canvas.point_of(node) == home


def test_labels_do_not_collide_and_can_be_turned_off(user):
    assert len(user.canvas.still.label_boxes) > 25
    for one, other in combinations(user.canvas.still.label_boxes, 2):
        assert not one.adjusted(0.01, 0.01, -0.01, -0.01).intersects(other)
    user.press(user.actions.labels)
    user.settle()
    assert user.canvas.still.label_boxes == []


def test_hovering_shows_details_and_marks_the_row(user):
    user.open_sample("US flight routes")
    node, before = user.node("HNL"), user.canvas.grab().toImage()
    user.move(user.canvas, user.canvas.point_of(node))
    assert user.window.result.table.rows.hovered == node
    assert user.canvas.grab().toImage() != before
    title, rows = user.window.marks.card(node)
    assert title == "Honolulu International"
    assert {("id", "HNL"), ("state", "HI"), ("cluster", "seed")} <= set(rows)


def test_colouring_by_an_attribute_matches_its_legend(user):
    user.open_sample("Karate club")
    user.press(user.actions.clear)
    user.press(user.actions.labels)
    user.settle()
    legend = user.window.controls.colours.legend
    assert [(entry.text, entry.count) for entry in legend.colouring.entries] == [
        ("Mr. Hi", 17),
        ("Officer", 17),
    ]
    assert [colour_of(user, "1"), colour_of(user, "34")] == [
        e.colour for e in legend.colouring.entries
    ]
    user.pick(user.window.controls.colours.choice, "Degree")
    user.settle()
    assert (legend.colouring.scale.low, legend.colouring.scale.high) == ("1", "17")
    assert colour_of(user, "34") == legend.colouring.scale.colours[-1]


def test_legends_account_for_every_node():
    def colouring(values):
        graph = nx.path_graph(len(values))
        nx.set_node_attributes(graph, {u: it for u, it in enumerate(values) if it}, "value")
        view = view_of(motiflens.from_networkx(graph))
        return colour_by_column(view, view.nodes.column("value"), None, None)

    many = colouring([f"v{n % 25}" for n in range(100)] + [None])
    assert [(e.text, e.count) for e in many.entries[-2:]] == [("15 others", 60), ("no value", 1)]
    numbers = colouring(["0.5", "NA", "-2", None, "inf", "3"])
    assert (numbers.scale.low, numbers.scale.high, numbers.entries[0].count) == ("-2", "3", 3)


def test_focus_shows_the_cluster_its_rim_and_a_wider_rung(user):
    user.press(user.actions.focus)
    user.until(lambda: user.window.canvases.closeup.frame)
    source, members = nx.les_miserables_graph(), set(user.cluster.members)
    shown = user.workspace.document.opened.nodes.ids.gather(
        user.canvas.frame.request.drawing.scene.nodes
    )
    wider = set(max(user.cluster.alternatives, key=len).members)
    assert set(shown) == members | wider | nx.node_boundary(source, members)
    user.click_node("Javert")
    user.settle()
    assert user.cluster.seeds == ["Javert"]
    assert set(user.workspace.focus.closeup.members) == set(user.workspace.current.members)
    user.click(user.window.canvases.back)
    assert user.canvas is user.window.canvases.overview
    assert not user.actions.focus.isChecked()


def test_a_large_graph_can_be_clicked_while_it_settles_and_gets_focus(user, write):
    from motiflens_app.document.graph_source import GraphSource

    edges = nx.connected_caveman_graph(6000, 8).edges
    user.workspace.document.open(GraphSource.file(write("".join(f"{u} {v}\n" for u, v in edges))))
    frame = user.canvas.frame
    user.until(lambda: user.canvas.frame not in (frame, None) and not user.workspace.current.seeds)
    assert user.workspace.document.layout.job.running
    user.click_node("100")
    user.until(lambda: user.window.canvases.closeup.frame)
    assert user.canvas is user.window.canvases.closeup
    assert len({int(member) // 8 for member in user.cluster.members}) == 1


def test_the_dark_theme_reaches_the_canvas(user):
    user.menu("View", "Theme", "Dark")
    user.until(lambda: user.canvas.grab().toImage().pixelColor(1, 1).name() == theme.DARK.canvas)
    user.settle()
    assert "#" + bytes(user.canvas.frame.request.background).hex() == theme.DARK.canvas


@pytest.mark.parametrize("ratio", [1.0, 2.0])
def test_lines_are_clipped_and_inked_by_length(ratio):
    raster = RasterImage(Viewport(50, 40), ratio)
    for ends, length in [
        ([(10, 10), (40, 30)], np.hypot(30, 20)),
        ([(20, -1e6), (20, 1e6)], 40),
        ([(-1e5, -1e5), (1e5, 1e5)], np.hypot(40, 40)),
        ([(-5, 90), (70, 45)], 0),
    ]:
        ink = raster.new_ink()
        raster.ink(ink, np.float32(ends), np.array([[0, 1]]), 10**6)
        assert ink.sum() / ratio == pytest.approx(length, abs=2)


@pytest.mark.parametrize("ratio", [0.5, 1.0, 2.0])
def test_a_raster_of_any_resolution_is_drawn_where_it_belongs(qapp, ratio):
    raster = RasterImage(Viewport(60, 40), ratio)
    raster.discs(np.float32([(50, 30)]), np.float32([4]), np.uint8([255, 0, 0]))
    (image := QImage(60, 40, QImage.Format.Format_RGB32)).fill("white")
    with QPainter(image) as painter:
        draw_whole(painter, raster.image())
    assert [image.pixelColor(*at).name() for at in ((50, 30), (25, 15))] == ["#ff0000", "#ffffff"]


@pytest.mark.parametrize("opacity", [0.03, 0.5, 1.0])
def test_paint_is_blended_over_what_is_there(opacity):
    raster, expected = RasterImage(Viewport(9, 9), 1.0), np.zeros(4)
    for colour in ([255, 255, 255], [200, 0, 90], [3, 250, 128]):
        raster.discs(np.float32([(4.5, 4.5)]), np.float32([3]), np.uint8(colour), opacity)
        expected += opacity * ([*colour, 255] - expected)
    image = raster.image()
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(9, 9, 4)
    assert pixels[4, 4] == pytest.approx(expected, abs=1.5)
    assert not pixels[0, 0].any()
