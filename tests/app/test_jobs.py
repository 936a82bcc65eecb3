"""Whole jobs on public graphs, from opening to the exported files."""

import csv
import gzip
from datetime import UTC, datetime

import networkx as nx
from PySide6.QtWidgets import QMessageBox

import motiflens
import reference
from motiflens_app.document.source import Source


def choose_community(user, row):
    table = user.page("map").table
    user.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())
    user.settle()


def test_an_organisation_by_passengers_by_a_directed_motif_and_in_a_window_of_time(
    user, data, tmp_path
):
    graphs, picker = data / "graphs", user.window.controls.motif
    user.open(Source.file(graphs / "USairports_edges.csv.gz", graphs / "USairports_nodes.csv.gz"))
    user.click(user.tab("map"))
    user.pick(user.window.controls.weights.by, "Passengers")
    user.settle_unpainted()
    choose_community(user, 0)
    user.turn_to("Bridges")
    assert user.cluster.weight == "Passengers"
    assert user.window.result.bridges.members.rows.text(0, 0) in user.cluster.members

    user.open(graphs / "CollegeMsg.txt.gz")
    user.click(user.shown(QMessageBox).button(QMessageBox.StandardButton.Discard))
    user.settle_unpainted()
    user.click(user.tab("map"))
    user.type_in(user.add_filter("Edges by column 3").fields[1], "2004-04-30")
    user.settle_unpainted()
    user.click(picker.buttons["M4"])
    user.settle_unpainted()
    rows = map(
        str.split,
        gzip.decompress((graphs / "CollegeMsg.txt.gz").read_bytes()).decode().splitlines(),
    )
    may = datetime(2004, 5, 1, tzinfo=UTC).timestamp()
    april = nx.DiGraph((u, v) for u, v, time in rows if int(time) < may)
    assert picker.buttons["M4"].count == len(reference.instances(april, "M4"))

    user.press(user.actions.summary)
    user.press(user.actions.export_map)
    user.answer_file_dialog(tmp_path / "map.csv")
    user.settle()
    expected = motiflens.map_graph(
        motiflens.Graph(user.workspace.document.view), motif="M4"
    ).to_frame()
    written = list(csv.reader((tmp_path / "map.csv").read_text().splitlines()))
    assert written[1:] == [list(map(str, row)) for row in expected.rows()]
    assert len(written) == 1 + 1899
