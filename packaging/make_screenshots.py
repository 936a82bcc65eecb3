"""Take the manual's screenshots from a real window. Needs a display; Xvfb will do."""

import os
import tempfile
from time import monotonic

from PySide6.QtWidgets import QApplication

from motiflens.motifs import clique_of_order
from motiflens_app.common.folders import resource
from motiflens_app.document.source import samples
from motiflens_app.features.compare.feature import CompareFeature
from motiflens_app.features.heatmap.feature import HeatmapFeature
from motiflens_app.shell import launch
from motiflens_app.shell.window import MainWindow

_QUIET = 0.6  # seconds with nothing running, in which the tables and the status bar catch up


def settle(window: MainWindow) -> None:
    until = monotonic() + _QUIET
    while monotonic() < until:
        QApplication.processEvents()
        if not window.workspace.jobs.idle:
            until = monotonic() + _QUIET


def shoot(window: MainWindow, name: str) -> None:
    settle(window)
    window.grab().save(str(resource("manual", f"{name}.png")))


def open_sample(window: MainWindow, title: str) -> None:
    window.workspace.document.open(next(one for one in samples() if one.title == title))
    settle(window)


def tour(window: MainWindow) -> None:
    workspace = window.workspace
    split, heatmap, compare = (workspace.features[name] for name in ("split", "heatmap", "compare"))
    assert isinstance(heatmap, HeatmapFeature)
    assert isinstance(compare, CompareFeature)
    shoot(window, "window")
    split.question.ask()
    for order in (3, 2, 4):
        workspace.query.set_motif(clique_of_order(order).name)
        settle(window)
    shoot(window, "tour-split")
    workspace.query.set_motif("triangle")

    open_sample(window, "US flight routes")
    window.docks.show_table()
    window.nodes.filter.setText("international")
    workspace.focus.want(True)
    shoot(window, "tour-table")
    window.docks.show_table(False)

    open_sample(window, "Countries and borders")
    shoot(window, "tour-explain")

    open_sample(window, "Planted communities")
    heatmap.question.ask()
    settle(window)
    heatmap.seeds.find()
    shoot(window, "tour-heat")
    workspace.preferences.put("theme", "dark")
    compare.question.group_by("column:region")
    compare.question.ask()
    settle(window)
    compare.question.select(2)
    shoot(window, "tour-groups")
    workspace.preferences.put("theme", "light")
    workspace.current.clear()
    workspace.appearance.colour_by(None)
    workspace.features["map"].question.ask()
    shoot(window, "tour-map")


def main() -> None:
    with tempfile.TemporaryDirectory() as state:
        os.environ["MOTIFLENS_STATE"] = state
        _application = QApplication([])
        window = launch.start(None)
        _collector = launch.collect_garbage_on_gui_thread(window)
        window.resize(1280, 720)
        tour(window)
        window.close()


if __name__ == "__main__":
    main()
