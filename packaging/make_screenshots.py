"""Take the manual's screenshots from a real window. Needs a display; Xvfb will do.

Public graphs are drawn only if MOTIFLENS_DATA names a folder with `graphs/`.
"""

import gzip
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic

from PySide6.QtWidgets import QApplication

from motiflens.motifs import clique_of_order
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.features.compare.feature import CompareFeature
from motiflens_app.features.heatmap.feature import HeatmapFeature
from motiflens_app.features.map.feature import MapFeature
from motiflens_app.features.map.places import Place
from motiflens_app.shell import launch
from motiflens_app.shell.window import MainWindow

_MAPS = {
    "dblp": ("com-dblp.ungraph.txt.gz", None),
    "cnr": ("cnr-2000.arcs.txt.gz", None),
    "lastfm": ("lastfm_asia_edges.csv.gz", ("lastfm_asia_target.csv.gz", "country")),
    "email": ("email-Eu-core.txt.gz", ("email-Eu-core-department-labels.txt.gz", "dept")),
}
_GENES = (
    *("RPN3", "RPN6", "RPT1", "PRE1", "PRE2", "PRE9", "ARC15", "ARC18", "ARP3"),
    *("RRP4", "RRP43", "SKI6", "APC1", "CDC23", "APC2"),
)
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


def questions(window: MainWindow) -> None:
    workspace = window.workspace
    split, heatmap, compare = (workspace.features[name] for name in ("split", "heatmap", "compare"))
    assert isinstance(heatmap, HeatmapFeature)
    assert isinstance(compare, CompareFeature)
    shoot(window, "window")
    split.question.ask()
    for order in (3, 2, 4):
        workspace.query.set_motif(clique_of_order(order).name)
        settle(window)
    shoot(window, "best-split")
    workspace.query.set_motif("triangle")

    open_sample(window, "US flight routes")
    window.docks.show_table()
    window.nodes.filter.setText("international")
    workspace.focus.want(True)
    shoot(window, "node-table")
    window.docks.show_table(False)

    open_sample(window, "Countries and borders")
    shoot(window, "explaining")

    open_sample(window, "Planted communities")
    heatmap.question.ask()
    settle(window)
    heatmap.seeds.find()
    shoot(window, "heatmap")
    workspace.preferences.put("theme", "dark")
    compare.question.group_by("column:region")
    compare.question.ask()
    settle(window)
    compare.question.select(2)
    shoot(window, "compare-groups")
    workspace.preferences.put("theme", "light")


def organisation(window: MainWindow) -> None:
    open_sample(window, "Office mail (directed)")
    feature = window.workspace.features["map"]
    assert isinstance(feature, MapFeature)
    feature.question.ask()
    settle(window)
    feature.question.navigator.go_to(Place(1, None))
    feature.question.use_summary(True)
    settle(window)
    feature.page.table.chosen.emit(0)
    settle(window)
    window.side.show_results()
    window.result.tabs.setCurrentWidget(window.result.bridges)
    shoot(window, "tour-summary")
    feature.question.use_summary(False)
    window.result.tabs.setCurrentIndex(0)


def stranger(window: MainWindow) -> None:
    open_sample(window, "Planted communities")
    window.workspace.current.clear()
    window.workspace.styling.colour_by(None)
    window.workspace.features["map"].question.ask()
    shoot(window, "tour-map")


def genes(window: MainWindow, graphs: Path) -> None:
    workspace = window.workspace
    tables = [graphs / f"yeast_{name}.csv.gz" for name in ("nodes", "gene_names")]
    source = GraphSource.file(graphs / "yeast_edges.csv.gz", tables)
    workspace.document.open(replace(source, keep_edges=("Confidence=high",)))
    settle(window)
    workspace.sets.add([graphs / "yeast_go_slim.gmt.gz"])
    settle(window)
    labels = workspace.document.view.nodes.labels
    workspace.modules.sort(node for node in range(len(labels)) if labels[node] in _GENES)
    shoot(window, "tour-genes")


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
        workspace.document.open(GraphSource.file(graphs / edges, tables))
        settle(window)
        window.resize(1500, 1010)
        workspace.features["map"].question.ask()
        settle(window)
        window.canvases.overview.grab().save(str(resource("manual", f"map-{name}.png")))


@contextmanager
def fresh_window() -> Iterator[tuple[MainWindow, Path]]:
    """A window of 1280 by 720 with none of the user's settings, and a scratch folder."""
    with tempfile.TemporaryDirectory() as state:
        os.environ["MOTIFLENS_STATE"] = state
        _application = QApplication([])
        window = launch.start(None)
        _collector = launch.collect_garbage_on_gui_thread(window)
        window.resize(1280, 720)
        yield window, Path(state)
        window.close_now(keep_unsaved=False)


def main() -> None:
    with fresh_window() as (window, scratch):
        window.workspace.lifecycle.may_replace = lambda go_on: go_on()
        for take in (questions, organisation, stranger):
            take(window)
        if data := os.environ.get("MOTIFLENS_DATA"):
            genes(window, Path(data, "graphs"))
            maps(window, Path(data, "graphs"), scratch)


if __name__ == "__main__":
    main()
