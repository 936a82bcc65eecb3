"""Drives a real window for the benchmarks. Imports are late, so that the start is timed fairly."""

import gc
import time

_BUSY_MS = 1  # of CPU time. Idle ticks flatter a percentile, so it is also given without them.


class Driver:
    """Acts as a user, and notes when the canvas has drawn what."""

    def __init__(self, path, launched):
        gc.disable()  # as the real command does
        from PySide6.QtCore import Qt, QTimer
        from PySide6.QtWidgets import QApplication

        from motiflens_app.document.graph_source import GraphSource
        from motiflens_app.shell import launch

        self.application = QApplication([])
        self.window = launch.GradualStart(GraphSource.file(path)).window
        self.workspace, self.canvas = self.window.workspace, self.window.canvases.overview
        self.features = features = self.workspace.features
        self.heatmap, self.seeds = features["heatmap"].question, features["heatmap"].seeds
        self.comparison = features["compare"].question
        import numpy as np

        self.launched = launched
        self.random = np.random.default_rng(launched.as_integer_ratio()[0])
        self.paints, self.beats, self.cluster_drawn, self.settled = [], [], None, None
        self.canvas.painted.connect(self.note_paint)
        self.window.canvases.closeup.painted.connect(self.note_paint)
        self.heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self.heart.timeout.connect(lambda: self.beats.append((time.time(), time.thread_time())))
        self.heart.start()
        self.application.processEvents()
        while not self.window.windowHandle().isExposed():
            self.application.processEvents()
        self.up = time.time()
        self.beats[:] = [(self.up, time.thread_time())]
        import window_scenes

        self.scenes = window_scenes

    def gaps(self):
        """Of the gaps between the timer's ticks, in ms: the longest, and the thread's CPU time."""
        import numpy as np

        gaps, cpu = 1000 * np.diff(self.beats, axis=0).T
        return {
            "gap": gaps.max(),
            "its cpu": cpu[gaps.argmax()],
            "usual cpu": np.percentile(cpu, 99),
            "busy cpu": np.percentile(cpu[cpu >= _BUSY_MS], 99),
            "most cpu": cpu.max(),
        }

    def note_paint(self):
        self.paints.append(time.time())
        marked = self.window.canvases.canvas.still.request.marked
        is_drawn = len(marked.members) and marked.seeds == self.workspace.current.seeds
        if self.cluster_drawn is None and is_drawn:
            self.cluster_drawn = time.time()

    def wait(self, until):
        from PySide6.QtCore import QEventLoop

        while not until():
            self.application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            drawing = self.workspace.document.layout.drawing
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
        """Inputs a second that are painted before the next, while 60 arrive a second."""
        start, painted = time.time(), 0
        for step in range(steps):
            before = len(self.paints)
            move(step)
            self.application.processEvents()
            self.wait(lambda step=step: time.time() >= start + (step + 1) / 60)
            painted += len(self.paints) > before
        return painted / (time.time() - start)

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
