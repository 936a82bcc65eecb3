"""A user who acts at random, mostly without waiting for the action before to end."""

import csv
import faulthandler
import sys
from collections import Counter
from time import monotonic

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QSlider,
)

import invariants
from motiflens.graph.builders._lfr import recipe
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.features import FEATURES
from motiflens_app.shell.dialogs.figure import FigureDialog
from motiflens_app.shell.errors import log_file
from motiflens_app.shell.filters.range_editor import RangeEditor

Held, Answer = Qt.KeyboardModifier, QMessageBox.StandardButton
BIG, PATIENCE_WITH_BIG = 100_000, 10  # edges; seconds


class Monkey:
    def __init__(self, user, chance, folder, sources):
        self.user, self.chance, self.folder = user, chance, folder
        self.window, self.workspace = user.window, user.workspace
        self.sources = sources  # the first has columns of every kind
        self.checked, self.watch = Counter(), invariants.KeptWatch(user)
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
            self.check_at_rest: 12,
            self.use_filter: 12,
            self.weigh: 3,
            self.use_terms: 3,
            self.make_figure: 2,
            self.use_map: 12,
            self.use_panel: 8,
            self.rank_motifs: 2,
            self.paste_names: 4,
            self.search: 3,
            self.find_and_check: 6,
            self.add_sets: 2,
            self.add_node_table: 3,
            self.list_column: 2,
            self.export: 5,
            self.clear_cache: 1,
        }

    def act(self):
        (action,) = self.chance.choices(list(self.weights), self.weights.values())
        action()
        self.user.qtbot.wait(self.chance.choice([1, 1, 1, 10, 40]))  # how far jobs get meanwhile
        self.answer_dialogs()
        invariants.check_belonging(self.user)
        self.watch.check()
        invariants.check_saving(self.user, self.folder.parent / "checked.motiflens")
        return action.__name__

    def somewhere(self, widget):
        return QPoint(*(self.chance.randrange(1, max(side, 2)) for side in widget.size().toTuple()))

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
        if chance.random() < 0.2:
            self.user.actions.directed.trigger()
        shown = [it for it in (*picker.buttons.values(), picker.directed) if not it.isHidden()]
        usual = [picker.buttons[name] for name in ("edge", "triangle", "clique4", "butterfly")]
        held = chance.choice([Held.NoModifier, Held.ShiftModifier])
        button = chance.choice(chance.choice([shown, [it for it in usual if it in shown]]))
        self.user.qtbot.mouseClick(button, Qt.MouseButton.LeftButton, held, QPoint(8, 8))

    def rank_motifs(self):
        if (rows := self.user.page("split").ranking.rows).isVisible():
            self.user.click(rows.viewport(), self.somewhere(rows.viewport()))
        else:
            self.user.actions.which_motif.trigger()

    def some_ids(self, count):
        ids = self.workspace.document.opened.nodes.ids
        return [ids[self.chance.randrange(len(ids))] for _ in range(count)]

    def paste_names(self):
        QApplication.clipboard().setText("\n".join([*self.some_ids(6), "nobody"]))
        self.user.actions.paste.trigger()
        self.user.qtbot.wait(40)
        if (sort := self.window.result.seed_list.sort).isVisible():
            self.user.click(sort)

    def search(self):
        """Which is how a cluster is found in a graph that is not drawn."""
        self.user.click(self.user.tab("around"))
        field = self.user.panel("around").search.findChild(QLineEdit)
        self.user.type_in(field, ascii(self.some_ids(1)[0])[1:-1])

    def find_and_check(self):
        """Left to chance alone, few clusters by rarer motifs or by weights would last."""
        user, chance, controls = self.user, self.chance, self.window.controls
        if chance.random() < 0.4:
            self.workspace.document.open(self.sources[0])
            for _ in range(2):  # it may ask whether to save
                self.rest()
                self.answer_dialogs()
        self.weigh()
        self.rest()
        if not user.actions.directed.isChecked():
            user.actions.directed.trigger()
        names = "edge", "triangle", "butterfly", "M1", "M5", "M5", "bifan"
        if not (button := controls.motif.buttons[chance.choice(names)]).isHidden():
            user.click(button, QPoint(8, 8))
        self.search()
        self.check_at_rest()

    def add_sets(self):
        path = self.folder.parent / f"sets-{self.chance.randrange(2)}.gmt"
        lines = ("\t".join([f"set {at}", "", *self.some_ids(12)]) for at in range(5))
        path.write_text("\n".join(lines), "utf-8")
        self.user.actions.add_sets.trigger()
        self.user.answer_file_dialog(path)

    def add_node_table(self):
        """It may bring a new node, and a column with the name of a computed one."""
        path = self.folder.parent / f"table-{self.chance.randrange(2)}.csv"
        ids = dict.fromkeys([*self.some_ids(20), "newcomer"])
        with path.open("w", encoding="utf-8", newline="") as file:
            title = self.chance.choice(["extra", "level_1", "closure"])
            rows = [(it, self.chance.randrange(3)) for it in ids]
            csv.writer(file).writerows([("id", title), *rows])
        self.user.actions.add_nodes.trigger()
        self.user.answer_file_dialog(path)

    def list_column(self):
        (menu := self.window.nodes.columns.menu()).popup(QPoint())
        self.user.click(menu, menu.actionGeometry(self.chance.choice(menu.actions())).center())

    def export(self):
        """Any table or graph that there is to write, or any command line."""
        offered = [
            action
            for name, action in vars(self.user.actions).items()
            if name.startswith("export") or name.endswith("_command")
            if name != "export_figure" and action.isEnabled()
        ]
        if offered:
            self.chance.choice(offered).trigger()

    def clear_cache(self):
        self.user.actions.clear_cache.trigger()

    def use_panel(self):
        """Any button, slider or list of the question that is asked, or the legend."""
        feature = self.user.features[self.user.question]
        kinds = QAbstractButton, QSlider, QAbstractItemView
        places = [
            getattr(widget, "viewport", lambda it=widget: it)()
            for owner in (*feature.panels, feature.page)
            for kind in kinds
            for widget in owner.findChildren(kind)
        ]
        places.append(self.window.controls.colours.legend)
        if places := [it for it in places if it.isVisible() and min(it.size().toTuple()) > 1]:
            self.user.click(widget := self.chance.choice(places), self.somewhere(widget))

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
            buttons = [panel.start] if panel.start.isVisible() else buttons
            places = [middle, middle, feature.page.table.viewport(), chance.choice(buttons)]
            if (widget := chance.choice(places)).isVisible() and min(widget.size().toTuple()) > 1:
                click = chance.choice([self.user.qtbot.mouseClick, self.user.qtbot.mouseDClick])
                click(widget, Qt.MouseButton.LeftButton, pos=self.somewhere(widget))

    def cancel(self):
        self.user.actions.stop.trigger()

    def open(self):
        generated = GraphSource("LFR", recipe("LFR-1", 0.2, None, self.chance.randrange(3)))
        files = [GraphSource.file(path) for path in sorted(self.folder.glob("*.*"))]
        self.workspace.document.open(
            self.chance.choice([*samples(), generated, *files, *self.sources])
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
            "find_clusters keep_found labels by_degree lasso zoom_in zoom_out fit lay_out "
            "select_members select_none tighter wider sort_seeds use_selection only_cluster "
            "without_cluster only_selection without_selection largest_component clear_filter "
            "clear_filter bring_view_back add_selection drop_selection drop_selection remove_sets "
            "isolated"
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
        if dialog.export.isEnabled() and self.chance.random() < 0.5:
            self.user.click(dialog.export)
        else:
            dialog.reject()

    def use_plot(self):
        if (plot := self.window.plots.feature.plot) and plot.has_content and plot.isVisible():
            self.user.click(plot.plot.viewport(), self.somewhere(plot.plot.viewport()))

    def use_control(self):
        boxes = self.window.controls.findChildren(QComboBox)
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
        while (dialog := self.user.shown(QFileDialog) or self.user.shown(QDialog)) is not None:
            if isinstance(dialog, QMessageBox):
                button = self.chance.choice(dialog.buttons())
                if dialog.standardButton(button) == Answer.Discard:
                    self.watch.allow_discarding()
                self.user.click(button)
            elif isinstance(dialog, QFileDialog):
                suffix = dialog.defaultSuffix()
                name = f"{self.chance.randrange(3) if suffix == 'motiflens' else '../out'}.{suffix}"
                dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
                self.user.answer_file_dialog((self.folder / name).resolve())
            else:
                assert dialog.windowTitle() != "Unexpected Error", log_file().read_text()
                dialog.reject()

    def rest(self):
        """Wait for all work to end. On a big graph some would take hours, and is stopped."""
        workspace, until = self.workspace, monotonic() + PATIENCE_WITH_BIG

        def is_idle():
            if monotonic() > until and workspace.document.opened.graph.edge_count > BIG:
                self.cancel()
            return workspace.jobs.idle

        try:
            self.user.until(is_idle)
            self.user.settle()
        except self.user.qtbot.TimeoutError as error:
            faulthandler.dump_traceback(sys.__stderr__)
            running = [job.title for job in workspace.jobs._jobs if job.running]
            document, has_frame = workspace.document, self.user.canvas.frame is not None
            state = running, self.user.question, workspace.query.settings.motif.name, has_frame
            error.add_note(f"{document.opened.source.title}, {document.view.description}: {state}")
            raise

    def check_at_rest(self):
        self.rest()
        self.answer_dialogs()
        self.rest()
        self.checked.update(invariants.check_at_rest(self.user))

    def close(self):
        """In the middle of whatever is running."""
        while self.window.isVisible():
            self.window.close()
            self.answer_dialogs()
            self.user.until(lambda: not self.workspace.write_queue.job.running)
        self.window.deleteLater()
