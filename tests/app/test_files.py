"""Previews, stored positions, the clipboard, and exports from the window."""

import html

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from motiflens_app.shell.dialogs.table_preview import PreviewDialog


def open_file(user, path, action="open"):
    getattr(user.actions, action).trigger()
    user.answer_file_dialog(path)
    user.settle()
    return user.shown(PreviewDialog)


def export(user, action, path, kind=None):
    getattr(user.actions, action).trigger()
    user.answer_file_dialog(path, kind)
    user.settle()


def test_a_table_that_is_not_obvious_is_previewed_and_can_be_corrected(user, write):
    before = user.workspace.document.opened
    dialog = open_file(user, write("paper;first;second\nP1;Ada;Bo\nP2;Bo;Cy\nP3;Cy;Ada\n"))
    assert user.workspace.document.opened is before
    assert dialog.choices["separator"].currentText() == "Semicolon"
    box = dialog.header.rect().adjusted(0, 0, 12 - dialog.header.width(), 0).center()
    for title in ("Source: column 2", "Source: first"):
        user.click(dialog.header, box)
        user.settle()
        assert dialog.table.horizontalHeaderItem(1).text() == title
    assert [dialog.choices[end].currentText() for end in ("source", "target")] == [
        "first",
        "second",
    ]
    user.pick(dialog.choices["source"], "paper")
    user.settle()
    assert dialog.table.horizontalHeaderItem(0).text() == "Source: paper"
    user.click(dialog.confirm)
    user.settle()
    graph = user.workspace.document.opened.graph
    assert (graph.neighbours("P1"), graph.edge_columns) == (["Bo"], ("first",))


def test_the_preview_shows_what_each_reading_gives(user, write, replay):
    path = write("user,film,stars\n1,1,4.5\n1,2,3.0\n2,1,1.0\n2,3,2.5\n3,3,4.0\n")
    dialog = open_file(user, path)
    assert "two kinds of node" in dialog.problem.text()
    titles = [dialog.readings.item(row).text() for row in range(2)]
    assert [title.split(":  ")[1] for title in titles] == ["6 nodes, 5 edges", "3 nodes, 2 edges"]
    user.click(
        dialog.readings.viewport(), dialog.readings.visualItemRect(dialog.readings.item(1)).center()
    )
    user.settle()
    assert (dialog.choices["modes"].currentText(), dialog.readings.count()) == ("One kind", 2)
    user.pick(dialog.choices["modes"], "Targets, linked by shared sources")
    user.settle()
    assert dialog.gives.text() == "This gives 3 nodes, 2 edges."
    user.click(dialog.confirm)
    user.settle()
    assert user.workspace.document.opened.graph.neighbours("1") == ["2", "3"]
    user.click_node("1")
    user.settle()
    user.actions.cluster_command.trigger()
    assert replay()[0]["members"] == user.cluster.members


@pytest.mark.parametrize(
    "text",
    [
        "Year,Title,Authors\n2020,Moss,a; b; c\n2021,Fern,c; d\n",
        "from,to\na,b; c\nb,c\nc,d\n",
        "a;b;c\nb;c\nc;d;a\nd;c\n",
    ],
)
def test_the_first_reading_on_offer_is_the_likely_one(user, write, text):
    dialog = open_file(user, write(text))
    assert dialog.gives.text() == "This gives 4 nodes, 4 edges."
    user.click(dialog.confirm)
    user.settle()
    assert user.workspace.document.opened.graph.neighbours("c") == ["a", "b", "d"]


def test_the_preview_says_that_a_projection_would_be_huge(user, write):
    rows = "".join(f"s{at},Mart\n" for at in range(2000))
    dialog = open_file(user, write("shopper,shop\n" + rows))
    user.pick(dialog.choices["modes"], "Sources, linked by shared targets")
    user.settle()
    assert ("up to 1,999,000 edges" in dialog.gives.text(), "huge" in dialog.problem.text()) == (
        True,
        True,
    )
    dialog.reject()


def test_a_caution_leads_to_its_filter(user, write):
    open_file(user, write("source,target,weight\na,b,1\nb,c,-1\nc,NA,2\nc,a,3\n"))
    banner = user.window.banner
    assert "1 edge has a negative weight" in banner.text.text()
    user.window.resize(1024, 640)
    user.until(lambda: user.window.width() < 1280)
    assert banner.text.width() > banner.width() / 2  # in a row of its own
    assert "--" not in user.window.status.summary.toolTip()
    user.click(banner.remedy)
    user.settle()
    view = user.workspace.document.view
    assert (view.present_count, view.edge_count, banner.remedy.isVisible()) == (3, 2, False)


def test_a_reading_note_names_the_windows_way_and_no_flag(user, write):
    user.open(write("alpha,beta\n" + "".join(f"{u},{u % 9 + 1}\n" for u in range(1, 40))))
    assert "--no-header" in " ".join(user.workspace.document.opened.graph.notes)
    said = html.unescape(user.window.status.summary.toolTip())
    assert ("use File > Open with Preview." in said, "--" in said) == (True, False)


def test_an_obvious_table_opens_at_once_unless_a_preview_is_asked_for(user, write):
    path = write("1 2\n2 3\n3 1\n3 3\n")
    assert open_file(user, path) is None
    assert "Dropped 1 self-loop" in user.window.result.summary.text()
    dialog = open_file(user, path, "open_table")
    user.pick(dialog.choices["separator"], "Comma")
    user.settle()
    assert "needs two node ids" in dialog.problem.text()
    assert not dialog.confirm.isEnabled()
    dialog.reject()
    assert open_file(user, write("graph [ node [ id 1 ] ]", "a.gml"), "open_table") is None
    assert user.workspace.document.opened.graph.ids() == ["1"]


def test_stored_positions_are_shown_until_the_user_lays_out_again(user, tmp_path):
    known = nx.grid_2d_graph(4, 3)
    for x, y in known:
        known.nodes[x, y].update(x=100.0 * x, y=100.0 * y)
    nx.write_graphml(known, tmp_path / "grid.graphml")
    user.open(tmp_path / "grid.graphml")
    stored, actions = user.workspace.document.layout.drawing.positions, user.actions
    origin, right, up = (user.canvas.point_of(user.node(n)) for n in ("(0, 0)", "(1, 0)", "(0, 1)"))
    assert right.x() - origin.x() == pytest.approx(origin.y() - up.y()) != 0
    assert (right.y(), up.x()) == (origin.y(), origin.x())
    for action, is_same in ((actions.lay_out, False), (actions.stored, True)):
        action.trigger()
        user.settle()
        assert np.array_equal(user.workspace.document.layout.drawing.positions, stored) == is_same


def test_ids_are_copied_and_pasted(user):
    clipboard, control = QApplication.clipboard(), Qt.KeyboardModifier.ControlModifier
    user.qtbot.keyClick(user.canvas, Qt.Key.Key_C, control)
    assert clipboard.text().split("\n") == user.cluster.members
    for text in ("Fantine, Javert\r\nNobody\r\n", "Nobody"):
        clipboard.setText(text)
        user.qtbot.keyClick(user.canvas, Qt.Key.Key_V, control)
        user.settle()
        assert sorted(user.cluster.seeds) == ["Fantine", "Javert"]
        assert '"Nobody"' in user.window.banner.text.text()


def test_the_kind_of_file_chosen_decides_what_is_written(user, tmp_path):
    export(user, "export", tmp_path / "a", "CSV with semicolons and decimal commas (*.csv)")
    assert (
        (tmp_path / "a.csv")
        .read_text()
        .splitlines()[1]
        .startswith("Enjolras, Bossuet, Bahorel;Enjolras;1;0,")
    )
    export(user, "export", tmp_path / "a", "GEXF (*.gexf)")
    assert set(nx.read_gexf(tmp_path / "a.gexf")) == set(user.cluster.members)
    export(user, "export_graph", tmp_path / "b")
    graph = nx.read_graphml(tmp_path / "b.graphml")
    assert {node for node, name in graph.nodes("cluster") if name} == set(user.cluster.members)
    xs = [graph.nodes[node]["x"] for node in user.workspace.document.opened.graph.ids()]
    assert np.corrcoef(xs, user.workspace.document.layout.drawing.positions[:, 0])[
        0, 1
    ] == pytest.approx(1)
