"""The members table, kept clusters, and opening files."""

import csv
import threading

import networkx as nx
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QColorDialog, QLabel, QLineEdit

import motiflens
from motiflens.io.reading._read import run_read
from motiflens_app.document.graph_source import GraphSource, samples


def column(table, title):
    at = [one.title for one in table.rows.columns].index(title)
    return at, [table.rows.text(row, at) for row in range(table.rows.rowCount())]


def test_the_table_sorts_and_its_selection_follows_the_node(user):
    table, source = user.window.result.table, nx.les_miserables_graph()
    user.click(table.viewport(), table.visualRect(table.rows.index(2, 1)).center())
    chosen = user.cluster.members[2]
    assert user.workspace.selection.selected.tolist() == [user.node(chosen)]
    header = table.horizontalHeader()
    user.click(
        header.viewport(),
        QPoint(header.sectionViewportPosition(column(table, "Degree")[0]) + 20, 8),
    )
    names = column(table, "Node")[1]
    assert [source.degree[name] for name in names] == sorted(source.degree[name] for name in names)
    assert [names[index.row()] for index in table.selectionModel().selectedRows()] == [chosen]
    table.setCurrentIndex(table.rows.index(0, 1))
    user.qtbot.keyClick(table, Qt.Key.Key_Return)
    assert user.workspace.current.seeds == (user.node(names[0]),)


def test_clusters_are_kept_named_recoloured_hidden_exported_and_removed(user, tmp_path):
    panel, kept, first = user.window.kept, user.workspace.kept, user.cluster
    user.press(user.actions.keep)
    user.click_node("Fantine")
    user.settle()
    second = user.cluster
    user.press(user.actions.keep)
    assert [item.name for item in kept.items] == [
        "Enjolras, Bossuet, Bahorel",
        "Fantine, Favourite, Fameuil",
    ]

    user.press(panel.rename)
    user.type_in(panel.list.findChild(QLineEdit), "Enjolras, Bossuet, Bahorel")
    user.until(lambda: kept.items[1].name == "Enjolras, Bossuet, Bahorel (2)")

    row = panel.list.visualRect(panel.list.rows.index(0, 0))
    user.click(panel.list.viewport(), row.center())
    assert user.cluster.members == first.members
    user.press(panel.recolour)
    dialog = panel.findChild(QColorDialog)
    dialog.setCurrentColor(QColor("#123456"))
    dialog.accept()
    user.settle()
    at = user.canvas.point_of(user.node("Marius")).toPoint()
    assert user.canvas.grab().toImage().pixelColor(at).name() == "#123456"
    user.click(panel.list.viewport(), QPoint(row.left() + 10, row.center().y()))
    assert [item.visible for item in kept.items] == [False, True]
    user.settle()
    assert user.canvas.grab().toImage().pixelColor(at).name() != "#123456"

    user.press(user.actions.export_all)
    with user.qtbot.waitSignal(user.workspace.messages.reported):
        user.answer_file_dialog(tmp_path / "all.csv")
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert [row["node"] for row in rows] == first.members + second.members
    assert rows[-1]["cluster"] == "Enjolras, Bossuet, Bahorel (2)"

    user.press(panel.remove)
    assert [item.cluster for item in kept.items] == [second]


def test_users_text_is_never_markup(user, write):
    name = "<b>x</b> &amp; <img src=y>"
    user.open(write(f"source,target\n{name},b\nb,c\nc,{name}\n"))
    user.click_node(name)
    user.settle()
    user.press(user.actions.keep)
    showing = [label for label in user.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    table = user.window.result.table.rows
    tips = (
        table.index(0, 1).data(Qt.ItemDataRole.ToolTipRole),
        user.window.kept.list.rows.index(0, 0).data(Qt.ItemDataRole.ToolTipRole),
    )
    assert [QTextDocumentFragment.fromHtml(tip).toPlainText() for tip in tips] == [
        name,
        f"{name}, c, b",
    ]


def test_open_by_dialog_then_add_a_node_table(user, write):
    user.qtbot.keyClick(user.window, Qt.Key.Key_O, Qt.KeyboardModifier.ControlModifier)
    user.answer_file_dialog(write("1 2\n2 1\n2 3\n", "mine.txt"))
    user.settle()
    assert user.window.windowTitle() == "mine.txt – MotifLens"
    assert "Merged 1 repeated" in user.window.result.summary.text()
    user.actions.add_nodes.trigger()
    user.answer_file_dialog(write("id,label\n2,Bo\n", "people.csv"))
    user.settle()
    assert column(user.window.result.table, "Node")[1] == ["Bo", "1", "3"]


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")  # older Qt needs QPoint
def test_dropping_a_graph_with_its_node_table(user, write):
    data = QMimeData()
    paths = write("id,kind\n1,x\n2,y\n", "nodes.csv"), write("1,2\n", "edges.csv")
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(user.window, QDragEnterEvent(QPoint(500, 300), *how))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(500, 300), *how))
    user.settle()
    assert user.workspace.document.opened.graph.attribute("kind") == ["x", "y"]


def test_a_bad_file_gets_a_message_and_loses_nothing(user, write):
    before = user.workspace.document.opened, user.cluster
    user.open(write("", "empty.csv"))
    assert user.window.banner.text.text() == "empty.csv: the file is empty."
    assert (user.workspace.document.opened, user.cluster) == before


def test_opening_shows_progress_and_can_be_cancelled(user, write, monkeypatch):
    go_on, before = threading.Event(), user.workspace.document.opened

    def slow_disk(*arguments, **options):
        yield motiflens.Reading(0.5)
        go_on.wait(60)
        yield from run_read(*arguments, **options)

    monkeypatch.setattr("motiflens_app.document.opened.loading.run_read", slow_disk)
    user.workspace.document.open(GraphSource.file(write("1 2\n")))
    status = user.window.status
    user.until(lambda: status.progress.isVisible() and status.progress.value() == 500)
    user.click(status.stop)
    go_on.set()
    user.until(lambda: not status.progress.isVisible())
    assert user.workspace.document.opened is before


def test_an_unexpected_error_reaches_the_window(user, monkeypatch):
    def broken(*_):
        raise RuntimeError("no luck")

    monkeypatch.setattr("motiflens_app.document.asking.query.run_query", broken)
    user.click_node("Fantine")
    user.settle()
    assert "RuntimeError: no luck" in user.window.banner.text.text()


@pytest.mark.parametrize("sample", samples(), ids=lambda sample: sample.edges.stem)
def test_samples_open_cleanly_with_credit_and_an_example(user, sample):
    user.open(sample)
    notes = user.workspace.document.opened.graph.notes
    assert len(notes) == user.workspace.motifs.is_directed  # on merging the mutual pairs
    assert sample.credit in user.window.status.summary.text()
    assert user.cluster.seeds == [sample.seed]
    assert user.cluster.size > 3
