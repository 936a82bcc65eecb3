"""Whole jobs, from opening a graph to the exported files."""

import csv
import gzip
import re
from datetime import UTC, datetime

import networkx as nx
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QMessageBox

import invariants
import motiflens
import reference
from land import (
    disc_of,
    double_click,
    members,
    row_of,
    the_map,
)
from motiflens_app.document.graph_source import GraphSource


def test_the_genes_job(user, data, tmp_path):
    folder = data / "graphs"
    user.open(GraphSource.file(folder / "yeast_edges.csv.gz", folder / "yeast_nodes.csv.gz"))
    for title, name in (("Node Table", "gene_names.csv.gz"), ("Sets", "go_slim.gmt.gz")):
        user.menu("File", f"Add {title}")
        user.answer_file_dialog(folder / f"yeast_{name}")
        user.settle()
    user.tick(user.add_filter("Confidence"), "high")
    user.settle()
    assert user.workspace.document.view.edge_count == 2455
    genes = "RPN3 RPN6 RPT1 PRE1 PRE2 PRE9 ARC15 ARC18 ARP3 RRP4 RRP43 SKI6 APC1 CDC23 APC2"
    QApplication.clipboard().setText(genes)
    user.menu("Edit", "Paste")
    user.settle()
    user.click(user.window.result.seed_list.sort)
    user.settle()
    names = list(user.workspace.kept.by_name)
    for word in ("26S proteasome", "20S proteasome", "ARP2/3", "RNA", "anaphase"):
        assert word in " ".join(names)
    user.until(lambda: user.node("ARC15") in user.workspace.focus.closeup.members)
    user.export_figure(tmp_path / "figure.svg")
    assert all(
        f">{word}<" in (tmp_path / "figure.svg").read_text() for word in ("ARC15", "ARP2/3 complex")
    )
    user.press(user.actions.export_all)
    user.answer_file_dialog(tmp_path / "modules.csv")
    user.settle()
    rows = list(csv.DictReader((tmp_path / "modules.csv").read_text("utf-8-sig").splitlines()))
    assert {row["name"] for row in rows if row["is_seed"] == "true"} == set(genes.split())
    assert {row["cluster"] for row in rows} == set(names)


def test_an_organisation_by_passengers_by_a_directed_motif_and_in_a_window_of_time(
    user, data, tmp_path
):
    graphs, picker = data / "graphs", user.window.controls.motif
    user.open(
        GraphSource.file(graphs / "USairports_edges.csv.gz", graphs / "USairports_nodes.csv.gz")
    )
    user.click(user.tab("map"))
    user.pick(user.window.controls.weights.by, "Passengers")
    user.settle_unpainted()
    user.click(*row_of(user, 0))
    user.settle()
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


def test_the_stranger_reads_a_large_graph_goes_down_to_a_group_and_back(user, cache, land_files):
    user.open(GraphSource.file(*land_files))
    stage, canvases = user.features["map"].stage, user.window.canvases
    assert (the_map(user), user.workspace.document.layout.drawing) == (None, None)
    assert re.search(r"takes about \d+ seconds and up to", stage.message.text())
    user.click(stage.start)
    user.settle()
    assert (user.question, len(stage.shapes().radii)) == ("map", 20)
    double_click(user, stage, disc_of(user, "100"))
    assert members(user) == set(range(96, 108))
    assert (user.canvas, canvases.locator.isVisible()) == (canvases.closeup, True)
    user.click(canvases.back)
    user.settle()
    assert stage.isVisible()

    user.open(GraphSource.file(*land_files))
    QApplication.processEvents()
    assert (user.question, stage.isVisible(), stage.has_content) == ("around", True, True)
    assert not stage.start.isVisible()


def test_a_click_on_com_dblp_finds_a_cluster_that_is_exported(user, data, tmp_path):
    path = data / "graphs" / "com-dblp.ungraph.txt.gz"
    user.open(path)
    canvas = user.canvas
    node = int(canvas.frame.request.drawing.scene.nodes[canvas.frame.prominent[0]])
    at = canvas.point_of(node).toPoint()
    seed = user.workspace.document.opened.nodes.ids[canvas.node_at(QPointF(at))]
    user.click(canvas, at)
    user.settle()
    user.press(user.actions.export)
    user.answer_file_dialog(tmp_path / "cluster p0.05")
    user.settle()

    expected = motiflens.cluster(user.workspace.document.opened.graph, seed)
    with (tmp_path / "cluster p0.05.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["node"] for row in rows] == expected.members
    assert float(rows[0]["conductance"]) == expected.conductance
    invariants.check_by_definition(user.cluster)
