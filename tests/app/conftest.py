import functools
import gc
import json
import random
import shlex
import sys
import threading
import traceback
from datetime import date, timedelta
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QLineEdit, QMenu, QToolButton

import motiflens
from land import REGIONS, SOURCE
from motiflens.layout import run_layout
from motiflens_app import cli
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.jobs import runner
from motiflens_app.shell import launch
from motiflens_app.shell.dialogs.figure import FigureDialog
from motiflens_app.widgets.actions import ActionSet

PATIENCE = 120_000  # ms; the first test may be compiling every kernel
LAYOUTS = {}


class User:
    """Works the window with mouse and keyboard."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.workspace = qtbot, window, window.workspace
        self.features = features = window.workspace.features
        self.split, self.comparison = features["split"].question, features["compare"].question
        self.heatmap, self.seeds = features["heatmap"].question, features["heatmap"].seeds
        sets = window.findChildren(ActionSet)
        self.actions = SimpleNamespace(**{k: v for one in sets for k, v in vars(one).items()})

    @property
    def question(self):
        """The name of the feature whose question is being asked."""
        (name,) = (name for name, one in self.features.items() if one.question.active)
        return name

    def tab(self, name):
        return self.window.switcher.tabs[self.features[name].question]

    def panel(self, name):
        return self.features[name].panels[0]

    def page(self, name):
        return self.features[name].page

    @property
    def canvas(self):
        return self.window.canvases.canvas

    @property
    def cluster(self):
        return self.workspace.current.cluster

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        """Wait until nothing is running and the canvas and table have caught up."""
        current, table = self.workspace.current, self.window.result.table.rows
        self.until(
            lambda: (
                self.workspace.jobs.idle
                and (
                    self.canvas.frame is not None
                    or self.workspace.document.layout.drawing is None
                    or self.window.canvases.stage is not None  # a covered canvas draws nothing
                )
                and (current.is_empty or list(table._items) == list(current.members))
            )
        )

    def are_workers_at_rest(self):
        """Whether no thread is still in a job, even in one that was stopped."""
        stacks = map(traceback.extract_stack, sys._current_frames().values())
        return not any(it.filename == runner.__file__ for stack in stacks for it in stack)

    def settle_unpainted(self):
        """Settle, and paint only the end. Painting each step of a layout or a peel is slow."""
        self.window.setUpdatesEnabled(False)
        self.settle()
        self.window.setUpdatesEnabled(True)
        QApplication.processEvents()
        self.canvas.grab()

    def open(self, source):
        self.workspace.document.open(
            source if isinstance(source, GraphSource) else GraphSource.file(source)
        )
        self.settle_unpainted()

    def open_sample(self, title):
        self.open(next(sample for sample in samples() if sample.title == title))

    def node(self, node_id):
        return self.workspace.document.opened.nodes.index(node_id)

    def click_node(self, node_id, modifier=Qt.KeyboardModifier.NoModifier):
        at = self.canvas.point_of(self.node(node_id)).toPoint()
        self.qtbot.mouseClick(self.canvas, Qt.MouseButton.LeftButton, modifier, at)

    def click(self, widget, at=None):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=at or widget.rect().center())

    def press(self, action):
        buttons = self.window.findChildren(QToolButton)
        self.click(next(b for b in buttons if b.defaultAction() is action and b.isVisible()))

    def move(
        self, widget, at, buttons=Qt.MouseButton.NoButton, held=Qt.KeyboardModifier.NoModifier
    ):
        at, none = QPointF(at), Qt.MouseButton.NoButton
        event = QMouseEvent(
            QEvent.Type.MouseMove,
            at,
            widget.mapToGlobal(at),
            none,
            buttons,
            held,
        )
        QApplication.sendEvent(widget, event)

    def drag(self, widget, start, end):
        left = Qt.MouseButton.LeftButton
        self.move(widget, start)
        self.qtbot.mousePress(widget, left, pos=start)
        for point in ((start + end) / 2, end):
            self.move(widget, point, left)
        self.qtbot.mouseRelease(widget, left, pos=end)

    def lasso(self, corners, held=Qt.KeyboardModifier.ControlModifier):
        left = Qt.MouseButton.LeftButton
        self.qtbot.mousePress(self.canvas, left, held, corners[0])
        for point in corners[1:]:
            self.move(self.canvas, point, left, held)
        self.qtbot.mouseRelease(self.canvas, left, held, corners[-1])

    def type_in(self, field, text):
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)

    def pick(self, box, text):
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        self.qtbot.keyClick(box.view(), Qt.Key.Key_Return)

    def menu(self, *titles):
        """Click through the menus, from the bar or from the menu that is open."""
        menu = QApplication.activePopupWidget() or self.window.menuBar()
        for title in titles:
            action = next(one for one in menu.actions() if title in one.text().replace("&", ""))
            assert action.isEnabled()
            self.click(menu, menu.actionGeometry(action).center())
            if (menu := QMenu.menuInAction(action)) is not None:
                self.until(menu.isVisible)

    def right_click(self, widget, at):
        reason = QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(widget, QContextMenuEvent(reason, at, widget.mapToGlobal(at)))

    def keys(self, keys):
        with self.qtbot.waitActive(self.window):
            self.window.activateWindow()
        self.qtbot.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def add_filter(self, title):
        """Choose an entry of "Add a filter", and return the body of the last card."""
        panel = self.window.filters
        if not self.window.docks.show_filters.isChecked():
            self.press(self.window.docks.show_filters)
        panel.add.menu().popup(panel.add.mapToGlobal(panel.add.rect().bottomLeft()))
        self.menu(title)
        self.settle()
        QApplication.processEvents()
        return getattr([*panel.cards.values()][-1], "body", None)

    def tick(self, values, text):
        (item,) = values.list.findItems(text, Qt.MatchFlag.MatchExactly)
        self.click(values.list.viewport(), values.list.visualItemRect(item).center())

    def shown(self, kind):
        return next((one for one in self.window.findChildren(kind) if one.isVisible()), None)

    def figure_dialog(self, show="The view", **numbers):
        """Open Export Figure, choose its content, and type in any of its numbers."""
        self.menu("File", "Export Figure")
        dialog = self.shown(FigureDialog)
        self.pick(dialog.content, show)
        for name, number in numbers.items():
            getattr(dialog, name).selectAll()
            self.qtbot.keyClicks(getattr(dialog, name), str(number))
        self.settle()
        return dialog

    def export_figure(self, path, show="The view", **numbers):
        dialog = self.figure_dialog(show, **numbers)
        self.pick(dialog.format, path.suffix[1:].upper())
        self.click(dialog.export)
        self.answer_file_dialog(path)
        self.settle()

    def turn_to(self, title):
        """Click a tab of the results."""
        bar = self.window.result.tabs.tabBar()
        place = [bar.tabText(at) for at in range(bar.count())].index(title)
        self.click(bar, bar.tabRect(place).center())

    def answer_file_dialog(self, path, kind=None):
        dialog = self.shown(QFileDialog)
        if kind is not None:
            self.pick(dialog.findChild(QComboBox, "fileTypeCombo"), kind)
        if dialog.fileMode() == QFileDialog.FileMode.ExistingFiles and Path(path).parent.is_dir():
            dialog.setDirectory(
                str(Path(path).parent)
            )  # or Qt adds a namesake from its last folder
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        field.setText(str(path))  # typing would open the completer, which takes the Return
        self.qtbot.keyClick(field, Qt.Key.Key_Return)


@functools.cache
def freeze_libraries():
    """Exempt the loaded libraries from garbage collection, as the app does, to keep it quick."""
    gc.freeze()


def lay_out_once(view, random_seed, levels):
    """Stream the real layout the first time that a graph is opened, and then only its end."""
    graph = motiflens.Graph(view)
    key = (
        tuple(graph.ids()),
        tuple(map(tuple, map(graph.neighbours, graph.ids()[:50]))),
        repr(graph),
        random_seed,
        *(numbers.tobytes() for numbers in levels),
    )
    if key in LAYOUTS:
        yield LAYOUTS[key]
        return
    for step in run_layout(view, random_seed, levels):
        yield step
    LAYOUTS[key] = step


@pytest.fixture
def new_user(qtbot, monkeypatch, tmp_path):
    """Starts a window on the first sample. The test fails if it leaves a thread behind."""
    import pyqtgraph

    pyqtgraph.setConfigOption("mouseRateLimit", 0)  # it would drop the quick moves of a drag
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    monkeypatch.setenv("MOTIFLENS_STATE", str(tmp_path / "state"))
    gc.disable()  # as in the app: Qt objects must not be collected on a worker

    def start(size=(1280, 720), *, tidy=True):
        window = launch.start(None)
        if tidy:
            qtbot.addWidget(window, before_close_func=lambda it: it.close_now(keep_unsaved=False))
        window.setUpdatesEnabled(False)
        if size:
            window.resize(*size)
        with qtbot.waitActive(window):
            window.activateWindow()
        user = User(qtbot, window)
        user.settle_unpainted()
        return user

    yield start
    gc.collect()
    freeze_libraries()
    gc.enable()
    assert [thread for thread in threading.enumerate() if "motiflens" in thread.name] == []


@pytest.fixture
def user(new_user, monkeypatch):
    monkeypatch.setattr("motiflens_app.document.drawing.layout.run_layout", lay_out_once)
    return new_user()


@pytest.fixture
def replay(capsys, monkeypatch, tmp_path):
    """Run what is on the clipboard, and return the last command's JSON lines."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("motiflens_app.document.results.shells._IS_WINDOWS", False)  # for shlex

    def run(*more):
        commands = [[]]
        for word in shlex.split(QApplication.clipboard().text()):
            commands.append([]) if word == "&&" else commands[-1].append(word)
        commands[-1] += ["--json", *more]
        for program, *arguments in commands:
            capsys.readouterr()
            assert (program, cli.run(arguments)) == ("motiflens", 0), capsys.readouterr().err
        QApplication.clipboard().clear()
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.fixture
def scored(tmp_path):
    """Five groups of twelve nodes, with columns of every kind: its source, and its rows."""
    chance, rows = random.Random(1), []
    for u, v in nx.planted_partition_graph(5, 12, 0.7, 0.04, seed=1).edges:
        for _ in range(chance.choice([1, 1, 2])):
            score = round(chance.uniform(0.3, 1) if u // 12 == v // 12 else chance.random() / 2, 3)
            day = str(date(2024, 1, 1) + timedelta(chance.randrange(200)))
            kind = chance.choice(["high", "high", "<b>low</b>"])
            rows.append((f"n{u}", f"n{v}", score + 0.0, kind, day, chance.randint(-9, 9)))
    edges, nodes = tmp_path / "scored.csv", tmp_path / "scored-nodes.csv"
    lines = ["source,target,score,kind,day,change", *(",".join(map(str, row)) for row in rows)]
    edges.write_text("\n".join(lines))
    nodes.write_text("id,team,age\n" + "".join(f"n{u},{'ABCDE'[u // 12]},{u}\n" for u in range(60)))
    return GraphSource.file(edges, nodes), rows


@pytest.fixture
def land_files(write):
    edges = write("source,target\n" + "".join(f"{u},{v}\n" for u, v in SOURCE.edges), "land.csv")
    rows = "".join(f"{u},{REGIONS[u // 60]}\n" for u in range(240))
    return edges, write(f"id,region\n{rows}", "land-nodes.csv")


@pytest.fixture
def mapped(user, land_files):
    """A user who has opened the map of `land`, and chosen the regions' level."""
    user.open(GraphSource.file(*land_files))
    user.click(user.tab("map"))
    user.settle()
    user.click(user.panel("map").levels[0])
    user.settle()
    return user


@pytest.fixture
def run(capsys):
    """Run a command, and return its status, its output and its errors."""

    def run(*arguments):
        status = cli.run([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
