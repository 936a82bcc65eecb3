"""The heatmap, its slider, its suggested seeds and Find clusters, in the window."""

import csv

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

import motiflens
from motiflens.hyperball._balls import ball_table
from motiflens.results._cluster import part_size
from motiflens_app.common import theme
from motiflens_app.document.drawing.colouring import rgb
from motiflens_app.shell.dialogs.generate import GenerateDialog

MISERABLES = nx.les_miserables_graph()


def open_heatmap(user):
    user.click(user.tab("heatmap"))
    user.settle()
    return user.panel("heatmap")


def slide(user, steps):
    for _ in range(abs(steps)):
        key = Qt.Key.Key_Right if steps > 0 else Qt.Key.Key_Left
        user.qtbot.keyClick(user.panel("heatmap").radius, key)
    user.settle()


def click_row(user, table, row):
    user.click(table.viewport(), table.visualItemRect(table.topLevelItem(row)).center())
    user.settle()


def cells(table, column):
    return [table.topLevelItem(row).text(column) for row in range(table.topLevelItemCount())]


def drawn_colour(user, node_id):
    at = user.canvas.point_of(user.node(node_id)).toPoint()
    return user.canvas.grab().toImage().pixelColor(at).getRgb()[:3]


def card(user, node_id):
    user.move(user.canvas, user.canvas.point_of(user.node(node_id)))
    return dict(user.window.marks.card(user.workspace.selection.hovered)[1])


def conductances(radius):
    balls = {u: nx.ego_graph(MISERABLES, u, radius) for u in MISERABLES}
    return {u: nx.conductance(MISERABLES, ball) for u, ball in balls.items()}


def test_the_canvas_and_its_colour_bar_follow_the_slider_and_the_measure(user):
    user.actions.labels.trigger()
    user.press(user.actions.clear)
    panel, plain = open_heatmap(user), tuple(rgb(theme.LIGHT.node))
    cold, *_, hot = (tuple(rgb(colour)) for colour in theme.LIGHT.heat)
    for radius in (1, 2):
        true = conductances(radius)
        best, worst = min(true, key=true.get), max(true, key=true.get)
        assert drawn_colour(user, best) == pytest.approx(hot, abs=3)
        assert drawn_colour(user, worst) == pytest.approx(cold, abs=3)
        scale = panel.legend.colouring.scale
        assert [float(scale.low), float(scale.high)] == pytest.approx(
            [true[best], true[worst]], 0.01
        )
        assert panel.state.text() == "Exact."
        slide(user, 1)
    slide(user, -2)
    user.pick(panel.measure, "Size")
    user.settle()
    assert drawn_colour(user, "Valjean") == pytest.approx(hot, abs=3)
    assert (panel.legend.colouring.scale.low, panel.legend.colouring.scale.high) == ("2", "37")
    user.menu("View", "Theme", "Dark")
    user.until(lambda: user.heatmap.shading.options.theme is theme.DARK)
    user.settle()
    assert drawn_colour(user, "Valjean") == pytest.approx(tuple(rgb(theme.DARK.heat[-1])), abs=3)
    user.menu("View", "Theme", "Light")
    user.click(user.tab("around"))
    user.settle()
    assert drawn_colour(user, "Valjean") == pytest.approx(plain, abs=3)


def test_a_click_shows_the_ball_which_follows_the_slider_and_can_be_kept(user):
    open_heatmap(user)
    user.click_node("Myriel")
    user.settle()
    assert set(user.cluster.members) == set(nx.ego_graph(MISERABLES, "Myriel"))
    slide(user, 1)
    assert set(user.cluster.members) == set(nx.ego_graph(MISERABLES, "Myriel", 2))
    assert user.cluster.conductance == pytest.approx(conductances(2)["Myriel"])
    user.press(user.actions.keep)
    (kept,) = user.workspace.kept.items
    assert kept.cluster is user.cluster
    assert user.window.result.summary.text().startswith("Ball of radius 2 around Myriel")
    assert user.question == "heatmap"


def test_hovering_gives_exact_values_or_estimates_with_their_intervals(user):
    options = open_heatmap(user).options
    slide(user, 1)
    true = conductances(2)["Fantine"]
    assert card(user, "Fantine")["conductance"] == f"{true:.3f}"
    user.click(options.advanced)
    user.pick(options.choices["exact"], "Estimated")
    user.settle()
    assert user.panel("heatmap").state.text() == "Estimated with 256 registers."
    widths = []
    for inequality in ("Vysochanskij–Petunin", "Chebyshev"):
        user.pick(options.inequality, inequality)
        rows = card(user, "Fantine")
        mark, _, low, _, high = rows["conductance"].replace("(", "").replace(")", "").split()
        assert (mark, rows["ball"]) == ("≈", "radius 2, with 95% intervals")
        assert float(low) < true <= float(high)
        widths.append(float(high) - float(low))
    assert widths[0] < widths[1]


def test_the_nodes_by_radius_picture_sorts_zooms_and_is_linked_to_the_canvas(user):
    open_heatmap(user)
    page, heat, ids = (
        user.page("heatmap"),
        user.heatmap,
        user.workspace.document.opened.graph.ids(),
    )
    plot, true = page.matrix, conductances(1)
    assert plot.image.image.shape == (4, 77, 3)
    assert [true[ids[node]] for node in heat.matrix.order] == pytest.approx(sorted(true.values()))
    colours = user.workspace.appearance.colouring.colours
    assert (plot.image.image[1] == colours[heat.matrix.order]).all()
    user.pick(page.sorting, "Degree")
    user.settle()
    assert [ids[node] for node in heat.matrix.order[:2]] == ["Valjean", "Gavroche"]

    viewport, node = plot.plot.viewport(), user.node("Gavroche")
    user.move(viewport, plot.point_of(node, 2))
    assert user.workspace.selection.hovered == node
    user.click(viewport, plot.point_of(node, 2).toPoint())
    user.settle()
    assert (user.panel("heatmap").radius.value(), user.cluster.seeds) == (2, ["Gavroche"])
    assert user.cluster.size == len(nx.ego_graph(MISERABLES, "Gavroche", 2))

    at, none = plot.point_of(node, 2), Qt.KeyboardModifier.NoModifier
    for _ in range(12):
        wheel = QWheelEvent(
            at,
            viewport.mapToGlobal(at),
            QPoint(),
            QPoint(0, 120),
            Qt.MouseButton.NoButton,
            none,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(viewport, wheel)
    assert plot.image.image.shape[1] < 10
    assert "Gavroche" in [text for _, text in plot.plot.getAxis("bottom").names]


def test_the_table_exports_what_the_library_gives(user, tmp_path):
    open_heatmap(user)
    user.press(user.actions.export_balls)
    user.answer_file_dialog(tmp_path / "balls.csv")
    user.settle()
    rows = list(csv.DictReader((tmp_path / "balls.csv").read_text().splitlines()))
    written = {row["node"]: float(row["conductance"]) for row in rows if row["radius"] == "2"}
    assert (len(rows), written) == (4 * 77, pytest.approx(conductances(2)))


def test_one_click_runs_a_suggested_seed(user):
    open_heatmap(user)
    panel, graph = user.features["heatmap"].seeds_panel, user.workspace.document.opened.graph
    balls = motiflens.balls(graph)
    assert cells(panel.list, 0) == [one.seed for one in motiflens.suggest_seeds(balls)]
    user.pick(panel.rule, "Many triangles")
    user.settle()
    assert cells(panel.list, 1)[0] == str(max(nx.triangles(MISERABLES).values()))
    slide(user, 1)
    expected = [one.seed for one in motiflens.suggest_seeds(balls, "triangles", radius=2)]
    assert cells(panel.list, 0) == expected
    click_row(user, panel.list, 1)
    assert user.cluster.members == motiflens.cluster(graph, expected[1]).members
    assert user.question == "heatmap"


def test_find_clusters_lists_them_and_compares_the_rules(user, tmp_path):
    open_heatmap(user)
    user.press(user.actions.find_clusters)
    user.settle()
    page, actions = user.page("heatmap").survey, user.actions
    expected = motiflens.find_clusters(motiflens.balls(user.workspace.document.opened.graph))
    user.until(lambda: len(page.plot.points.data) == len(expected.trials))
    assert page.isVisible()
    assert page.clusters.rows.listed(1).to_list() == [one.size for one in expected.clusters]
    assert cells(page.rules, 0) == [rule.capitalize() for rule in expected.medians()]
    assert page.plot.points.getData()[1].tolist() == [trial.after for trial in expected.trials]
    table = page.clusters
    user.click(table.viewport(), table.visualRect(table.rows.index(2, 0)).center())
    assert user.cluster.members == expected.clusters[2].members
    worst = max(expected.trials, key=lambda trial: trial.after)
    user.click(page.plot.plot.viewport(), page.plot.point_of(worst.before, worst.after).toPoint())
    assert {*user.cluster.members} == {*worst.cluster.members}  # two seeds may share the point
    user.press(actions.keep_found)
    assert [len(item.cluster) for item in user.workspace.kept.items] == list(
        map(len, expected.clusters)
    )
    user.press(actions.export_found)
    user.answer_file_dialog(tmp_path / "found.csv")
    user.settle()
    assert len((tmp_path / "found.csv").read_text().splitlines()) == 1 + sum(
        map(len, expected.clusters)
    )


def test_direction_weights_and_times_have_controls(user, write):
    rows = ["a,b,0.5,1", "b,c,1.5,2", "c,d,2,3", "d,e,1,4", "e,f,1,5", "f,g,1,0"]
    user.open(write("\n".join(["source,target,strength,when", *rows])))
    panel = open_heatmap(user)
    user.pick(panel.options.choices["weight"], "strength")
    user.settle()
    assert 'line 2: the weight "0.5"' in panel.problem.text()
    assert user.workspace.appearance.colouring is None
    user.click(panel.scale)
    user.settle()
    assert (card(user, "a")["edges"], panel.problem.isVisible()) == ("20", False)
    assert "multiplies them by 10" in panel.state.text()
    user.click(panel.options.directed, QPoint(6, panel.options.directed.height() // 2))
    user.settle()
    assert card(user, "c")["size"] == "2"
    user.pick(panel.options.choices["time"], "when")
    user.settle()
    assert panel.radius.maximum() == 5
    slide(user, 4)
    user.click_node("a")
    user.settle()
    assert user.cluster.members == list("abcdef")

    user.open_sample("Karate club")
    assert user.question == "around"
    open_heatmap(user)
    assert (panel.options.choices["weight"].isVisible(), panel.problem.text()) == (False, "")


def test_a_generated_graph_sharpens_and_can_be_stopped(user):
    user.actions.generate.trigger()
    dialog = user.window.findChild(GenerateDialog)
    user.pick(dialog.preset, "LFR-2")
    user.click(dialog.generate)
    user.settle()
    graph, heat = user.workspace.document.opened.graph, user.heatmap
    assert graph.attribute("community") == motiflens.lfr("LFR-2").attribute("community")
    assert user.workspace.appearance.coloured_by == "community"

    panel, pictures = open_heatmap(user), {}
    slide(user, 1)
    true = heat.balls.values("conductance", 2)
    user.click(panel.options.advanced)
    user.pick(panel.options.choices["exact"], "Estimated")
    user.settle()

    def note():
        balls = heat.shading.balls
        if registers := ball_table(balls).registers("conductance", 2):
            pictures[registers] = np.nanmean(np.abs(balls.values("conductance", 2) - true))
            if len(pictures) >= 3 and registers >= 4 * min(pictures):
                user.actions.stop.trigger()

    user.pick(panel.options.choices["registers"], "65,536")
    heat.shading_changed.connect(note)
    user.settle()
    heat.shading_changed.disconnect(note)
    assert pictures[max(pictures)] < pictures[min(pictures)]
    assert panel.state.text() == f"Stopped at {max(pictures):,} registers."
    assert panel.again.isVisible()
    assert cells(user.features["heatmap"].seeds_panel.list, 0)


def test_the_questions_take_turns(user):
    open_heatmap(user)
    user.click_node("Valjean")
    user.settle()
    user.press(user.actions.split_inside)
    user.settle()
    assert (user.question, user.workspace.appearance.colouring) == ("split", None)
    assert part_size(user.cluster) == 37
    open_heatmap(user)
    assert (user.split.active, user.canvas.frame.faded) == (False, None)
    assert (user.cluster.seeds, user.cluster.size) == (["Valjean"], 37)
    assert user.workspace.appearance.colouring is not None
