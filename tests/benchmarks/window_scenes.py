"""What the user does in each run of the window's benchmark. Each scene returns its figures."""

import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from common import data
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from motiflens.motifs._registry import clique_of_order
from motiflens_app.document.filters.editor import Subject
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.features.compare.model import GroupSource

CLICKS = 60
LISTED = 5_000_000
CHANGES = 40  # of filter


def first_run(driver):
    progress = driver.window.status.progress
    driver.wait(lambda: driver.paints or progress.isVisible())
    shown = progress.isVisible()
    driver.wait(lambda: driver.paints)
    driver.click()
    return {"cluster": driver.cluster_drawn - driver.launched, "progress": shown}


def click_throughout(driver):
    driver.wait(lambda: driver.paints)
    early, rates = [], []
    while driver.settled is None:
        early.append(driver.click())
        if len(early) == 5:
            rates += [
                driver.frame_rate(lambda step: driver.canvas.zoom(0.1 if step < 30 else -0.1), 60)
            ]
            driver.canvas.fit()
    later = [driver.click() for _ in range(CLICKS - len(early))]
    rates += [driver.pan(), driver.zoom()]
    driver.canvas.zoom(14)
    rates.append(driver.pan())
    assert driver.workspace.document.layout.by_hand is None
    return {
        "settled": driver.settled - driver.up,
        "early": early,
        "clicks": early + later,
        "rate": min(rates),
    }


def read_map(driver):
    """Watch the map arrive, move about in it, and go down to a group and back."""
    canvas, feature, jobs = driver.canvas, driver.features["map"], driver.workspace.jobs
    driver.wait(lambda: driver.paints and canvas.frame.request.node_colours.ndim == 2)
    colours = time.time() - driver.paints[0]
    driver.wait(lambda: canvas.frame.under is not None)
    feature.question.ask()
    rates = [driver.pan(), driver.zoom()]
    for notches in (7, 7):
        canvas.zoom(notches)
        rates.append(driver.pan())
    canvas.fit()
    driver.wait(lambda: jobs.idle)
    table, downs = feature.page.table, []
    while driver.workspace.focus.closeup is None:
        at, start = table.visualRect(table.rows.index(0, 0)).center(), time.time()
        QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
        QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
        driver.wait(lambda: jobs.idle)
        downs.append(time.time() - start)
    QTest.mouseClick(feature.bar.crumbs[0], Qt.MouseButton.LeftButton)
    driver.wait(lambda: jobs.idle)
    figures = {"colours": colours, "rate": min(rates)}
    return figures | {"down": float(np.median(downs))}


def settle(driver):
    driver.wait(lambda: driver.settled and driver.workspace.jobs.idle)
    return {"picture": driver.paints[0] - driver.up, "settled": driver.settled - driver.up}


def peel(driver):
    settle(driver)
    driver.beats.clear()
    driver.features["split"].question.ask()
    for order in range(3, 7):
        driver.window.controls.motif.buttons[clique_of_order(order).name].click()
        driver.wait(lambda: driver.workspace.jobs.idle)
        assert driver.workspace.current.cluster.order == order
    return {}


def heat(driver):
    """Open the heatmap, move its slider, choose each measure, and find clusters."""
    settle(driver)
    driver.beats.clear()
    workspace, panel, start = driver.workspace, driver.features["heatmap"].panel, time.time()
    driver.heatmap.ask()
    driver.wait(lambda: driver.canvas.frame.request.raised is not None)
    drawn = len(driver.paints)
    driver.wait(lambda: len(driver.paints) > drawn)
    drawing = driver.paints[drawn] - start
    panel.radius.setValue(3)
    driver.wait(lambda: not driver.heatmap.job.running)
    done = time.time() - start
    for radius, measure in enumerate(driver.heatmap.settings.measures):
        driver.heatmap.show(measure=measure, radius=1 + radius % 3)
        driver.wait(lambda: workspace.jobs.idle)
    driver.features["heatmap"].actions.find_clusters.trigger()
    driver.wait(lambda: workspace.jobs.idle)
    assert driver.seeds.found.command.is_exact
    return {"picture": drawing, "done": done}


def compare(driver):
    """Compare by log-degree, degree and 5,000 known communities, and choose a group of each."""
    settle(driver)
    driver.beats.clear()
    workspace, page, start = driver.workspace, driver.features["compare"].page, time.time()
    driver.comparison.ask()
    driver.wait(lambda: page._shown and page._shown.samples)
    first = time.time() - start
    driver.wait(lambda: page._shown.final)
    done = time.time() - start
    workspace.truth.read(data("graphs/com-dblp.top5000.cmty.txt.gz"))
    for by in ("log-degree", "degree", GroupSource.FILE):
        driver.wait(lambda: workspace.jobs.idle)
        driver.comparison.group_by(by)
        driver.wait(lambda: workspace.jobs.idle and page._shown is driver.comparison.triads)
        page.table.chosen.emit(2)
    driver.wait(lambda: workspace.jobs.idle)
    assert workspace.details.value.match.f1 == 1
    return {"first": first, "done": done}


def keep(driver):
    """Keep ten clusters, save the project, export the graph, and open both again."""
    settle(driver)
    driver.beats.clear()
    workspace, seconds = driver.workspace, {}
    for _ in range(10):
        driver.click()
        workspace.kept.keep_current()
    with tempfile.TemporaryDirectory() as name:
        project, graph = Path(name, "a.motiflens"), Path(name, "a.graphml")
        for key, step in {
            "save": lambda: workspace.saving.save(project),
            "export": lambda: workspace.exports.write_graph({}, graph),
            "reopen": lambda: workspace.document.open(GraphSource.file(project)),
            "import": lambda: workspace.document.open(GraphSource.file(graph)),
        }.items():
            driver.wait(lambda: workspace.jobs.idle)
            start = time.time()
            step()
            driver.wait(lambda: workspace.jobs.idle)
            seconds[key] = time.time() - start
    assert workspace.document.layout.shows_stored
    return seconds


def drag(driver):
    """Lasso half of the graph, and drag it about."""
    settle(driver)
    driver.beats.clear()
    canvas, left, held = (
        driver.canvas,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.ControlModifier,
    )
    driver.workspace.appearance.use_lasso(True)
    QTest.mousePress(canvas, left, held, QPoint(5, 5))
    for corner in ((canvas.width() // 2, 5), (canvas.width() // 2, 900), (5, 900)):
        QTest.mouseMove(canvas, QPoint(*corner))
    QTest.mouseRelease(canvas, left, held, QPoint(5, 900))
    selected = driver.workspace.selection.selected
    start = canvas.point_of(int(selected[len(selected) // 2])).toPoint()
    QTest.mousePress(canvas, left, pos=start)
    frames = []

    def move(step):
        QTest.mouseMove(canvas, start + QPoint(10 + step, 0))
        frames.append(float(canvas.still.request.frame.request.drawing.positions[selected[0], 0]))

    began = time.time()
    driver.frame_rate(move, 120)
    rate = len(set(frames)) / (time.time() - began)
    QTest.mouseRelease(canvas, left)
    driver.wait(lambda: driver.workspace.jobs.idle)
    assert driver.workspace.document.layout.by_hand is not None
    return {"rate": rate}


def filter_edges(driver):
    """With a cluster on show, drag the handles of a weight and of a time in turn."""
    settle(driver)
    workspace, panel, left = driver.workspace, driver.window.filters, Qt.MouseButton.LeftButton
    document, current = workspace.document, workspace.current
    driver.window.docks.show_filters.trigger()
    for name in ("weight", "time"):
        panel.open_card(Subject(True, name))
    workspace.query.run([int(document.shown.hubs[-1])])
    driver.wait(lambda: workspace.jobs.idle)
    workspace.focus.decide(False)
    counted, drawn, memory, run = [], [], [], {"counts": [], "clusters": []}

    def note_cluster():
        still = driver.canvas.still.request
        scene = still.frame.request.drawing.scene
        is_new = document.view is not before and scene is document.layout.drawing.scene
        if is_new and len(still.marked.members) and current.cluster is not None:
            drawn.append(time.time())

    before = document.view
    workspace.filters.forecast_changed.connect(lambda: counted.append(time.time()))
    driver.canvas.painted.connect(note_cluster)
    driver.beats.clear()
    for change in range(CHANGES):
        slider, before = [*panel.cards.values()][change % 2].body.slider, document.view
        at = slider.point_of(slider.places[0]).toPoint()
        QTest.mousePress(slider, left, pos=at)
        for _ in range(3):
            while (to := slider.point_of(driver.random.uniform(1, 16)).toPoint()) == at:
                pass
            counted.clear()
            at, start = to, time.time()
            QTest.mouseMove(slider, at)
            driver.wait(lambda: counted)
            run["counts"].append(counted[0] - start)
        drawn.clear()
        start = time.time()
        QTest.mouseRelease(slider, left, pos=at)
        if document.wanted_view is not before:
            driver.wait(lambda: drawn)
            run["clusters"].append(drawn[0] - start)
        driver.wait(lambda: workspace.jobs.idle)
        memory.append(psutil.Process().memory_info().rss / 1e6)
    return run | {"early memory": memory[9], "late memory": memory[-1]}


def node_table(driver):
    """The node table of a graph with five million named nodes."""
    import polars as pl

    workspace, panel, seconds = driver.workspace, driver.window.nodes, {}
    with tempfile.TemporaryDirectory() as name:
        edges, nodes, ids = Path(name, "edges.csv"), Path(name, "nodes.csv"), np.arange(LISTED)
        pl.DataFrame({"source": ids, "target": driver.random.permutation(ids)}).write_csv(edges)
        names = "Node " + pl.Series(driver.random.permutation(ids)).cast(pl.String)
        pl.DataFrame({"id": ids, "name": names}).write_csv(nodes)
        workspace.document.open(GraphSource.file(edges, nodes))
        driver.wait(lambda: workspace.jobs.idle)
    driver.beats.clear()
    header = panel.table.horizontalHeader()
    for key, step in {
        "show": driver.window.docks.show_nodes.trigger,
        "filter": lambda: panel.filter.setText("1234"),
        "clear": panel.filter.clear,
        "sort": lambda: header.setSortIndicator(0, Qt.SortOrder.DescendingOrder),
        "end": panel.table.scrollToBottom,
        "select": panel.table.selectAll,
    }.items():
        start, beats = time.time(), len(driver.beats)
        step()
        driver.wait(lambda beats=beats: workspace.jobs.idle and len(driver.beats) > beats + 3)
        seconds[key] = time.time() - start
    assert (panel.table.rows.text(0, 0), len(workspace.selection.selected)) == (
        "Node 999999",
        LISTED,
    )
    return seconds
