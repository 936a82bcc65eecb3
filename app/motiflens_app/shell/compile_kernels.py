"""A script that compiles kernels by running each method, in the order that users reach them.

The window, the launcher and the bundle's build run it. It fails if the kernels cannot be kept.
"""

import gc
import os
import sys
from contextlib import suppress
from itertools import combinations

import numpy as np
import psutil

import motiflens
from motiflens.graph import count_view, view_of
from motiflens.layout import packed_discs
from motiflens.local import METHODS
from motiflens.peeling import PEEL_METHODS
from motiflens.runtime import finish, kernel_folder, mark_kernels_complete, scratch_folder
from motiflens_app.common.process import run_and_exit


def main() -> int:
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    if kernel_folder() is not None:
        _run_methods()
        with suppress(ImportError):  # the subcommands work without Qt's system libraries
            _run_window()
    if mark_kernels_complete():
        return 0
    print("The compiled kernels cannot be written to the cache.", file=sys.stderr)
    return 1


def _run_methods() -> None:
    edges = [*combinations(range(13), 2), *combinations(range(12, 20), 2)]
    graph = motiflens.from_edges(
        edges, columns={"weight": [1 + at % 7 for at in range(len(edges))]}
    )
    finish(count_view(view_of(motiflens.filter_graph(graph, keep_edges="weight>2"))))
    weighted = motiflens.filter_graph(
        graph, keep_edges="weight>1", keep_nodes=["core>0", "component=1"], weight="weight"
    )
    for order in (3, 2):
        motiflens.cluster(weighted, 0, order=order)
    motiflens.lay_out(weighted)

    motiflens.map_graph(graph)
    packed_discs(np.eye(2), np.ones(2), 1)
    motiflens.peel(graph)
    for motif in ("M5", "butterfly"):
        motiflens.count_motif(graph, motif)
        motiflens.cluster(graph, 0, motif=motif)
        motiflens.peel(graph, motif=motif)
    motiflens.peel(graph, order=4)
    motiflens.find_clusters(motiflens.balls(graph))
    motiflens.triadic(graph, "core")
    for order in (3, 4):
        motiflens.cluster(graph, 0, order=order, tighten=True)
    for method in METHODS:
        motiflens.cluster(graph, 0, method=method)
    for method in PEEL_METHODS:
        motiflens.peel(graph, order=4, method=method)
    motiflens.peel(weighted)
    motiflens.peel(weighted, method="spectral")
    for method in METHODS:
        motiflens.cluster(weighted, 0, method=method, tighten=True)


def _run_window() -> None:
    """Ask each question in a window that nobody sees, for the kernels that draw and explain."""
    from PySide6.QtCore import QEventLoop, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from motiflens_app.shell import launch

    qInstallMessageHandler(lambda *_: None)  # Qt remarks on having no screen
    gc.disable()  # Qt objects crash if a worker collects them
    with scratch_folder() as state:
        os.environ.update(MOTIFLENS_STATE=str(state), QT_QPA_PLATFORM="offscreen")
        application, window = QApplication([]), launch.start(None)
        try:
            for feature in window.workspace.features.values():
                feature.question.ask()
                application.processEvents()
                while not window.workspace.jobs.idle:
                    application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        finally:
            window.close_now(keep_unsaved=False)


if __name__ == "__main__":
    run_and_exit(main)
