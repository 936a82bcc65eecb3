"""The lasso, dragging nodes, a node's menu, and the node table."""

import csv
import zipfile

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QApplication, QMessageBox

from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource

Held, Key = Qt.KeyboardModifier, Qt.Key


def points(user):
    count = user.workspace.document.opened.graph.node_count
    return [user.canvas.point_of(node) for node in range(count)]


def selected(user):
    return set(user.workspace.document.opened.nodes.ids_of(user.workspace.selection.selected))


def node_menu(user, node_id, title):
    user.right_click(user.canvas, user.canvas.point_of(user.node(node_id)).toPoint())
    user.menu(title)
    user.settle()


def test_the_lasso_selects_what_it_encloses(user):
    def near_and_inside(corners, point):
        outline, rule = QPolygonF(corners), Qt.FillRule.WindingFill
        around = [point + QPointF(x, y) for x in (-1.5, 1.5) for y in (-1.5, 1.5)]
        return [outline.containsPoint(one, rule) for one in around]

    hook = [QPoint(*xy) for xy in ((60, 20), (420, 30), (220, 170), (400, 390), (70, 380))]
    user.lasso(hook)
    chosen = set(user.workspace.selection.selected.tolist())
    tests = [near_and_inside(hook, point) for point in points(user)]
    assert {node for node, hits in enumerate(tests) if all(hits)} <= chosen
    assert chosen <= {node for node, hits in enumerate(tests) if any(hits)}
    assert 10 < len(chosen) < 60
    assert user.window.selection_bar.text.text() == f"{len(chosen)} selected "

    at = user.canvas.point_of(user.node("Myriel")).toPoint()
    box = [at + QPoint(x, y) for x, y in ((-9, -9), (9, -9), (9, 9), (-9, 9))]
    user.lasso(box, Held.ControlModifier | Held.ShiftModifier)
    assert set(user.workspace.selection.selected.tolist()) == chosen | {user.node("Myriel")}
    user.press(user.actions.lasso)
    user.lasso(box, Held.NoModifier)
    user.click_node("Fantine")
    user.keys("Ctrl+C")
    assert set(QApplication.clipboard().text().split()) == {"Myriel", "Fantine"}
    user.press(user.actions.use_selection)
    user.settle()
    assert (set(user.cluster.seeds), selected(user)) == ({"Myriel", "Fantine"}, set())


def test_a_dragged_node_moves_alone_and_can_be_undone_and_saved(user, tmp_path):
    before, cluster, node = points(user), user.cluster, user.node("Fantine")
    start = before[node].toPoint()
    user.drag(user.canvas, start, start + QPoint(90, 30))
    user.settle()
    shifts = np.array([(a - b).toTuple() for a, b in zip(points(user), before, strict=True)])
    assert shifts[node] == pytest.approx((90, 30), abs=0.01)
    assert not np.delete(shifts, node, axis=0).any()
    assert user.cluster is cluster
    assert user.canvas.node_at(QPointF(start + QPoint(90, 30))) == node

    user.keys("Ctrl+Z")
    user.settle()
    assert points(user) == before
    user.keys("Ctrl+Shift+Z")
    user.window.close()
    user.click(user.shown(QMessageBox).button(QMessageBox.StandardButton.Save))
    moved = user.workspace.document.layout.drawing.positions
    user.answer_file_dialog(tmp_path / "moved.motiflens")
    user.until(lambda: not user.window.isVisible())
    assert moved.tobytes() == zipfile.Path(tmp_path / "moved.motiflens", "layout.f32").read_bytes()


def test_a_selection_moves_together_also_in_focus(user):
    user.press(user.actions.focus)
    user.until(lambda: user.canvas is user.window.canvases.closeup and user.canvas.frame)
    user.settle()
    whole = user.workspace.document.layout.drawing
    for name in ("Joly", "Marius"):
        user.click_node(name, Held.ControlModifier)
    nodes = [user.node(name) for name in ("Joly", "Marius", "Gavroche")]
    before = list(map(user.canvas.point_of, nodes))
    user.drag(user.canvas, before[0].toPoint(), before[0].toPoint() + QPoint(0, 25))
    user.settle()
    shifts = [(user.canvas.point_of(a) - b).y() for a, b in zip(nodes, before, strict=True)]
    assert shifts == pytest.approx([25, 25, 0], abs=0.01)
    assert user.workspace.document.layout.drawing is whole
    assert user.workspace.saving.is_unsaved


def test_in_a_crowd_a_drag_from_a_node_pans(user):
    user.open_sample("Planted communities")
    user.workspace.current.replace_with(None)
    user.settle()
    drawing, start = user.workspace.document.layout.drawing, user.canvas.point_of(0)
    user.drag(user.canvas, start.toPoint(), start.toPoint() + QPoint(20, 0))
    assert user.canvas.point_of(0).x() == pytest.approx(start.x() + 20, abs=0.01)
    assert user.workspace.document.layout.drawing is drawing


def test_size_by_degree_can_be_turned_off(user):
    def width(name):
        image, at = user.canvas.grab().toImage(), user.canvas.point_of(user.node(name)).toPoint()
        row = [image.pixelColor(at + QPoint(x, 0)) for x in range(-14, 15)]
        return row.count(image.pixelColor(at))

    user.workspace.current.replace_with(None)
    user.settle()
    assert width("Valjean") > 1.8 * width("Napoleon")
    user.menu("View", "Size by Degree")
    user.settle()
    assert abs(width("Valjean") - width("Napoleon")) <= 1


def test_a_nodes_menu(user):
    graph = user.workspace.document.opened.graph
    node_menu(user, "Fantine", "Find Its Cluster")
    node_menu(user, "Myriel", "Add to the Seeds")
    assert set(user.cluster.seeds) == {"Fantine", "Myriel"}
    node_menu(user, "Fantine", "Remove from the Seeds")
    assert user.cluster.seeds == ["Myriel"]
    node_menu(user, "Joly", "Copy Its Id")
    assert QApplication.clipboard().text() == "Joly"
    node_menu(user, "Joly", "Select with Its Neighbours")
    assert selected(user) == {"Joly", *graph.neighbours("Joly")}
    node_menu(user, "Javert", "Show Its Ball")
    assert user.question == "heatmap"
    assert set(user.cluster.members) == {"Javert", *graph.neighbours("Javert")}
    node_menu(user, "Javert", "Peel Its Island")
    assert (user.cluster.method, user.split.request.around) == ("psmc", user.node("Javert"))
    node_menu(user, "Brujon", "Show in the Node Table")
    table = user.window.nodes.table
    assert table.isVisible()
    assert table.rows.text(table.currentIndex().row(), 0) == "Brujon"


def test_a_label_stays_text_in_the_menu(user, write):
    user.open(write("a,b\nR&D <b>,x\nx,y\ny,R&D <b>\n"))
    user.right_click(user.canvas, user.canvas.point_of(user.node("R&D <b>")).toPoint())
    menu = QApplication.activePopupWidget()
    assert menu.actions()[0].text() == "R&&D <b>"
    user.open_sample("Karate club")
    assert QApplication.activePopupWidget() is None


def test_the_canvas_works_by_keyboard(user):
    user.canvas.setFocus()
    for key in (Key.Key_PageDown, Key.Key_PageDown, Key.Key_Return):
        user.qtbot.keyClick(user.canvas, key)
    user.settle()
    assert user.cluster.seeds == ["Gavroche"]  # second by degree


def test_the_node_table_filters_sorts_and_chooses(user, monkeypatch):
    monkeypatch.setattr("motiflens.graph.columns._nodes._SEARCHED", 50)
    user.open_sample("US flight routes")
    graph, panel = user.workspace.document.opened.graph, user.window.nodes
    with resource("samples", "flights-nodes.csv").open(encoding="utf-8") as file:
        airports = {row[0]: "\n".join(row).lower() for row in list(csv.reader(file))[1:]}

    def listed():
        user.settle()
        return user.workspace.document.opened.nodes.ids_of(panel.table.rows.items)

    user.keys("Ctrl+Shift+F")
    assert listed() == graph.ids()
    user.qtbot.keyClicks(QApplication.focusWidget(), "INTER san")
    wanted = {name for name, text in airports.items() if "inter" in text and "san" in text}
    assert set(listed()) == wanted
    assert panel.count.text() == f"{len(wanted)} of {graph.node_count} nodes"

    header = panel.table.horizontalHeader()
    at = [one.title for one in panel.table.rows.columns].index("Degree")
    for _ in range(2):
        user.click(header.viewport(), QPoint(header.sectionViewportPosition(at) + 20, 8))
    degrees = [len(graph.neighbours(name)) for name in listed()]
    assert degrees == sorted(degrees, reverse=True) != degrees[::-1]
    first = listed()[0]
    user.qtbot.keyClick(panel.filter, Key.Key_Return)
    user.qtbot.keyClick(panel.table, Key.Key_A, Held.ControlModifier)
    assert selected(user) == wanted
    panel.filter.clear()
    user.click(panel.only_selected, QPoint(8, panel.only_selected.height() // 2))
    assert set(listed()) == wanted
    user.qtbot.keyClick(panel.filter, Key.Key_Return)
    user.qtbot.keyClick(panel.table, Key.Key_Return)
    user.settle()
    assert user.cluster.seeds == [first]

    user.open(GraphSource.file(resource("samples", "karate.csv")))
    assert (len(listed()), panel.only_selected.isChecked()) == (34, False)
