"""What any desktop application does: remember, follow the system, help, and survive errors."""

import collections

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QMenu,
    QTabBar,
    QWidget,
)

from motiflens.io._options import ReadOptions
from motiflens.runtime import kernel_folder
from motiflens_app.common import theme
from motiflens_app.common.folders import resource, settings_file
from motiflens_app.document.graph_source import GraphSource, samples
from motiflens_app.features import FEATURES
from motiflens_app.shell import caches, errors
from motiflens_app.shell.help.about import About


def test_docks_settings_and_recent_files_are_remembered(new_user, write):
    user = new_user((790, 700))
    table = write("9,a,b\n9,b,c\n9,c,a\n", "R&D.csv")
    user.open(GraphSource.file(table, options=ReadOptions(header=False, source=2, target=3)))
    user.open(write("1 2\n2 3\n", "gone.txt"))
    user.open_sample("Karate club")
    for path in (("View", "Theme", "Dark"), ("View", "Labels"), ("View", "Small Clusters")):
        user.menu(*path)
    user.menu("Window", "Node Table")
    user.menu("Window", "Results")
    user.window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, user.window.docks.controls)
    user.window.close()
    theme.use("light", Qt.ColorScheme.Light)
    table.with_name("gone.txt").unlink()

    user = new_user(None)
    window, docks = user.window, user.window.docks
    assert (theme.current(), window.height()) == (theme.DARK, 700)
    assert not user.actions.labels.isChecked()
    assert not user.workspace.focus.automatic
    assert (docks.nodes.isVisible(), docks.results.isVisible()) == (True, False)
    assert window.dockWidgetArea(docks.controls) == Qt.DockWidgetArea.RightDockWidgetArea
    assert [one.title for one in user.workspace.preferences.recent] == ["gone.txt", "R&D.csv"]
    user.menu("File", "Open Recent", "gone.txt")
    user.settle()
    assert "gone.txt" in window.banner.text.text()
    user.menu("File", "Open Recent", "RD.csv")
    user.settle()
    assert user.workspace.document.opened.graph.ids() == ["a", "b", "c"]
    user.menu("File", "Open Recent", "Clear")
    user.menu("Window", "Reset")
    assert user.workspace.preferences.recent == []
    assert (docks.nodes.isVisible(), docks.results.isVisible()) == (False, True)
    assert window.dockWidgetArea(docks.controls) == Qt.DockWidgetArea.LeftDockWidgetArea


def test_settings_of_the_first_release_are_read(new_user, tmp_path):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text(
        '[General]\ntheme=\\"dark\\"\nsemicolons=true\nsize_by_degree=false\n'
        'recent="[{\\"path\\": \\"/a/b.csv\\", \\"nodes\\": null, '
        '\\"options\\": {\\"skip\\": 2}}]"\n'
    )
    workspace = new_user().workspace
    assert (theme.current(), workspace.preferences.csv_separator) == (theme.DARK, ";")
    assert not workspace.appearance.by_degree
    assert [(one.title, one.options.skip) for one in workspace.preferences.recent] == [("b.csv", 2)]


@pytest.mark.parametrize(
    "content",
    [b"\xff\0[[=", b'[General]\nlabels=3\ntheme=[]\ndocks=\\"AAAA\\"\nrecent="[1, {}, null]"\n'],
)
def test_damaged_settings_give_the_defaults(new_user, content):
    settings_file().parent.mkdir(parents=True)
    settings_file().write_bytes(content)
    user = new_user()
    assert (user.workspace.appearance.labels, user.workspace.preferences.recent) == (True, [])
    assert user.window.docks.controls.isVisible()


def test_the_theme_follows_the_system_until_one_is_chosen(user):
    changed = QApplication.styleHints().colorSchemeChanged
    changed.emit(Qt.ColorScheme.Dark)
    assert theme.current() is theme.DARK
    user.menu("View", "Theme", "Light")
    changed.emit(Qt.ColorScheme.Dark)
    assert theme.current() is theme.LIGHT


def test_no_shortcut_or_menu_key_is_taken_twice(user):
    actions = user.window.findChildren(QAction)
    keys = collections.Counter(key.toString() for one in actions for key in one.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []
    user.right_click(user.canvas, user.canvas.point_of(0).toPoint())
    for menu in (user.window.menuBar(), *user.window.findChildren(QMenu)):
        texts = [one.text().lower() for one in menu.actions() if "&" in one.text()]
        letters = [text[text.index("&") + 1] for text in texts]
        assert len(set(letters)) == len(letters), texts
    QApplication.activePopupWidget().close()


def tab_stops(window):
    stops = []
    while window.focusNextChild() and (widget := window.focusWidget()) not in stops:
        stops.append(widget)
    return stops


def has_name(widget):
    is_labelled = isinstance(widget, QTabBar) or (
        isinstance(widget, QAbstractButton) and widget.text()
    )
    buddies = [label.buddy() for label in widget.window().findChildren(QLabel)]
    return is_labelled or widget.accessibleName() or widget in buddies


@pytest.mark.parametrize("number", range(1, 5))
def test_every_control_has_a_name_and_is_reached_by_tab(user, number):
    user.workspace.kept.keep_current()
    user.keys(f"Ctrl+{number}")
    user.settle()
    assert user.question == FEATURES[number - 1]
    for button in user.window.findChildren(QAbstractButton):
        if button.text() == "Advanced" and button.isVisible():
            button.click()
    stops = tab_stops(user.window)
    assert [one for one in stops if not has_name(one)] == []
    controls = [
        one
        for one in user.window.findChildren(QWidget)
        if isinstance(one, QComboBox | QAbstractSpinBox) and one.isVisible() and one.isEnabled()
    ]
    assert {*controls, user.canvas, user.window.result.table} <= set(stops)


def test_the_motif_and_the_question_are_chosen_by_keyboard(user):
    controls, stops = user.window.controls, tab_stops(user.window)
    for button in (controls.motif.buttons["triangle"], user.tab("around")):
        assert button in stops
        button.setFocus()
        user.qtbot.keyClick(button, Qt.Key.Key_Right)
    user.settle()
    assert (user.question, user.cluster.order) == ("split", 4)


def test_dialogs_name_their_controls(user, write):
    user.menu("File", "Generate")
    user.workspace.document.preview_needed.emit(GraphSource.file(write("a,b,c\n1,2,3\n")))
    user.settle()
    dialogs = [one for one in user.window.findChildren(QDialog) if one.isVisible()]
    assert len(dialogs) == 2
    assert [one for dialog in dialogs for one in tab_stops(dialog) if not has_name(one)] == []


def test_f6_goes_round_the_panes(user):
    docks, seen = user.window.docks, []
    panes = [docks.plots, user.window.banner, docks.controls, docks.results]
    panes.append(user.window.centralWidget())
    for _ in panes:
        user.keys("F6")
        seen += [pane for pane in panes if pane.isAncestorOf(QApplication.focusWidget())]
    assert seen == panes


def test_help_shows_and_searches_the_whole_manual(user):
    user.keys("F1")
    manual = user.window.help.manual
    assert set(manual.pages) == {page.stem for page in resource("manual").glob("*.md")}
    assert manual.isVisible()
    assert "tour" in manual.page.toPlainText().partition("\n")[0]
    manual.page.anchorClicked.emit(QUrl("window.md#keys"))
    assert manual.page.verticalScrollBar().value() > 0
    assert "Ctrl+O" in manual.page.toPlainText()
    user.qtbot.keyClicks(manual.search, "friendster")
    assert manual.page.textCursor().selectedText() == "Friendster"
    assert manual.contents.isRowHidden(manual.pages.index("tour"))
    for name in manual.pages:
        manual.open_at(name)
        assert manual.page.toPlainText().startswith(manual.contents.currentItem().text())
    manual.open_at("tour")
    assert manual.page.horizontalScrollBar().maximum() == 0  # the pictures are scaled to fit


def test_about_names_the_papers_and_credits_the_data(user):
    user.menu("Help", "About")
    text = user.shown(About).page.toPlainText()
    for name in ("Zhe Yuan", "Longlong Lin", "Weedage", "Sarpe", *(it.credit for it in samples())):
        assert name in text


class Panic(BaseException):
    pass


@pytest.mark.parametrize("error", [RuntimeError("<b>broken"), Panic("<b>broken")])
def test_an_error_in_a_job_is_shown_and_logged_and_the_work_survives(user, monkeypatch, error):
    def broken(*_):
        raise error

    user.workspace.kept.keep_current()
    with monkeypatch.context() as patch:
        patch.setattr("motiflens_app.document.asking.query.run_query", broken)
        user.click_node("Fantine")
        user.until(lambda: user.shown(errors.ErrorDialog))
    dialog = user.shown(errors.ErrorDialog)
    user.click(dialog.copy)
    for text in (QApplication.clipboard().text(), errors.log_file().read_text()):
        assert all(part in text for part in ("MotifLens 0.", "Traceback", "<b>broken"))
    user.click_node("Fantine")
    user.settle()
    assert (user.cluster.seeds, len(user.workspace.kept.items)) == (["Fantine"], 1)


def test_errors_in_the_window_share_one_dialog_even_with_no_log(user, monkeypatch):
    for hook in ("sys.excepthook", "threading.excepthook"):
        monkeypatch.setattr(hook, None)
    monkeypatch.setattr("faulthandler.enable", lambda file: file.close())
    errors.log_file().mkdir(parents=True)
    errors.log_uncaught_errors()
    with monkeypatch.context() as patch:
        patch.setattr(user.workspace.current.job, "_on_snapshot", lambda _: 1 / 0)
        for name in ("Fantine", "Myriel"):
            user.click_node(name)
            user.settle()
    user.until(lambda: user.shown(errors.ErrorDialog))
    (dialog,) = user.window.findChildren(errors.ErrorDialog)
    assert dialog.details.toPlainText().count("ZeroDivisionError") == 1
    user.click_node("Joly")
    user.settle()
    assert user.cluster.seeds == ["Joly"]


def test_the_other_kernels_are_compiled_ahead_once(user):
    marker = kernel_folder() / "complete"
    marker.unlink(missing_ok=True)
    user.workspace.caches.compile_ahead()
    user.qtbot.waitUntil(lambda: user.workspace.jobs.idle, timeout=400_000)
    assert marker.exists()
    assert list(caches._compile_ahead()) == []


def test_csv_is_not_written_under_a_workbooks_name(user, tmp_path):
    user.press(user.actions.export)
    user.answer_file_dialog(tmp_path / "module.xlsx")
    user.settle()
    assert (tmp_path / "module.xlsx.csv").exists()
    assert not (tmp_path / "module.xlsx").exists()


def test_a_small_window_does_not_crush_the_results(user):
    user.workspace.current.replace_with(None)
    user.window.resize(500, 400)
    user.settle()
    user.window.resize(1280, 720)
    user.settle()
    assert user.window.result.width() > 250


def test_the_first_releases_arrangement_of_docks_is_kept(new_user):
    controls_on_the_right = (
        "AAAA/wAAAAH9AAAAAwAAAAAAAAFQAAAC7/wCAAAAAfsAAAAOAHIAZQBzAHUAbAB0AHMBAAAAEwAAAu8AAAFd"
        "AP///wAAAAEAAAEOAAAC7/wCAAAAAfsAAAAQAGMAbwBuAHQAcgBvAGwAcwEAAAATAAAC7wAAAFQA////AAAA"
        "AwAAAlIAAADX/AEAAAAB/AAAAVYAAAJSAAACUgD////6AAAAAAEAAAAC+wAAAAoAcABsAG8AdABzAQAAAAD/"
        "////AAACUgD////7AAAACgBuAG8AZABlAHMAAAAAAP////8AAAC6AP///wAAAlIAAAISAAAABAAAAAQAAAAB"
        "AAAAAvwAAAAA"
    )
    settings_file().parent.mkdir(parents=True)
    settings_file().write_text(f'[General]\ndocks="\\"{controls_on_the_right}\\""\n')
    user = new_user()
    window, docks = user.window, user.window.docks
    assert window.dockWidgetArea(docks.results) == Qt.DockWidgetArea.LeftDockWidgetArea
    assert (docks.controls.isVisible(), docks.filters.isVisible()) == (True, False)
    user.press(docks.show_filters)
    assert window.dockWidgetArea(docks.filters) == Qt.DockWidgetArea.RightDockWidgetArea
    assert window.tabifiedDockWidgets(docks.filters) == [docks.controls]
