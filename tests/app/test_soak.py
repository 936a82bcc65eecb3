"""Random actions on a real window, mostly without waiting for the one before to end.

MOTIFLENS_SOAK sets how many, and MOTIFLENS_SOAK_SEED which. With `-s`, each window's use of memory
is printed.
"""

import gc
import math
import os
import random
import threading
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import psutil
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

import motiflens
from motiflens.graph._exported_edges import edge_weights
from motiflens.graph._lfr import recipe
from motiflens.hyperball._balls import ball_table
from motiflens.local._diffusion import QuerySettings
from motiflens.motifs import CLIQUES
from motiflens.results._cluster import part_size, seed_nodes, sweep_of
from motiflens.triads._triads import compared_view
from motiflens_app.document.source import Source, samples
from motiflens_app.features import FEATURES
from motiflens_app.shell.dialogs.figure import FigureDialog
from motiflens_app.shell.errors import log_file
from motiflens_app.shell.filters.range_editor import RangeEditor

ACTIONS = int(os.environ.get("MOTIFLENS_SOAK", "400"))
SEED = int(os.environ.get("MOTIFLENS_SOAK_SEED", "0"))
PER_WINDOW = max(ACTIONS // 10, 200)
Held, Answer = Qt.KeyboardModifier, QMessageBox.StandardButton


class Monkey:
    def __init__(self, user, chance, folder, scored):
        self.user, self.chance, self.folder = user, chance, folder
        self.window, self.workspace = user.window, user.workspace
        self.scored = scored  # a graph with columns of every kind
        self.weights = {
            self.click: 20,
            self.change_order: 7,
            self.ask: 8,
            self.cancel: 6,
            self.open: 4,
            self.resize: 2,
            self.save: 2,
            self.command: 22,
            self.drag: 6,
            self.use_plot: 4,
            self.use_control: 8,
            self.use_menu_of_node: 4,
            self.use_table: 3,
            self.check_at_rest: 7,
            self.use_filter: 12,
            self.weigh: 3,
            self.use_terms: 3,
            self.make_figure: 2,
            self.use_map: 9,
        }

    def act(self):
        (action,) = self.chance.choices(list(self.weights), self.weights.values())
        action()
        self.user.qtbot.wait(self.chance.choice([1, 1, 1, 10, 40]))  # how far jobs get meanwhile
        self.answer_dialogs()
        self.check_belonging()
        return action.__name__

    def somewhere(self, widget):
        return QPoint(*(self.chance.randrange(1, side) for side in widget.size().toTuple()))

    def on_a_node(self):
        canvas = self.user.canvas
        if canvas.frame is None:
            return self.somewhere(canvas)
        node = self.chance.choice(canvas.frame.request.drawing.scene.nodes)
        point = canvas.point_of(int(node))
        return self.somewhere(canvas) if point is None else point.toPoint()

    def click(self):
        held = self.chance.choice(
            [Held.NoModifier] * 5 + [Held.ShiftModifier, Held.ControlModifier]
        )
        self.user.qtbot.mouseClick(
            self.user.canvas, Qt.MouseButton.LeftButton, held, self.on_a_node()
        )

    def change_order(self):
        picker, chance = self.window.controls.motif, self.chance
        shown = [it for it in (*picker.buttons.values(), picker.directed) if not it.isHidden()]
        usual = [picker.buttons[name] for name in ("edge", "triangle", "clique4")]
        held = chance.choice([Held.NoModifier, Held.ShiftModifier])
        button = chance.choice(chance.choice([shown, usual]))
        self.user.qtbot.mouseClick(button, Qt.MouseButton.LeftButton, held, QPoint(8, 8))

    def ask(self):
        self.user.click(self.user.tab(self.chance.choice(FEATURES)))

    def use_map(self):
        feature, actions, chance = self.user.features["map"], self.user.actions, self.chance
        if not feature.question.active:
            self.user.click(self.user.tab("map"))
        elif chance.random() < 0.3:
            names = "go_back", "go_forward", "summary", "export_map", "map_command", "map_unasked"
            getattr(actions, chance.choice(names)).trigger()
        else:
            panel, middle = feature.panels[0], self.window.canvases.stage or self.user.canvas
            buttons = [*feature.bar.crumbs, *panel.levels, panel.lay_out, feature.page.loose]
            places = [middle, middle, feature.page.table.viewport(), chance.choice(buttons)]
            if (widget := chance.choice(places)).isVisible() and min(widget.size().toTuple()) > 1:
                click = chance.choice([self.user.qtbot.mouseClick, self.user.qtbot.mouseDClick])
                click(widget, Qt.MouseButton.LeftButton, pos=self.somewhere(widget))

    def cancel(self):
        self.user.actions.stop.trigger()

    def open(self):
        generated = Source("LFR", recipe("LFR-1", 0.2, None, self.chance.randrange(3)))
        files = [Source.file(path) for path in sorted(self.folder.glob("*.*"))]
        self.workspace.document.open(
            self.chance.choice([*samples(), generated, *files, *[self.scored] * 6])
        )

    def resize(self):
        self.window.resize(self.chance.randrange(700, 1500), self.chance.randrange(500, 900))

    def save(self):
        self.user.actions.save_as.trigger()

    def command(self):
        actions, theme = (
            self.user.actions,
            self.chance.choice(self.window.menus.themes.actions()),
        )
        names = (
            "keep keep tighten clear undo undo redo copy paste split_inside split_rest focus "
            "find_clusters keep_found labels by_degree lasso zoom_in zoom_out fit lay_out export "
            "select_members select_none cluster_command groups_command only_cluster "
            "without_cluster only_selection without_selection largest_component clear_filter "
            "clear_filter bring_view_back add_selection drop_selection drop_selection remove_sets "
            "export_terms"
        )
        others = [theme, self.window.docks.show_nodes]
        self.chance.choice([getattr(actions, name) for name in names.split()] + others).trigger()

    def drag(self):
        canvas = self.user.canvas
        if self.chance.random() < 0.4:
            self.user.lasso([self.somewhere(canvas) for _ in range(4)])
        else:
            self.user.drag(canvas, self.on_a_node(), self.somewhere(canvas))

    def use_terms(self):
        result = self.window.result
        if (terms := result.terms.list).isVisible():
            self.user.click(terms.viewport(), self.somewhere(terms.viewport()))
        if result.tabs.tabBar().isVisible():
            self.user.turn_to(self.chance.choice(["Members", "Members", "Bridges", "Scores"]))

    def make_figure(self):
        self.user.actions.export_figure.trigger()
        dialog = self.user.shown(FigureDialog)
        self.user.qtbot.keyClick(dialog.content, Qt.Key.Key_Down)
        self.user.qtbot.keyClick(
            dialog.content, self.chance.choice([Qt.Key.Key_Down, Qt.Key.Key_Up])
        )
        self.user.qtbot.wait(self.chance.choice([1, 150]))
        dialog.reject()

    def use_plot(self):
        if (plot := self.window.plots.feature.plot) and plot.has_content and plot.isVisible():
            self.user.click(plot.plot.viewport(), self.somewhere(plot.plot.viewport()))

    def use_control(self):
        boxes = self.window.controls.findChildren(type(self.window.controls.colours.choice))
        self.window.docks.controls.raise_()
        box = self.chance.choice([box for box in boxes if box.isVisible() and box.isEnabled()])
        self.user.qtbot.keyClick(box, self.chance.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))

    def use_filter(self):
        panel, chance = self.window.filters, self.chance
        self.window.docks.bring_up(self.window.docks.filters)
        card = chance.choice([None, *panel.cards.values()])
        body = getattr(card, "body", None)
        if card is None:
            (menu := panel.add.menu()).popup(QPoint())
            entry = chance.choice([one for one in menu.actions() if one.text()])
            self.user.click(menu, menu.actionGeometry(entry).center())
        elif body is None or chance.random() < 0.2:
            card.remove.click()
        elif isinstance(body, RangeEditor):
            ends = (body.slider.point_of(chance.uniform(0, 12)).toPoint() for _ in range(2))
            self.user.drag(body.slider, *ends)
        else:
            self.user.click(body.list.viewport(), QPoint(30, chance.randrange(2, 40)))

    def weigh(self):
        panel = self.window.controls.weights
        box = self.chance.choice([panel.by, panel.by, panel.transform])
        self.user.qtbot.keyClick(box, self.chance.choice([Qt.Key.Key_Up, *[Qt.Key.Key_Down] * 2]))

    def use_menu_of_node(self):
        self.user.right_click(self.user.canvas, self.on_a_node())
        if (menu := QApplication.activePopupWidget()) is not None:
            entries = [one for one in menu.actions() if one.text() and one.isEnabled()]
            if not entries:  # a filter has just hidden the node
                menu.close()
                return
            entry = self.chance.choice(entries)
            self.user.click(menu, menu.actionGeometry(entry).center())

    def use_table(self):
        table = self.chance.choice([self.window.result.table, self.window.nodes.table])
        self.window.nodes.filter.setText(self.chance.choice(["", "1", "a"]))
        if table.isVisible():
            self.user.click(table.horizontalHeader().viewport(), QPoint(70, 5))
            self.user.click(table.viewport(), QPoint(20, 30))
            self.user.qtbot.keyClick(table, Qt.Key.Key_Return)

    def answer_dialogs(self):
        while (dialog := self.user.shown(QDialog)) is not None:
            if isinstance(dialog, QMessageBox):
                answer = self.chance.choice([Answer.Save, Answer.Discard, Answer.Cancel])
                self.user.click(dialog.button(answer))
            elif isinstance(dialog, QFileDialog):
                is_project = dialog.defaultSuffix() == "motiflens"
                name = f"{self.chance.randrange(3)}.motiflens" if is_project else "../export.csv"
                dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
                self.user.answer_file_dialog((self.folder / name).resolve())
            else:
                assert dialog.windowTitle() != "Unexpected Error", log_file().read_text()
                dialog.reject()

    def check_belonging(self):
        """Whatever is running, nothing on show is of another graph or of other seeds."""
        workspace, nodes = self.workspace, self.workspace.document.opened.nodes
        results = [
            workspace.current.cluster,
            *(one.cluster for one in workspace.kept.items),
            *(one for _, one in self.user.seeds.found),
        ]
        balls, triads, peel = (
            self.user.heatmap.balls,
            self.user.comparison.triads,
            self.user.split.peel,
        )
        views = [
            *(sweep_of(one).view for one in results if one is not None),
            balls and ball_table(balls).view,
            triads and compared_view(triads),
            peel and peel.peeling._view,
        ]
        assert all(view.nodes is nodes for view in views if view is not None)
        shown = workspace.document.shown
        for view in filter(None, views[-3:]):
            assert view.whole.weighted(None) == shown.view.weighted(None)
        assert all(map(shown.shows, workspace.selection.selected))
        if workspace.current.cluster is not None:
            assert set(seed_nodes(workspace.current.cluster).tolist()) == set(
                workspace.current.seeds
            )

    def check_at_rest(self):
        self.user.settle()
        self.answer_dialogs()
        self.user.settle()
        workspace, cluster, shown = self.workspace, self.user.cluster, self.workspace.document.view
        assert workspace.document.wanted_view is shown
        if shown.description:
            assert self.window.view_bar.isVisible()
        if (drawing := workspace.document.drawing) is not None:
            assert len(drawing.scene.edges) == shown.edge_count
            assert len(drawing.scene.drawn(drawing.scene.nodes)) == shown.present_count

        if self.user.split.active and self.user.split.peel is not None:
            assert self.user.split.peel.request == self.user.split.request
        if self.user.heatmap.active and self.user.heatmap.balls and self.user.heatmap.balls.final:
            view = self.user.heatmap.shading.options
            assert (view.measure, view.radius) == (
                self.user.heatmap.measure,
                self.user.heatmap.radius,
            )
        if (found := self.user.features["map"].question.mapper.map) is not None:
            assert found._view == shown
        if (frame := self.user.canvas.frame) is not None and self.window.canvases.stage is None:
            is_whole = self.user.canvas is self.window.canvases.overview
            drawing = workspace.document.drawing if is_whole else workspace.focus.closeup.drawing
            assert frame.request.drawing.positions is drawing.positions
            assert frame.request.drawing.scene is drawing.scene
        if cluster is None:
            return
        assert f"{cluster.size:,} node" in self.window.result.headline.text()
        graph = motiflens.Graph(sweep_of(cluster).view)
        is_foreign = workspace.current.is_from_another_view
        assert ("another view" in self.window.result.notes.text()) == is_foreign
        is_clique = sweep_of(cluster).motif in CLIQUES
        if cluster.order <= 4 and part_size(cluster) is None and is_clique:
            assert (cluster.cut, cluster.volume) == pytest.approx(by_definition(graph, cluster))
        provenance = workspace.current.provenance
        if (
            isinstance(provenance.settings, QuerySettings)
            and cluster.final
            and not provenance.settings.tighten
            and provenance.edits is None
        ):
            again = motiflens.cluster(graph, cluster.seeds, **provenance.settings.arguments())
            assert again.at(cluster.size).members == cluster.members

    def close(self):
        """In the middle of whatever is running."""
        while self.window.isVisible():
            self.window.close()
            self.answer_dialogs()
            self.user.until(lambda: not self.workspace.write_queue.job.running)
        self.window.deleteLater()


def by_definition(graph, cluster):
    members = set(cluster.members)
    near = nx.Graph((one, other) for one in members for other in graph.neighbours(one))
    near.add_edges_from(
        (one, other) for one in list(near) for other in graph.neighbours(one) if other in near
    )
    cliques = {
        frozenset((one, *others))
        for one, other in near.edges
        for rest in combinations(set(near[one]) & set(near[other]), cluster.order - 2)
        if all(near.has_edge(*pair) for pair in combinations(rest, 2))
        for others in [(other, *rest)]
    }
    view = sweep_of(cluster).view

    def weight(clique):
        if cluster.weight is None:
            return 1
        ends = np.array(list(combinations(map(view.nodes.index, clique), 2)))
        return math.prod(edge_weights(view, *ends.T)) ** (1 / len(ends))

    inside = [(len(clique & members), weight(clique)) for clique in cliques]
    cut = sum(each for count, each in inside if 0 < count < cluster.order)
    return cut, sum(count * each for count, each in inside)


def alive():
    """What is left once a window has gone."""
    for _ in range(2):
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
    return {
        "graphs": sum(type(one) is motiflens.Graph for one in gc.get_objects()),
        "widgets": len(QApplication.allWidgets()),
        "threads": threading.active_count(),
        "processes": len(psutil.Process().children()),
    }


def test_random_actions_leave_nothing_stale_and_nothing_behind(new_user, tmp_path, scored):
    chance, done, before = random.Random(SEED), Counter(), alive()
    (folder := tmp_path / "files").mkdir()
    (folder / "damaged.gml").write_text("graph [ node [ id 1 ] edge [")
    (folder / "path.txt").write_text("1 2\n2 3\n3 4\n")
    while done.total() < ACTIONS:
        monkey = Monkey(new_user(tidy=False), chance, folder, scored[0])
        try:
            done.update(monkey.act() for _ in range(PER_WINDOW))
            monkey.user.settle()
            monkey.answer_dialogs()
            in_use = alive()
            assert in_use["graphs"] <= before["graphs"] + 20
            monkey.click()
            monkey.close()
        finally:
            if not monkey.workspace.jobs.closed:
                monkey.window.close_now(keep_unsaved=False)
        del monkey
        left, process = alive(), psutil.Process()
        print(done.total(), in_use, left, process.num_threads(), process.memory_info().rss >> 20)
        assert all(left[kind] <= before[kind] for kind in left), (before, left)
    assert not log_file().exists(), log_file().read_text()
    assert len(done) == 19
