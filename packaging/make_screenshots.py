"""Take the manual's screenshots from a real window. Needs a display; Xvfb will do.

The maps of public graphs are drawn only if MOTIFLENS_DATA names a folder with `graphs/`.
"""

import gzip
import os
import tempfile
from pathlib import Path
from time import monotonic

from PySide6.QtWidgets import QApplication

from motiflens.motifs import clique_of_order
from motiflens_app.common.folders import resource
from motiflens_app.document.source import Source, samples
from motiflens_app.features.compare.feature import CompareFeature
from motiflens_app.features.heatmap.feature import HeatmapFeature
from motiflens_app.shell import launch
from motiflens_app.shell.window import MainWindow

_MAPS = {
    "dblp": ("com-dblp.ungraph.txt.gz", None),
    "cnr": ("cnr-2000.arcs.txt.gz", None),
    "lastfm": ("lastfm_asia_edges.csv.gz", ("lastfm_asia_target.csv.gz", "country")),
    "email": ("email-Eu-core.txt.gz", ("email-Eu-core-department-labels.txt.gz", "dept")),
}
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


def maps(window: MainWindow, graphs: Path, scratch: Path) -> None:
    workspace = window.workspace
    for name, (edges, classes) in _MAPS.items():
        tables = []
        if classes is not None:  # under a title that says what they are
            file, title = classes
            rows = gzip.decompress((graphs / file).read_bytes()).decode().replace(" ", ",").split()
            tables.append(scratch / f"{name}-nodes.csv")
            tables[0].write_text(
                "\n".join([f"id,{title}", *(it for it in rows if it[0].isdigit())])
            )
        workspace.document.open(Source.file(graphs / edges, tables))
        settle(window)
        window.resize(1500, 1010)
        workspace.features["map"].question.ask()
        settle(window)
        window.canvases.overview.grab().save(str(resource("manual", f"map-{name}.png")))


def main() -> None:
    with tempfile.TemporaryDirectory() as state:
        os.environ["MOTIFLENS_STATE"] = state
        _application = QApplication([])
        window = launch.start(None)
        _collector = launch.collect_garbage_on_gui_thread(window)
        window.resize(1280, 720)
        tour(window)
        if data := os.environ.get("MOTIFLENS_DATA"):
            maps(window, Path(data, "graphs"), Path(state))
        window.close()


if __name__ == "__main__":
    main()
