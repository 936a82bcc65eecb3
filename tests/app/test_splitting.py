"""Best split: picking an order, watching, scrubbing, splitting again and cancelling."""

import csv
import threading
from itertools import combinations

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt

import motiflens
from motiflens.motifs._registry import clique_of_order
from motiflens_app.common import theme
from motiflens_app.common.folders import resource


def expected(**options):
    *_, last = motiflens.stream_peel(
        motiflens.read(resource("samples", "miserables.csv")), **options
    )
    return last


def ask(user, name):
    user.click(user.tab(name))


def peel(user, order):
    user.click(user.window.controls.motif.buttons[clique_of_order(order).name])
    ask(user, "split")
    user.settle_unpainted()


def faded_ids(user):
    ids = user.workspace.document.opened.graph.ids()
    return {node for node, faded in zip(ids, user.canvas.frame.faded, strict=True) if faded}


def shade(user, node_id):
    at = user.canvas.point_of(user.node(node_id)).toPoint()
    return user.canvas.grab().toImage().pixelColor(at)


def as_text(edges):
    return "".join(f"{u} {v}\n" for u, v in edges)


@pytest.fixture
def endless(user, write):
    """A peel that would take hours, under way."""
    user.open(write(as_text(nx.gnp_random_graph(260, 0.9, seed=1).edges)))
    user.click(user.window.controls.motif.buttons["clique8"])
    ask(user, "split")
    user.until(lambda: user.split.job.title == "Counting 8-cliques")


def test_picking_an_order_streams_the_curve_while_nodes_fade(user):
    plot, split, lengths, faded = user.page("split").plot, user.split, [], []

    def look():
        if split.peel is not None and split.peel.peeling.order == 4 and split.is_peeling:
            lengths.append(len(split.peel.places))
            faded.append(user.canvas.frame.faded)

    ask(user, "split")
    split.peel_changed.connect(look)
    user.click(user.window.controls.motif.buttons["clique4"])
    user.settle()
    answer = expected(order=4)
    assert len(set(lengths)) > 10
    assert len({flags.sum() for flags in faded if flags is not None}) > 2
    assert user.cluster.members == answer.cluster.members
    assert "4-clique conductance" in user.window.result.headline.text()
    assert user.window.result.summary.text().splitlines()[1].startswith("Final · PSMC")
    assert 10 ** plot.marks.getData()[1][0] == pytest.approx(answer.cluster.conductance)
    assert 10 ** plot.curve.getData()[1] == pytest.approx(answer.conductances[:-1])


def test_scrubbing_moves_the_cluster_and_the_fading(user, tmp_path):
    peel(user, 3)
    plot, answer = user.page("split").plot, expected(order=3)
    outside = set(user.workspace.document.opened.graph.ids()) - set(answer.peeled)
    start, end = (plot.point_of(steps).toPoint() for steps in (answer.best, 45))
    user.drag(plot.plot.viewport(), start, end)
    user.settle()
    assert user.cluster.members == answer.at(45).members
    assert faded_ids(user) == outside | set(answer.peeled[:45])
    assert shade(user, answer.peeled[0]).lightness() > 200
    assert shade(user, answer.peeled[-1]).name() == theme.CURRENT_COLOUR

    user.qtbot.keyClick(plot, Qt.Key.Key_Right)
    user.settle()
    user.press(user.actions.keep)
    assert user.workspace.kept.items[0].cluster.members == answer.at(46).members
    user.click(plot.plot.viewport(), plot.point_of(answer.best).toPoint() + QPoint(5, 0))
    user.settle()
    assert user.cluster.members == answer.cluster.members

    user.click(user.panel("split").by_order, QPoint(8, 8))
    user.settle()
    assert user.window.controls.colours.legend.colouring.scale.high == "last"
    assert shade(user, answer.peeled[20]).lightness() < shade(user, answer.peeled[-1]).lightness()


def test_curves_are_overlaid_and_exported_and_estimates_say_so(user, tmp_path):

    peel(user, 3)
    peel(user, 5)
    user.pick(user.panel("split").method, "Estimate (PSMC+)")
    user.settle_unpainted()
    titles = [
        user.page("split").curves.item(row).text()
        for row in range(user.page("split").curves.count())
    ]
    assert titles == ["5-cliques, PSMC+ ≈", "5-cliques, PSMC", "Triangles, PSMC"]
    assert "curve is an estimate" in user.window.result.notes.text()
    assert "≈" in user.page("split").plot.cut.label.format
    user.click(
        user.page("split").plot.plot.viewport(), user.page("split").plot.point_of(20).toPoint()
    )
    user.settle_unpainted()
    exact = expected(order=5, method="psmc+").at(user.split.steps)
    assert (user.cluster.members, user.cluster.cut) == (exact.members, exact.cut)

    row = user.page("split").curves.visualItemRect(user.page("split").curves.item(1))
    user.click(user.page("split").curves.viewport(), QPoint(row.left() + 10, row.center().y()))
    assert [curve.isVisible() for curve in user.page("split").plot.overlays] == [False, True]
    user.press(user.actions.export_curves)
    with user.qtbot.waitSignal(user.workspace.messages.reported):
        user.answer_file_dialog(tmp_path / "curves.csv")
    rows = list(csv.DictReader((tmp_path / "curves.csv").read_text().splitlines()))
    assert {(row["order"], row["method"]) for row in rows} == {("5", "psmc+"), ("3", "psmc")}
    assert [row["node"] for row in rows if row["order"] == "3"] == expected(order=3).peeled


def test_a_graph_is_taken_apart_by_splitting_again(user, tmp_path):
    peel(user, 4)
    first = user.cluster
    rest = set(user.workspace.document.opened.graph.ids()) - set(first.members)
    user.press(user.actions.split_rest)
    user.settle_unpainted()
    second = expected(order=4, within=rest).cluster
    assert (user.cluster.members, user.cluster.cut) == (second.members, second.cut)
    assert [item.cluster.members for item in user.workspace.kept.items] == [first.members]
    assert user.panel("split").part.text() == f"The rest: {len(rest)} nodes"

    user.press(user.actions.keep)
    user.press(user.actions.export_all)
    with user.qtbot.waitSignal(user.workspace.messages.reported):
        user.answer_file_dialog(tmp_path / "parts.csv")
    rows = list(csv.DictReader((tmp_path / "parts.csv").read_text().splitlines()))
    assert (rows[0]["within"], rows[-1]["within"]) == ("", str(len(rest)))

    user.press(user.actions.split_inside)
    user.settle_unpainted()
    assert user.cluster.members == expected(order=4, within=second.members).cluster.members
    for _ in range(2):
        user.click(user.panel("split").back)
        user.settle_unpainted()
    assert user.cluster.members == first.members
    assert not user.panel("split").back.isVisible()


def test_scopes_and_islands(user):
    panel, split = user.panel("split"), user.split
    peel(user, 6)
    islands = panel.islands.list
    assert [islands.rows.text(row, 1) for row in (0, 1)] == ["29", "8"]
    user.click(islands.viewport(), islands.visualRect(islands.rows.index(1, 0)).center())
    user.settle_unpainted()
    assert (split.peel.size, panel.scope.currentText()) == (8, "A node's island")
    user.click_node("Valjean")
    user.settle_unpainted()
    assert split.peel.size == 29
    user.click_node("Napoleon")
    user.settle_unpainted()
    assert 'Node "Napoleon" is in no 6-clique' in user.window.result.headline.text()
    user.pick(panel.scope, "All islands")
    user.settle_unpainted()
    assert (split.peel.size, user.cluster.conductance) == (37, 0)


def test_a_missing_order_names_the_largest(user, write):
    user.open(write(as_text(combinations(range(4), 2))))
    peel(user, 7)
    assert "The largest order it has is 4" in user.window.result.headline.text()
    assert user.cluster is None
    assert user.page("split").curves.count() == 0


def test_the_order_drives_clicks_and_the_peel_waits(user):
    peel(user, 5)
    best, graph = user.cluster, user.workspace.document.opened.graph
    user.click_node("Enjolras")
    user.settle_unpainted()
    assert (user.panel("around").isVisible(), user.canvas.frame.faded) == (True, None)
    assert (user.cluster.method, user.cluster.order) == ("mappr", 5)
    assert user.cluster.members == motiflens.cluster(graph, "Enjolras", order=5).members
    shown = user.split.peel
    ask(user, "split")
    user.settle_unpainted()
    assert (user.split.peel, user.cluster.members) == (shown, best.members)
    user.click_node("Enjolras")
    for order, method in ((3, "blend"), (2, "nibble"), (3, "blend")):
        user.click(user.window.controls.motif.buttons[clique_of_order(order).name])
        user.settle_unpainted()
        assert (user.cluster.method, user.cluster.order) == (method, order)


def test_escape_keeps_the_curve_so_far(user):
    split = user.split
    ask(user, "split")
    user.until(lambda: split.is_peeling and split.peel.steps > 4)
    user.qtbot.keyClick(user.canvas, Qt.Key.Key_Escape)
    user.settle()
    assert split.peel.is_partial
    assert "Stopped early" in user.window.result.summary.text()
    assert user.cluster.conductance == min(expected(starts=1).conductances[: split.peel.steps])
    user.click(user.panel("split").again)
    user.settle()
    assert user.cluster.final


@pytest.mark.usefixtures("endless")
def test_a_long_peel_offers_the_estimate_and_can_be_cancelled(user):
    panel, split = user.panel("split"), user.split
    user.until(panel.faster["psmc+"].isVisible)
    assert panel.forecast.text().startswith("The exact peel may take")
    user.click(panel.faster["psmc+"])
    user.until(lambda: split.peel is not None and split.peel.steps == 260)
    assert split.peel.peeling.estimated
    assert not panel.forecast.isVisible()
    user.qtbot.keyClick(user.canvas, Qt.Key.Key_Escape)
    user.until(user.are_workers_at_rest)
    assert user.cluster is None
    assert user.window.result.headline.text().startswith("Stopped")


@pytest.mark.usefixtures("endless")
def test_opening_another_graph_mid_peel_leaves_nothing_stale(user, write):
    user.open(write("1 2\n2 3\n", "other.txt"))
    assert (user.split.peel, user.cluster, user.canvas.frame.faded) == (None, None, None)
    assert user.tab("around").isChecked()
    assert user.window.result.table.rows.rowCount() == 3


@pytest.mark.usefixtures("endless")
def test_closing_mid_peel_leaves_no_thread(user):
    user.window.close()
    assert not any("motiflens" in thread.name for thread in threading.enumerate())
