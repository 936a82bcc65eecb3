"""The app's models, with real workers and no window."""

import gc
import threading

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from motiflens.graph import Condition
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.document.look.node_moves import Move
from motiflens_app.document.preferences import Preferences
from motiflens_app.shell.workspace import Workspace

PATIENCE = 120_000  # ms; the first test may be compiling every kernel


class Desk:
    """A workspace, and the steps that tests often take with it. Each waits for its result."""

    def __init__(self, qtbot, workspace):
        self._qtbot, self.workspace = qtbot, workspace
        self.warnings, self.questions_asked = [], 0
        workspace.messages.warned.connect(self.warnings.append)
        workspace.lifecycle.may_replace = self._discard

    def __getattr__(self, name):
        return getattr(self.workspace, name)

    def _discard(self, go_on):
        self.questions_asked += self.saving.is_unsaved
        go_on()

    def settle(self):
        self._qtbot.waitUntil(lambda: self.jobs.idle, timeout=PATIENCE)

    def do(self, action, *arguments, **options):
        action(*arguments, **options)
        self.settle()

    def open(self, source):
        if isinstance(source, str):
            source = next(it for it in samples() if it.title == source)
        self.do(
            self.document.open,
            source if isinstance(source, GraphSource) else GraphSource.file(source),
        )

    def question(self, name):
        return self.features[name].question

    def ask(self, name):
        self.do(self.question(name).ask)
        return self.question(name)

    def nodes(self, *ids):
        return np.array([self.document.opened.nodes.index(it) for it in ids])

    def click(self, node):
        self.do(self.questions.pick, int(self.nodes(node)[0]))
        return self.current.cluster

    def keep(self, node):
        self.click(node)
        self.do(self.kept.keep_current)
        return self.current.cluster

    def filter(self, column, operator, value):
        self.do(self.filters.add_node_condition, Condition(column, operator, (str(value),)))

    def drag(self, node, by=5.0):
        drawing = (
            self.document.layout.drawing
            if self.focus.closeup is None
            else self.focus.closeup.drawing
        )
        places = drawing.scene.places(self.nodes(node))
        before = drawing.positions[places]
        move = Move(drawing.scene.nodes, places, before, before + np.float32(by))
        self.do(self.mover.show, move, in_passing=False)

    @property
    def positions(self):
        return self.document.layout.drawing.positions

    @property
    def kept_members(self):
        return [(it.name, it.cluster.members) for it in self.kept.items]


@pytest.fixture
def new_desk(qtbot, monkeypatch, tmp_path):
    """Makes workspaces that have Les Misérables open."""
    monkeypatch.setenv("MOTIFLENS_STATE", str(tmp_path / "state"))
    owner, desks = QObject(), []
    gc.disable()  # as in the app: Qt objects must not be collected on a worker

    def make():
        workspace = Workspace(None, Preferences(owner))
        workspace.setParent(owner)
        desks.append(desk := Desk(qtbot, workspace))
        desk.open("Les Misérables")
        return desk

    yield make
    for desk in desks:
        desk.close(keep_unsaved=False)
    owner.deleteLater()
    for widget in QApplication.topLevelWidgets():
        widget.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()
    assert [thread for thread in threading.enumerate() if "motiflens" in thread.name] == []


@pytest.fixture
def desk(new_desk):
    return new_desk()


@pytest.fixture
def ages(write):
    """A node table for Les Misérables, which also adds a node."""
    return write("id,age\nFantine,27\nValjean,64\nNewcomer,1\n", "ages.csv")
