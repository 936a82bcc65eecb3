"""The GUI thread does one thing a turn, and leaves the canvas's painting to a worker."""

import threading
from dataclasses import replace

import numpy as np
import shiboken6
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QWidget

from compiler import busy_compiler
from motiflens.runtime import kernel
from motiflens_app.canvas.overlay import stills
from motiflens_app.document.drawing import scene
from motiflens_app.jobs.runner import Job
from motiflens_app.jobs.turns import _turns, are_turns_waiting, ask_for_turn, in_turn, once_a_turn


class View(QWidget):
    def __init__(self, name, log, parent=None):
        super().__init__(parent)
        self.name, self.log = name, log
        self.setFixedSize(20, 20)

    def refresh(self):
        self.log.append(f"{self.name} refreshed")
        self.update()

    def paintEvent(self, event):
        self.log.append(f"{self.name} painted")


def test_each_view_is_painted_before_the_next_is_refreshed_and_only_once(qtbot):
    window, log = QWidget(), []
    qtbot.addWidget(window)
    plot, table, canvas = views = [View(it, log, window) for it in ("plot", "table", "canvas")]
    for at, view in enumerate(views):
        view.move(30 * at, 0)
    with qtbot.waitExposed(window):
        window.show()
    qtbot.waitUntil(lambda: len(log) >= 3)
    log.clear()
    ask_for_turn(canvas, canvas.refresh)
    for view in (plot, table, plot):
        in_turn(view, view.refresh)()
    qtbot.waitUntil(lambda: "table painted" in log)
    assert log == [
        f"{it.name} {step}" for it in (canvas, plot, table) for step in ("refreshed", "painted")
    ]


def test_a_background_job_waits_for_the_end_of_the_turn_that_started_it(user, monkeypatch):
    monkeypatch.setattr("motiflens_app.jobs.turns._LONGEST_TURN", None)
    log, awaited_ran = [], threading.Event()
    background, awaited = (Job(user.workspace.jobs, lambda _: None) for _ in range(2))

    class Starter(QWidget):
        def refresh(self):
            background.start(lambda: [log.append("background")])
            awaited.start(lambda: [awaited_ran.set()], awaited=True)
            log.append(awaited_ran.wait(60))

    starter = Starter()
    ask_for_turn(starter, starter.refresh)
    user.settle()
    assert log == [True, "background"]


def test_a_view_that_is_gone_gets_no_turn(qtbot):
    log = []
    deleted, dropped, kept = (View(name, log) for name in ("deleted", "dropped", "kept"))
    for view in (deleted, dropped, kept):
        ask_for_turn(view, view.refresh)
    shiboken6.delete(deleted)
    del dropped
    qtbot.waitUntil(lambda: not are_turns_waiting())
    assert log == ["kept refreshed"]


def test_labels_are_placed_on_a_worker_and_not_again_if_nothing_changed(user, monkeypatch):
    threads, paint_marks = [], stills.paint_marks

    def spy(*arguments):
        threads.append(threading.current_thread())
        return paint_marks(*arguments)

    monkeypatch.setattr(stills, "paint_marks", spy)
    user.click_node("Fantine")
    user.settle()
    user.until(lambda: user.workspace.jobs.idle and not _turns and user.are_workers_at_rest())
    assert threads
    assert threading.main_thread() not in threads
    assert user.canvas.still.request.marked.seeds == (user.node("Fantine"),)
    threads.clear()
    user.workspace.current.cluster_changed.emit(user.cluster)
    user.move(user.canvas, user.canvas.point_of(user.node("Javert")))
    user.settle()
    assert threads == []


def test_a_new_name_calls_for_a_repaint_only_if_the_cluster_is_kept(user):
    user.click_node("Fantine")
    user.settle()
    marked = user.canvas.still.request.marked
    [cluster] = marked.clusters
    for is_kept in (False, True):
        one, other = (
            replace(marked, clusters=[cluster._replace(name=name, is_kept=is_kept)])
            for name in "ab"
        )
        assert (one != other) is is_kept


def test_a_large_graph_is_drawn_roughly_during_a_drag_and_in_full_after_it(user, monkeypatch):
    monkeypatch.setattr(scene, "_MOST_DRAGGED_EDGES", 0)
    canvas, node, left = user.canvas, user.node("Javert"), Qt.MouseButton.LeftButton
    start, before = (
        canvas.point_of(node).toPoint(),
        user.workspace.document.layout.drawing.positions,
    )
    end = start + QPoint(-150, 40)
    user.qtbot.mousePress(canvas, left, pos=start)
    user.move(canvas, end, left)
    user.settle()
    assert canvas.still.request.frame.request.drawing.is_dragged
    assert (canvas.point_of(node).toPoint() - end).manhattanLength() <= 2
    user.qtbot.mouseRelease(canvas, left, pos=end)
    user.settle()
    drawing = canvas.still.request.frame.request.drawing
    assert drawing.is_at_rest
    assert np.flatnonzero((drawing.positions != before).any(axis=1)).tolist() == [node]
    assert canvas.node_at(canvas.point_of(node)) == node


def test_a_stopped_job_does_not_wait_for_the_compiler(user):
    fresh, began, results, errors = kernel(doubled), threading.Event(), [], []

    def stream():
        began.set()
        yield fresh(4)

    user.workspace.jobs.failed.connect(errors.append)
    job = Job(user.workspace.jobs, results.append)
    with busy_compiler():
        job.start(stream)
        user.until(began.is_set)
        job.stop()
        user.until(user.are_workers_at_rest)
    assert (results, errors) == ([], [])


def test_a_file_that_is_being_written_waits_for_the_compiler_even_when_closing(user):
    fresh, began, written = kernel(doubled), threading.Event(), []

    def write():
        began.set()
        written.append(fresh(4))

    with busy_compiler():
        user.workspace.write_queue.add(write, lambda: None, "Saving")
        user.until(began.is_set)
        user.workspace.write_queue.job.stop()
    user.until(user.are_workers_at_rest)
    assert written == [8]


def doubled(number):
    return 2 * number


def test_many_changes_in_a_turn_refresh_a_menu_once_and_before_any_input(qtbot):
    log = []

    class Menu(QWidget):
        @once_a_turn
        def refresh(self):
            log.append("refreshed")

        def change_thrice(self):
            for _ in range(3):
                self.refresh()
                log.append("changed")
            QTimer.singleShot(0, lambda: log.append("next event"))

    qtbot.addWidget(menu := Menu())
    menu.refresh()
    assert log.pop() == "refreshed"
    ask_for_turn(menu, menu.change_thrice)
    qtbot.waitUntil(lambda: "next event" in log)
    assert log == ["changed"] * 3 + ["refreshed", "next event"]
