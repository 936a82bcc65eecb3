"""The room that the graph gets, the window's place on the screen, and names that must fit."""

import json
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QMessageBox, QTabBar

import motiflens
from motiflens_app.common.folders import resource, settings_file
from motiflens_app.features.map.crumb_names import Crumb, crumb_names
from motiflens_app.shell import caches, launch
from motiflens_app.shell.docks.arrangement import Docks
from motiflens_app.shell.docks.motif_button import short_count
from motiflens_app.shell.screen_fit import fitted

Area = Qt.DockWidgetArea
TWO_COLUMNS = (  # the docks as the release with two side columns saved them, untouched
    "AAAA/wAAAAH9AAAAAwAAAAAAAAEOAAACn/wCAAAAAvwAAAATAAACnwAAAFQA////+gAAAAACAAAAAvsAAAAQAGMA"
    "bwBuAHQAcgBvAGwAcwEAAAAA/////wAAAFQA////+wAAAA4AZgBpAGwAdABlAHIAcwAAAAAA/////wAAAJ4A////"
    "+wAAAAgAawBlAHAAdAAAAAAA/////wAAADAA////AAAAAQAAAVAAAAKf/AIAAAAB+wAAAA4AcgBlAHMAdQBsAHQA"
    "cwEAAAATAAACnwAAAMsA////AAAAAwAAApYAAADX/AEAAAAB/AAAARQAAAKWAAABZgD////6AAAAAAEAAAAC+wAA"
    "AAoAcABsAG8AdABzAQAAAAD/////AAABZgD////7AAAACgBuAG8AZABlAHMAAAAAAP////8AAAC6AP///wAAApYA"
    "AAHCAAAABAAAAAQAAAABAAAAAvwAAAAA"
)


def share(user):
    window, canvases = user.window, user.window.canvases
    assert window.size().toTuple() == (1280, 720)
    return canvases.width() * canvases.height() / (1280 * 720)


def is_seen(widget):
    """Whether all of a widget is on show. A dock behind another's tab is visible to Qt."""
    place = QRect(widget.mapTo(widget.window(), QPoint()), widget.size())
    return widget.isVisible() and widget.window().rect().contains(place)


def turn_to(user, title):
    """Click a tab of the side column."""
    bar, place = next(
        (bar, at)
        for bar in user.window.findChildren(QTabBar)
        for at in range(bar.count())
        if is_seen(bar) and bar.tabText(at).startswith(title)
    )
    user.click(bar, bar.tabRect(place).center())
    user.settle()


def clear(user):
    user.press(user.actions.clear)
    user.settle()


def find(user, node_id):
    user.click_node(node_id)
    user.settle()


@pytest.mark.parametrize("kind", ["plain", "weighted", "directed", "node table"])
def test_the_graph_gets_most_of_the_window(user, write, scored, kind):
    rows = scored[1]
    sources = {
        "plain": lambda: write("".join(f"{u} {v}\n" for u, v, *_ in rows), "plain.txt"),
        "weighted": lambda: write(
            "source,target,weight\n" + "".join(f"{u},{v},{w + 1}\n" for u, v, w, *_ in rows)
        ),
        "directed": lambda: resource("samples", "office.csv"),
        "node table": lambda: scored[0],
    }
    user.open(sources[kind]())
    window, docks = user.window, user.window.docks
    assert window.view_bar.isVisible() or kind != "weighted"
    assert window.controls.motif.buttons["M4"].isVisible() or kind != "directed"
    assert share(user) >= 0.6
    assert (is_seen(window.controls), docks.plots.isVisible()) == (True, False)
    assert window.controls.verticalScrollBar().maximum() == 0

    find(user, user.workspace.document.opened.graph.ids()[0])
    assert all(map(is_seen, (user.page("around").plot, window.result, window.result.table)))
    assert share(user) >= 0.5
    user.press(user.actions.keep)
    user.settle()
    assert all(map(is_seen, (user.page("around").plot, window.result, window.kept)))
    assert docks.plots.width() > 2 * docks.kept.width()
    assert share(user) >= 0.5


def test_every_question_leaves_the_graph_half_and_shows_its_controls(user):
    at_first = share(user)
    for name in ("split", "heatmap", "compare", "map", "around"):
        turn_to(user, "Results")
        user.click(user.tab(name))
        user.settle()
        assert (is_seen(user.page(name)), is_seen(user.window.controls)) == (True, True), name
        assert share(user) >= 0.5, name
    assert share(user) == at_first


def test_the_notes_on_a_graph_are_one_click_away(user, write):
    user.open(write("1 2\n2 3\n3 1\n3 3\n"))
    turn_to(user, "About the graph")
    result = user.window.result
    assert all(map(is_seen, (result.summary, result.table, result.add_nodes)))
    assert "self-loop" in result.summary.text()


def test_the_results_come_forward_unless_the_controls_are_in_use(user):
    window = user.window
    turn_to(user, "Controls")
    user.click(window.controls.motif.buttons["edge"])
    user.settle()
    assert (user.cluster.order, is_seen(window.controls)) == (2, True)
    assert window.docks.results.windowTitle() == f"Results · {user.cluster.size} nodes"
    find(user, "Myriel")
    assert is_seen(window.result)
    user.keys("Ctrl+F")
    user.settle()
    assert is_seen(window.controls)
    user.type_in(window.focusWidget(), "Fantine")
    user.settle()
    assert (user.cluster.seeds, is_seen(window.result)) == (["Fantine"], True)


def test_the_tab_key_never_rests_on_a_covered_control(user):
    window, seen = user.window, set()
    while window.focusNextChild() and (widget := window.focusWidget()) not in seen:
        seen.add(widget)
        user.settle()
        if window.controls.isAncestorOf(widget) or window.result.isAncestorOf(widget):
            assert is_seen(widget), widget
    assert {window.result.table, window.controls.motif.buttons["triangle"]} <= seen


def test_an_empty_plot_is_hidden_and_a_closed_one_stays_closed(new_user):
    user = new_user()
    plots = user.window.docks.plots
    clear(user)
    assert not plots.isVisible()
    find(user, "Myriel")
    assert plots.isVisible()
    user.menu("Window", "Sweep curve")
    clear(user)
    find(user, "Fantine")
    assert not plots.isVisible()
    user.window.close()

    user = new_user()
    assert (user.cluster is None, user.window.docks.plots.isVisible()) == (False, False)
    user.menu("Window", "Sweep curve")
    assert user.window.docks.plots.isVisible()
    clear(user)
    user.window.close()
    assert new_user().window.docks.plots.isVisible()


def test_a_plot_keeps_the_height_that_it_was_dragged_to(user):
    window, plots = user.window, user.window.docks.plots
    low = plots.height()
    line = QPoint(plots.geometry().center().x(), plots.y() - 3)
    left, higher = Qt.MouseButton.LeftButton, line - QPoint(0, 100)
    user.qtbot.mousePress(window, left, pos=line)
    user.move(window, higher, left)
    user.qtbot.waitUntil(lambda: plots.height() == low + 100)
    user.qtbot.mouseRelease(window, left, pos=higher)
    for name in ("split", "around"):
        user.click(user.tab(name))
        user.settle()
    find(user, "Myriel")
    assert plots.height() == low + 100
    user.menu("Window", "Reset")
    user.settle()
    assert plots.height() == low


def test_a_clicked_cluster_stays_in_view_when_its_plot_appears(user):
    find(user, "Myriel")
    members = user.workspace.current.members.tolist()
    clear(user)
    canvas, high = user.canvas, user.canvas.height()
    lowest = max(canvas.point_of(node).y() for node in members)
    canvas.pan(QPointF(0, high - 10 - lowest))
    user.settle()
    find(user, "Myriel")
    assert canvas is user.canvas
    assert canvas.height() < high - 100
    assert canvas.viewport.shows(np.array([canvas.point_of(it).toTuple() for it in members])).all()


def test_the_results_can_have_a_column_of_their_own(user):
    window = user.window
    user.menu("Window", "Results on the Right")
    user.settle()
    assert window.dockWidgetArea(window.docks.results) == Area.RightDockWidgetArea
    assert (is_seen(window.controls), is_seen(window.result)) == (True, True)
    user.menu("Window", "Results on the Right")
    user.settle()
    assert share(user) >= 0.5


def test_an_earlier_default_gives_way_but_two_columns_that_were_chosen_stay(new_user, monkeypatch):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text(f"[General]\ndocks={json.dumps(json.dumps(TWO_COLUMNS))}\n")
    with monkeypatch.context() as patch:  # this shows that Qt does read the arrangement
        patch.setattr(Docks, "_is_former_default", lambda _: False)
        patch.setattr(Docks, "remember", lambda _: None)
        user = new_user()
        assert share(user) < 0.4
        user.window.close()
    user = new_user()
    assert share(user) >= 0.5
    assert all(map(is_seen, (user.tab("map"), user.page("around"), user.window.result)))
    user.menu("Window", "Results on the Right")
    user.window.close()
    user = new_user()
    assert user.window.dockWidgetArea(user.window.docks.results) == Area.RightDockWidgetArea
    assert is_seen(user.tab("map"))


def test_the_window_opens_inside_the_screen(new_user):
    for _start in ("first", "after one on a larger screen"):
        user = new_user(None)
        window = user.window
        assert window.screen().availableGeometry().contains(window.frameGeometry())
        window.setGeometry(300, 200, 2400, 1300)
        user.settle()
        window.close()


def test_a_frame_is_moved_before_it_is_shrunk():
    screen = QRect(100, 30, 1440, 870)
    assert fitted(QRect(900, 500, 800, 600), screen) == QRect(740, 300, 800, 600)
    assert fitted(QRect(0, 0, 1442, 925), screen) == screen
    assert fitted(inside := QRect(120, 40, 800, 600), screen) == inside


def test_a_canvas_that_waits_for_the_compiler_says_so(new_user, qtbot, monkeypatch):
    is_compiled = threading.Event()

    def compiling(*_):
        while not is_compiled.wait(0.01):
            yield None

    monkeypatch.setattr(caches, "_warm_up", compiling)
    monkeypatch.setattr("motiflens_app.document.drawing.layout.run_layout", compiling)
    window = launch.start(None)
    qtbot.addWidget(window, before_close_func=lambda it: it.close_now(keep_unsaved=False))
    canvas = window.canvases.overview
    qtbot.waitUntil(lambda: window.workspace.document.layout.job.running, timeout=60_000)
    assert canvas.still is None
    assert "The first start takes longer" in canvas._placeholder
    is_compiled.set()
    qtbot.waitUntil(lambda: "first start" not in canvas._placeholder, timeout=60_000)


def test_counts_are_in_words_that_fit_their_buttons(user):
    texts = {
        0: "0",
        7909: "7,909",
        999_999: "999,999",
        1_000_000: "1.0 million",
        2_224_385: "2.2 million",
        9_960_000: "10 million",
        888_000_000: "888 million",
        999_600_000: "1.0 billion",
        167 * 10**9: "167 billion",
        888 * 10**12: "888 trillion",
        2**62: "4.6×10¹⁸",
    }
    assert {count: short_count(count) for count in texts} == texts
    user.open_sample("Office mail (directed)")
    for button in user.window.controls.motif.buttons.values():
        metrics = QFontMetrics(button._small_font())
        widest = max(map(metrics.horizontalAdvance, [*texts.values(), button.motif.caption]))
        assert widest <= button.width() - 2


@pytest.mark.parametrize(
    ("typed", "kind", "written", "start"),
    [
        ("cluster p0.05", "GraphML (*.graphml)", "cluster p0.05.graphml", "<?xml"),
        ("cluster p0.05", None, "cluster p0.05.csv", "node"),
        ("cluster.", None, "cluster.csv", "node"),
        ("cluster.GEXF", None, "cluster.GEXF", "<?xml"),
    ],
)
def test_a_name_with_a_dot_gets_its_suffix(user, tmp_path, typed, kind, written, start):
    (folder := tmp_path / "out").mkdir()
    user.press(user.actions.export)
    user.answer_file_dialog(folder / typed, kind)
    user.settle()
    assert [it.name for it in folder.iterdir()] == [written]
    assert start in (folder / written).read_text().partition("\n")[0]


def test_another_filter_does_not_cut_a_typed_name(user):
    user.press(user.actions.export)
    dialog = user.shown(QFileDialog)
    field, kinds = (
        dialog.findChild(QLineEdit, "fileNameEdit"),
        dialog.findChild(QComboBox, "fileTypeCombo"),
    )
    field.setText("cluster p0.05")
    user.pick(kinds, "GraphML (*.graphml)")
    assert field.text() == "cluster p0.05.graphml"
    user.pick(kinds, "GEXF (*.gexf)")
    assert field.text() == "cluster p0.05.gexf"
    dialog.reject()


def test_replacing_a_file_under_the_completed_name_is_confirmed(user, tmp_path):
    (project := tmp_path / "study v1.2.motiflens").write_text("precious")
    for answer in (QMessageBox.StandardButton.No, QMessageBox.StandardButton.Yes):
        if user.shown(QFileDialog) is None:  # after a No, the dialog is back
            assert answer == QMessageBox.StandardButton.No
            user.menu("File", "Save Project")
        user.answer_file_dialog(tmp_path / "study v1.2")
        box = user.shown(QMessageBox)
        assert box.text().startswith("study v1.2.motiflens already exists")
        assert project.read_text() == "precious"
        user.click(box.button(answer))
        user.settle()
    assert user.workspace.saving.path == project
    assert motiflens.read(project).node_count == 77


@pytest.mark.parametrize(
    ("crumbs", "expected"),
    [
        ([("a", "abc", 90), ("a", "abd", 40), ("a", "abe", 9)], ["a", "b", "e"]),
        ([("North", "abc", 90), ("North · b", "bcd", 40), ("b", "bce", 9)], ["North", "b", "c"]),
        ([("North · a", "abc", 90), ("North", "abc", 40)], ["North · a", "b"]),
        ([("Ribosome, large", "a", 90), ("Ribosome, lesser", "b", 9)], ["Ribosome, …", "b"]),
        ([("a", "a", 9), ("a", "aa", 9), ("a", "a", 9)], ["a", "9 nodes", "Level 3"]),
        ([("Whole graph", "a", 9), ("", ["", "b"], 5)], ["a", "b"]),
    ],
)
def test_each_crumb_says_something_new(crumbs, expected):
    nested = [Crumb(*crumb, level) for level, crumb in enumerate(crumbs, 1)]
    assert crumb_names(nested, 11) == expected
