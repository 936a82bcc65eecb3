"""From a click to a cluster to a file, and everything that can interrupt it."""

import csv
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

import motiflens
from motiflens.local.methods._registry import query_settings
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource

SHIFT = Qt.KeyboardModifier.ShiftModifier


def expected(seeds, **options):
    return motiflens.cluster(
        motiflens.read(resource("samples", "miserables.csv")), seeds, **options
    )


def start_a_long_run(user, node_id="Valjean"):
    """Some twenty rounds, one a frame; returns during the first."""
    user.click(user.panel("around").advanced)
    user.workspace.query.configure(query_settings(method="tglc"))
    user.type_in(user.panel("around").numbers["epsilon"], "0.00002")
    user.click_node(node_id)
    user.until(lambda: user.cluster)
    assert not user.cluster.final
    assert user.workspace.current.job.running


def test_it_opens_on_a_sample_with_something_to_see(user):
    assert "MotifLens" in user.window.windowTitle()
    assert user.window.banner.text.text().startswith("Click any character")
    assert user.window.status.summary.text().startswith("77 nodes · 254 edges · 467 triangles")
    assert user.cluster.final
    assert user.window.minimumSizeHint().width() <= 1280
    assert user.window.minimumSizeHint().height() <= 720


def test_click_sweeps_cluster_csv(user, tmp_path):
    curves, states = [], []

    def look():
        """The views show the round before this one."""
        if user.cluster is not None and user.page("around").curve.isVisible():
            curves.append(tuple(user.page("around").curve.getData()[1].round(9).astype(str)))
            states.append(user.window.result.summary.text().splitlines()[1].split()[0].strip(","))

    user.workspace.current.cluster_changed.connect(look)
    user.click_node("Cosette")
    user.settle()
    look()
    answer = expected("Cosette")
    assert len(set(curves)) >= 2
    assert states.count("Running") >= 3
    assert states[-1] == "Final"
    assert user.cluster.members == answer.members
    assert f"{answer.size} nodes · triangle conductance" in user.window.result.headline.text()
    table = user.window.result.table.rows
    assert [table.text(row, 1) for row in range(table.rowCount())] == answer.members

    user.press(user.actions.export)
    with user.qtbot.waitSignal(user.workspace.messages.reported):
        user.answer_file_dialog(tmp_path / "out")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert [row["node"] for row in rows] == answer.members
    assert (rows[0]["cluster"], float(rows[0]["conductance"])) == (
        "Cosette, LtGillenormand, MlleGillenormand",
        answer.conductance,
    )


def test_shift_click_adds_and_removes_a_seed(user):
    user.click_node("Fantine", SHIFT)
    user.settle()
    assert user.cluster.members == expected(["Enjolras", "Fantine"]).members
    user.click_node("Enjolras", SHIFT)
    user.settle()
    assert user.cluster.seeds == ["Fantine"]


def test_escape_stops_and_keeps_the_last_round(user):
    start_a_long_run(user)
    user.qtbot.keyClick(user.canvas, Qt.Key.Key_Escape)
    stopped = user.cluster
    user.until(user.are_workers_at_rest)
    user.settle()
    assert user.cluster is stopped
    assert "Stopped early" in user.window.result.summary.text()


def test_a_second_click_leaves_no_stale_result(user):
    start_a_long_run(user)
    seen = []
    user.workspace.current.cluster_changed.connect(
        lambda: user.cluster and seen.append(user.cluster.seeds)
    )
    user.click_node("Fantine")
    user.settle()
    assert {tuple(seeds) for seeds in seen} == {("Fantine",)}
    assert user.cluster.members == expected("Fantine", method="tglc", epsilon=0.00002).members


def test_opening_another_graph_mid_run_leaves_no_stale_result(user, write):
    user.press(user.actions.keep)
    start_a_long_run(user)
    user.workspace.selection.hover(user.node("Zephine"))
    user.workspace.document.open(GraphSource.file(write("1 2\n2 3\n")))
    user.until(lambda: user.shown(QMessageBox))
    user.click(user.shown(QMessageBox).button(QMessageBox.StandardButton.Discard))
    user.settle()
    assert (user.cluster, user.workspace.current.seeds, user.workspace.kept.items) == (None, (), ())
    assert user.window.result.table.rows.rowCount() == 3
    assert len(user.canvas.frame.request.drawing.positions) == 3
    assert not user.actions.export.isEnabled()


def test_closing_mid_run_leaves_no_thread(user):
    start_a_long_run(user)
    user.workspace.document.open(GraphSource.file(resource("samples", "planted.csv")))
    user.window.close()
    assert not any("motiflens" in thread.name for thread in threading.enumerate())
    with user.qtbot.assertNotEmitted(user.workspace.current.cluster_changed):
        user.qtbot.wait(0)
    assert not user.cluster.final


def test_the_cut_can_be_dragged_and_rungs_clicked(user):
    plot, before = user.page("around"), user.cluster
    user.drag(
        plot.plot.viewport(), plot.point_of(before.size).toPoint(), plot.point_of(8).toPoint()
    )
    user.settle()
    assert user.cluster.members == before.members[:8]
    assert user.window.result.table.rows.rowCount() == 8

    other = before.alternatives[0]
    user.click(plot.plot.viewport(), plot.point_of(other.size).toPoint())
    assert user.cluster.members == other.members
    user.qtbot.keyClick(plot, Qt.Key.Key_Left)
    assert user.cluster.size == other.size - 1
    user.click(
        next(
            button
            for button in user.window.result.ladder.rungs
            if button.text() == str(before.size)
        )
    )
    assert user.cluster.members == before.members


def test_controls_rerun_the_query(user):
    around = user.panel("around")
    user.click(user.window.controls.motif.buttons["edge"])
    user.pick(around.choices["cut"], "Lowest point")
    user.settle()
    assert around.choices["method"].currentData() == "nibble"
    assert user.cluster.members == expected("Enjolras", order=2, cut="lowest").members


@pytest.mark.parametrize(("typed", "cause"), [("7", "alpha must be"), ("abc", "must be a number")])
def test_a_bad_parameter_is_explained_and_changes_nothing(user, typed, cause):
    around, before = user.panel("around"), user.cluster
    user.click(around.advanced)
    user.type_in(around.numbers["alpha"], typed)
    assert cause in around.problem.text()
    assert (user.cluster, around.numbers["alpha"].text()) == (before, "0.01")


def test_search_by_label_by_id_and_by_near_miss(user):
    user.open_sample("US flight routes")
    search = user.panel("around").search
    for text, node_id in (("juneau", "JNU"), ("SEA", "SEA")):
        user.type_in(search.field, text)
        user.until(lambda node_id=node_id: user.cluster and user.cluster.seeds == [node_id])
    user.type_in(search.field, "Ketchican International")
    user.until(search.message.isVisible)
    assert user.workspace.current.seeds == (user.node("SEA"),)
    user.click(
        search.matches.viewport(), search.matches.visualItemRect(search.matches.item(0)).center()
    )
    assert user.workspace.current.seeds == (user.node("KTN"),)


def test_notes_on_awkward_seeds_are_shown(user, write):
    user.open(write("1 2\n2 3\n4 4\n"))
    assert user.canvas.point_of(user.node("4")) is None
    assert user.window.isolated.text() == "Show 1 node without edges"
    user.click(user.window.isolated)
    user.settle()
    for node_id, note in (("1", "in no triangle"), ("4", "has no edges")):
        user.click_node(node_id)
        user.settle()
        assert note in user.window.result.notes.text()
    assert "conductance undefined" in user.window.result.headline.text()


def test_the_button_tightens_as_the_flag_does_and_can_be_undone(user):
    user.click_node("Valjean")
    user.settle()
    loose, actions = user.cluster, user.actions
    user.press(actions.tighten)
    user.settle()
    assert user.cluster.members == expected("Valjean", tighten=True).members
    assert user.cluster.conductance < loose.conductance
    assert user.window.result.notes.text().startswith("Tightened from")
    assert not actions.tighten.isEnabled()
    actions.undo.trigger()
    assert user.cluster.members == loose.members
    assert actions.tighten.isEnabled()


def test_search_falls_back_to_attributes_with_whole_words_first(user, write):
    about = write("id,about\na,PRE10 subunit\nb,see PRE1\nc,other\n", "nodes.csv")
    user.open(GraphSource.file(write("source,target\na,b\nb,c\nc,a\n"), about))
    search = user.panel("around").search
    user.qtbot.keyClicks(search.field, "pre1")
    user.settle()
    texts = [search.matches.item(row).text() for row in range(search.matches.count())]
    assert texts == ["b · see PRE1", "a · PRE10 subunit"]
    user.qtbot.keyClick(search.field, Qt.Key.Key_Return)
    user.settle()
    assert user.cluster.seeds == ["b"]
    assert user.window.focusWidget() is user.canvas


def test_a_search_field_has_a_button_that_clears_it(user):
    field = user.panel("around").search.field
    (clear,) = (action for action in field.actions() if action.text() == "Clear")
    assert not clear.isVisible()
    user.qtbot.keyClicks(field, "Fant")
    user.press(clear)
    assert (field.text(), clear.isVisible()) == ("", False)
