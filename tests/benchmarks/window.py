"""How the window responds on com-DBLP. Needs a display; Xvfb will do.

Each run is a new process: the first with an empty kernel cache, the others with that cache.
With the argument `filters` or `map`, only that is measured.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import DBLP, data, peak_megabytes, table

from motiflens.motifs._registry import clique_of_order

CLICKS = 300
WARM_RUNS = 3
LISTED = 5_000_000
CHANGES = 100  # of filter


class Driver:
    """Acts as a user, and notes when the canvas has drawn what."""

    def __init__(self, path, launched):
        import numpy as np
        from PySide6.QtCore import Qt, QTimer
        from PySide6.QtTest import QTest
        from PySide6.QtWidgets import QApplication

        import motiflens_app.cli  # noqa: F401  (the real command imports it too)
        from motiflens_app.document.source import Source
        from motiflens_app.shell import launch

        self.application = QApplication([])
        self.window = launch.start(Source.file(path))
        self.opened = time.time()
        self.collector = launch.collect_garbage_on_gui_thread(self.window)
        self.workspace, self.canvas = self.window.workspace, self.window.canvases.overview
        self.features = features = self.workspace.features
        self.heatmap, self.seeds = features["heatmap"].question, features["heatmap"].seeds
        self.comparison = features["compare"].question
        QTest.qWaitForWindowExposed(self.window)
        self.application.processEvents()
        self.launched, self.up = launched, time.time()
        self.random = np.random.default_rng(launched.as_integer_ratio()[0])
        self.paints, self.beats, self.cluster_drawn, self.settled = [], [], None, None
        self.canvas.painted.connect(self.note_paint)
        self.heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self.heart.timeout.connect(lambda: self.beats.append(time.time()))
        self.heart.start()

    def note_paint(self):
        self.paints.append(time.time())
        if self.cluster_drawn is None and self.workspace.current.cluster is not None:
            self.cluster_drawn = time.time()

    def wait(self, until):
        from PySide6.QtCore import QEventLoop

        while not until():
            self.application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            drawing = self.workspace.document.drawing
            if self.settled is None and drawing is not None and drawing.settled:
                self.settled = time.time()

    def click(self):
        """Click a random node, watch its cluster to the end and its Focus, and go back."""
        from PySide6.QtCore import Qt
        from PySide6.QtTest import QTest

        node = int(self.random.integers(self.workspace.document.opened.graph.node_count))
        at = self.canvas.point_of(node).toPoint()
        self.cluster_drawn, start = None, time.time()
        QTest.mouseClick(self.canvas, Qt.MouseButton.LeftButton, pos=at)
        self.wait(lambda: self.cluster_drawn)
        self.wait(
            lambda: not self.workspace.current.job.running and self.window.canvases.closeup.frame
        )
        QTest.mouseClick(self.window.canvases.back, Qt.MouseButton.LeftButton)
        self.application.processEvents()
        return self.cluster_drawn - start

    def frame_rate(self, move, steps=180):
        """Frames a second while input arrives 60 times a second."""
        start, before = time.time(), len(self.paints)
        for step in range(steps):
            move(step)
            self.application.processEvents()
            self.wait(lambda step=step: time.time() >= start + (step + 1) / 60)
        return (len(self.paints) - before) / (time.time() - start)

    def pan(self):
        from PySide6.QtCore import QPoint, Qt
        from PySide6.QtTest import QTest

        QTest.mousePress(self.canvas, Qt.MouseButton.LeftButton, pos=QPoint(300, 300))
        rate = self.frame_rate(
            lambda step: QTest.mouseMove(self.canvas, QPoint(310 + 4 * abs(step % 60 - 30), 300))
        )
        QTest.mouseRelease(self.canvas, Qt.MouseButton.LeftButton)
        return rate

    def zoom(self):
        return self.frame_rate(lambda step: self.canvas.zoom(0.2 if step < 90 else -0.2))


def first_run(driver):
    progress = driver.window.status.progress
    driver.wait(lambda: driver.paints or progress.isVisible())
    shown = progress.isVisible()
    driver.wait(lambda: driver.paints)
    driver.click()
    return {"cluster": driver.cluster_drawn - driver.launched, "progress": shown}


def warm_run(driver):
    import numpy as np

    driver.wait(lambda: driver.paints)
    early, rates = [], []
    while driver.settled is None:
        early.append(driver.click())
        if len(early) == 5:
            rates += [
                driver.frame_rate(lambda step: driver.canvas.zoom(0.1 if step < 30 else -0.1), 60)
            ]
            driver.canvas.fit()
    later = [driver.click() for _ in range(CLICKS // WARM_RUNS - len(early))]
    rates += [driver.pan(), driver.zoom()]
    driver.canvas.zoom(14)
    rates.append(driver.pan())
    assert driver.workspace.document.moves == 0
    return {
        "up": driver.up - driver.launched,
        "picture": driver.paints[0] - driver.opened,
        "settled": driver.settled - driver.opened,
        "early": early,
        "clicks": early + later,
        "stall": float(np.diff(driver.beats).max()),
        "rate": min(rates),
        "megabytes": peak_megabytes(),
    }


def child(kind, cache, *graph):
    command = [sys.executable, __file__, kind, str(time.time()), *graph]
    state = tempfile.mkdtemp(dir=cache)  # so that no run inherits another's docks
    environment = {**os.environ, "MOTIFLENS_CACHE": cache, "MOTIFLENS_STATE": state}
    return json.loads(subprocess.check_output(command, env=environment))


def main():
    import numpy as np

    data(DBLP)
    with tempfile.TemporaryDirectory() as cache:
        first = child("first", cache)
        child("settle", cache)  # compiles the kernels that the first run did not get to
        alone = [child("settle", cache) for _ in range(WARM_RUNS)]
        runs = [child("warm", cache) for _ in range(WARM_RUNS)]
        _, *peels = [child("peel", cache) for _ in range(1 + WARM_RUNS)]  # the first compiles
        _, *heats = [child("heat", cache) for _ in range(1 + WARM_RUNS)]
        _, *compares = [child("compare", cache) for _ in range(1 + WARM_RUNS)]
        keeps = [child("keep", cache) for _ in range(WARM_RUNS)]
        handles = [child("handle", cache) for _ in range(WARM_RUNS)]
        lists = [child("node_table", cache) for _ in range(WARM_RUNS)]
        filtering = filter_rows(cache)
    clicks, early = (
        1000 * np.concatenate([run[key] for run in runs]) for key in ("clicks", "early")
    )

    def spread(key, form, scale=1, runs=runs):
        low, middle, high = np.percentile([scale * run[key] for run in runs], [0, 50, 100])
        return f"{middle:{form}} ({low:{form}} to {high:{form}})"

    rows = [
        ["Process start to window, s", 2, spread("up", ".2f")],
        ["Opening to first picture, s", 3, spread("picture", ".1f")],
        ["Opening to settled layout, left alone, s", 15, spread("settled", ".1f", runs=alone)],
        ["The same, clicking throughout, s", 15, spread("settled", ".1f")],
        [f"Click to first cluster, median of {len(clicks)}, ms", 50, f"{np.median(clicks):.0f}"],
        ["The same, 99th percentile, ms", 150, f"{np.percentile(clicks, 99):.0f}"],
        [f"The same, median of the {len(early)} during layout, ms", 50, f"{np.median(early):.0f}"],
        ["Longest stall, left alone, ms", 50, spread("stall", ".0f", 1000, runs=alone)],
        ["The same, clicking throughout, ms", 50, spread("stall", ".0f", 1000)],
        ["The same, peeling at orders 3 to 6, ms", 50, spread("stall", ".0f", 1000, runs=peels)],
        ["The same, in the heatmap, ms", 50, spread("stall", ".0f", 1000, runs=heats)],
        ["The same, comparing groups, ms", 50, spread("stall", ".0f", 1000, runs=compares)],
        ["The same, saving and opening files, ms", 50, spread("stall", ".0f", 1000, runs=keeps)],
        ["The same, dragging half the nodes, ms", 50, spread("stall", ".0f", 1000, runs=handles)],
        [
            "The same, in a table of 5 million nodes, ms",
            50,
            spread("stall", ".0f", 1000, runs=lists),
        ],
        ["That table: showing it, s", "", spread("show", ".1f", runs=lists)],
        ["That table: filtering by a word, s", "", spread("filter", ".1f", runs=lists)],
        ["That table: sorting by name, s", "", spread("sort", ".1f", runs=lists)],
        ["Saving a project, s", "", spread("save", ".1f", runs=keeps)],
        ["Opening it, until all is drawn and indexed, s", "", spread("reopen", ".1f", runs=keeps)],
        ["Compare groups to its first estimates, s", "", spread("first", ".2f", runs=compares)],
        ["The same, to the exact values, s", "", spread("done", ".1f", runs=compares)],
        ["Heatmap to its first picture, s", 0.5, spread("picture", ".2f", runs=heats)],
        ["Heatmap to all six measures at radius 3, s", "", spread("done", ".1f", runs=heats)],
        ["Pan and zoom with input at 60 Hz, frames/s", 30, spread("rate", ".0f")],
        ["Dragging half the nodes, frames/s", "", spread("rate", ".0f", runs=handles)],
        ["Peak memory, MB", 1000, spread("megabytes", ".0f")],
        ["The same, peeling, MB", 1000, spread("megabytes", ".0f", runs=peels)],
        ["The same, in the heatmap, MB", 1000, spread("megabytes", ".0f", runs=heats)],
        ["Very first run: process start to a cluster, s", 20, f"{first['cluster']:.1f}"],
        ["Very first run: progress is shown", "yes", "yes" if first["progress"] else "no"],
    ]
    table(["Measure", "Aim", "Measured"], rows + filtering)


def filter_rows(cache):
    """Give com-DBLP random weights and times, and measure filtering by them."""
    import numpy as np
    import polars as pl

    ends, random = np.loadtxt(data(DBLP), np.int64), np.random.default_rng(0)
    columns = {
        "weight": random.uniform(0.01, 1, len(ends)).round(3),
        "time": random.integers(1_000_000_000, 1_600_000_000, len(ends)),
    }
    path = Path(cache, "weighted.csv")
    pl.DataFrame({"source": ends[:, 0], "target": ends[:, 1], **columns}).write_csv(path)
    run = child("filter", cache, path)

    def percentiles(key):
        return "{:.0f}, {:.0f}".format(*np.percentile(1000 * np.array(run[key]), [50, 95]))

    quarters = (f"{np.median(part):.0f}" for part in np.array_split(run["memory"], 4))
    return [
        ["A handle's move to its counts: median, 95th percentile, ms", 50, percentiles("counts")],
        ["Letting go to the new cluster drawn: the same, ms", 300, percentiles("clusters")],
        ["Longest stall while filtering, ms", 50, f"{1000 * run['stall']:.0f}"],
        [f"Memory in each quarter of {CHANGES} changes, MB", "level", ", ".join(quarters)],
    ]


def map_rows(cache):
    import numpy as np

    _, *runs = [child("map", cache) for _ in range(1 + WARM_RUNS)]  # the first compiles
    titles = {
        "colours": "First picture to the communities' colours, s",
        "regions": "Opening to the settled map with its names, s",
        "rate": "Pan and zoom, the least of four depths, frames/s",
        "down": "A double-click to the opened community, median, s",
        "stall": "Longest stall, ms",
        "megabytes": "Peak memory, MB",
    }
    spreads = {key: np.percentile([run[key] for run in runs], [50, 0, 100]) for key in titles}
    return [
        [title, "{:.3g} ({:.3g} to {:.3g})".format(*spreads[key])] for key, title in titles.items()
    ]


def read_map(driver):
    """Watch the map arrive, move about in it, and go down to a group and back."""
    import numpy as np
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    canvas, feature, jobs = driver.canvas, driver.features["map"], driver.workspace.jobs
    driver.wait(lambda: driver.paints and canvas.frame.request.node_colours.ndim == 2)
    colours = time.time() - driver.paints[0]
    driver.wait(lambda: canvas.frame.under is not None)
    regions = time.time() - driver.opened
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
    stall = 1000 * float(np.diff(driver.beats).max())
    figures = {"colours": colours, "regions": regions, "rate": min(rates), "stall": stall}
    return figures | {"down": float(np.median(downs)), "megabytes": peak_megabytes()}


def settle(driver):
    import numpy as np

    driver.wait(lambda: driver.settled and driver.workspace.jobs.idle)
    return {"settled": driver.settled - driver.opened, "stall": float(np.diff(driver.beats).max())}


def peel(driver):
    import numpy as np

    settle(driver)
    driver.beats.clear()
    driver.features["split"].question.ask()
    for order in range(3, 7):
        driver.window.controls.motif.buttons[clique_of_order(order).name].click()
        driver.wait(lambda: driver.workspace.jobs.idle)
        assert driver.workspace.current.cluster.order == order
    return {"stall": float(np.diff(driver.beats).max()), "megabytes": peak_megabytes()}


def heat(driver):
    """Open the heatmap, move its slider, choose each measure, and find clusters."""
    import numpy as np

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
    assert driver.seeds.survey.final
    stall = float(np.diff(driver.beats).max())
    return {"picture": drawing, "done": done, "stall": stall, "megabytes": peak_megabytes()}


def compare(driver):
    """Compare by log-degree, degree and 5,000 known communities, and choose a group of each."""
    import numpy as np

    from motiflens_app.features.compare.model import GroupSource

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
        page.table.selectRow(2)
    driver.wait(lambda: workspace.jobs.idle)
    assert workspace.details.details.match.f1 == 1
    return {"first": first, "done": done, "stall": float(np.diff(driver.beats).max())}


def keep(driver):
    """Keep ten clusters, save the project, export the graph, and open both again."""

    import numpy as np

    from motiflens_app.document.source import Source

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
            "reopen": lambda: workspace.document.open(Source.file(project)),
            "import": lambda: workspace.document.open(Source.file(graph)),
        }.items():
            driver.wait(lambda: workspace.jobs.idle)
            start = time.time()
            step()
            driver.wait(lambda: workspace.jobs.idle)
            seconds[key] = time.time() - start
    assert workspace.document.shows_stored
    return seconds | {"stall": float(np.diff(driver.beats).max())}


def handle(driver):
    """Lasso half of the graph, and drag it about."""
    import numpy as np
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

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
        frames.append(canvas.point_of(int(selected[0])).x())

    began = time.time()
    driver.frame_rate(move, 120)
    rate = len(set(frames)) / (time.time() - began)
    QTest.mouseRelease(canvas, left)
    assert driver.workspace.document.moves == 1
    return {"rate": rate, "stall": float(np.diff(driver.beats).max())}


def filter_edges(driver):
    """With a cluster on show, drag the handles of a weight and of a time in turn."""
    import numpy as np
    import psutil
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    from motiflens_app.document.filtering import Subject

    settle(driver)
    workspace, panel, left = driver.workspace, driver.window.filters, Qt.MouseButton.LeftButton
    document, current = workspace.document, workspace.current
    driver.window.docks.show_filters.trigger()
    for name in ("weight", "time"):
        panel.open_card(Subject(True, name))
    workspace.query.run([int(document.shown.hubs[-1])])
    driver.wait(lambda: workspace.jobs.idle)
    workspace.focus.decide(False)
    counted, drawn, run = [], [], {"counts": [], "clusters": [], "memory": []}

    def note_cluster():
        scene = driver.canvas.frame.request.drawing.scene
        is_new = document.view is not before and scene is document.drawing.scene
        if is_new and current.cluster is not None:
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
        run["memory"].append(psutil.Process().memory_info().rss / 1e6)
    return run | {"stall": float(np.diff(driver.beats).max())}


def node_table(driver):
    """The node table of a graph with five million named nodes."""

    import numpy as np
    import polars as pl
    from PySide6.QtCore import Qt

    from motiflens_app.document.source import Source

    workspace, panel, seconds = driver.workspace, driver.window.nodes, {}
    with tempfile.TemporaryDirectory() as name:
        edges, nodes, ids = Path(name, "edges.csv"), Path(name, "nodes.csv"), np.arange(LISTED)
        pl.DataFrame({"source": ids, "target": driver.random.permutation(ids)}).write_csv(edges)
        names = "Node " + pl.Series(driver.random.permutation(ids)).cast(pl.String)
        pl.DataFrame({"id": ids, "name": names}).write_csv(nodes)
        workspace.document.open(Source.file(edges, nodes))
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
    return seconds | {"stall": float(np.diff(driver.beats).max())}


if __name__ == "__main__":
    if len(sys.argv) == 1:
        main()
    elif sys.argv[1:] == ["filters"]:
        with tempfile.TemporaryDirectory() as folder:
            table(["Measure", "Aim", "Measured"], filter_rows(folder))
    elif sys.argv[1:] == ["map"]:
        with tempfile.TemporaryDirectory() as folder:
            table(["Measure", "Measured"], map_rows(folder))
    else:
        driver = Driver(Path(sys.argv[3]) if sys.argv[3:] else data(DBLP), float(sys.argv[2]))
        kinds = {
            "first": first_run,
            "settle": settle,
            "warm": warm_run,
            "peel": peel,
            "heat": heat,
            "compare": compare,
            "keep": keep,
            "handle": handle,
            "filter": filter_edges,
            "map": read_map,
            "node_table": node_table,
        }
        print(json.dumps(kinds[sys.argv[1]](driver)))
        driver.window.close_now(keep_unsaved=False)
