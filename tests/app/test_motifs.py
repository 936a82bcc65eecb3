"""Directed and two-mode graphs in the window and on the command line."""

import itertools
import math
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt

import motiflens
import reference
from motiflens_app.canvas.frame.rendering import render
from motiflens_app.canvas.raster.svg_recorder import SvgRecorder
from motiflens_app.common.folders import resource
from motiflens_app.common.theme import OTHER_COLOUR

OFFICE, WOMEN = "Office mail (directed)", "Southern Women (two-mode)"


def office():
    rows = resource("samples", "office.csv").read_text().split()[1:]
    return nx.DiGraph(row.split(",") for row in rows)


def offered(user):
    return {
        name: it.count for name, it in user.window.controls.motif.buttons.items() if it.isVisible()
    }


def shapes(user, tag):
    """Those that the canvas draws, as it would record them for a figure."""
    request = user.canvas.frame.request
    recorder = SvgRecorder(request.viewport)
    list(render(replace(request, recorder=recorder), drafts=False))
    return list(ElementTree.fromstring(f"<g>{''.join(recorder.elements)}</g>").iter(tag))


def test_the_picker_offers_and_counts_what_suits_each_graph(user):
    picker = user.window.controls.motif
    assert offered(user)["clique5"] == len(reference.cliques(nx.les_miserables_graph(), 5))
    assert "M5" not in offered(user)
    user.open_sample(OFFICE)
    for name in ("M1", "M4", "M5"):
        assert offered(user)[name] == len(reference.instances(office(), name))
    assert (offered(user)["clique8"], user.cluster.motif) == (0, "M5")
    assert "Feed-forward loops (M5)" in picker.buttons["M5"].toolTip()
    user.open_sample(WOMEN)
    assert (offered(user), user.cluster.motif) == ({"edge": 89, "butterfly": 341}, "butterfly")
    assert not picker.directed.isVisible()
    methods = user.panel("around").standard, user.panel("around").walks
    assert not any(button.isVisible() for button in methods)  # TGLC+ takes no butterflies
    user.open_sample("Karate club")
    assert user.cluster.motif == "triangle"
    assert all(button.isVisible() for button in methods)


def test_a_shift_click_adds_a_directed_triangle_and_a_project_keeps_the_sum(user, tmp_path):
    user.open_sample(OFFICE)
    buttons = user.window.controls.motif.buttons
    user.qtbot.mouseClick(
        buttons["M4"], Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier
    )
    user.settle()
    assert user.cluster.motif == "M4+M5"
    assert [name for name, it in buttons.items() if it.isChecked()] == ["M4", "M5"]
    before = user.cluster
    user.workspace.saving.save(tmp_path / "sum.motiflens")
    user.settle()
    user.open_sample(WOMEN)
    user.open(tmp_path / "sum.motiflens")
    assert (user.cluster.motif, user.cluster.members) == ("M4+M5", before.members)
    user.click(buttons["M4"])
    user.settle()
    assert user.cluster.motif == "M4"


def test_the_user_can_say_that_rows_are_arrows(user, write, tmp_path):
    user.open(write("from,to\na,b\nb,c\na,c\nc,d\n"))
    picker = user.window.controls.motif
    assert (picker.directed.isVisible(), shapes(user, "polygon")) == (False, [])
    user.menu("View", "Directed Edges")
    user.settle()
    assert (offered(user)["M5"], offered(user)["M1"]) == (1, 0)
    tips = [map(float, it.get("points").split()[0].split(",")) for it in shapes(user, "polygon")]
    spots = {name: user.canvas.point_of(user.node(name)).toTuple() for name in "abcd"}
    nearest = [min(spots, key=lambda it, tip=tuple(tip): math.dist(spots[it], tip)) for tip in tips]
    assert sorted(nearest) == ["b", "c", "c", "d"]
    user.workspace.saving.save(tmp_path / "arrows.motiflens")
    user.settle()
    user.open(tmp_path / "arrows.motiflens")
    assert picker.directed.isChecked()
    user.click(picker.buttons["M5"])
    user.click(picker.directed, QPoint(8, 8))
    assert user.workspace.query.settings.motif.name == "triangle"


def test_the_second_kind_of_node_is_square(user):
    user.open_sample(WOMEN)
    centres = {
        (round(float(it.get("x")) + float(it.get("width")) / 2, -1)) for it in shapes(user, "rect")
    }
    assert len(shapes(user, "rect")) == 2 * 14  # each with its outline
    assert len(shapes(user, "circle")) == 2 * 18
    assert min(abs(x - user.canvas.point_of(user.node("E1")).x()) for x in centres) <= 6


@pytest.mark.parametrize("name", ["M5", "bifan", "butterfly"])
def test_pointing_at_a_member_shows_its_instances(user, name):
    user.open_sample(OFFICE)
    user.click(user.window.controls.motif.buttons[name])
    user.settle()
    members, ids = set(user.cluster.members), user.workspace.document.opened.nodes.ids
    bare = user.canvas.grab().toImage()
    user.move(user.canvas, user.canvas.point_of(user.node("D5")))
    user.settle()
    near = nx.ego_graph(office(), "D5", 2, undirected=True)
    own = [it for it in reference.instances(near, name) if "D5" in it]
    found, inside = user.workspace.instances.value, [it for it in own if it <= members]
    assert {frozenset(ids.gather(row)) for row in found.whole} <= set(inside)
    assert len(found.whole) == len(inside) or len(inside) > 60
    assert (
        f"{len(inside)} of {len(own)} inside"
        in dict(user.window.marks.card(found.node)[1])[found.motif.plural]
    )
    assert user.canvas.grab().toImage() != bare
    user.workspace.selection.hover(user.node(min(set(ids) - members)))
    user.settle()
    assert user.workspace.instances.value is None


def test_which_motif_ranks_those_that_occur_and_a_click_shows_one(user):
    user.open_sample(OFFICE)
    user.click(user.tab("split"))
    user.click(user.panel("split").which)
    user.settle_unpainted()
    page, entries = user.page("split"), user.features["split"].contest.standings.contest.entries
    assert {it.settings.motif.name for it in entries} == {
        it for it, count in offered(user).items() if count
    }
    assert page.ranking.rows.topLevelItemCount() == len(user.split.curves) == len(entries)
    assert sum(it.isVisible() for it in page.plot.overlays) == len(entries) - 1
    assert [it.lead for it in entries] == sorted((it.lead for it in entries), reverse=True)
    colours = [it.colour for it in user.features["split"].contest.standings.curves]
    assert all(colours.count(it) == 1 for it in colours if it != OTHER_COLOUR)
    assert user.window.controls.verticalScrollBar().maximum() == 0
    rows = page.ranking.rows
    user.click(rows.viewport(), rows.visualItemRect(rows.topLevelItem(1)).center())
    assert not user.split.job.running
    user.settle()
    name = entries[1].settings.motif.name
    expected = motiflens.peel(motiflens.read(resource("samples", "office.csv")), motif=name)
    assert (user.cluster.motif, user.cluster.conductance) == (name, expected.conductance)
    assert user.window.controls.motif.buttons[name].isChecked()
    user.click(page.ranking.dismiss)
    assert (page.ranking.isVisible(), page.curves.isVisible()) == (False, True)


def test_loading_kernels_does_not_use_up_the_time_for_a_count(user, monkeypatch):
    clock = itertools.count(step=10)  # every slice seems to take ten seconds
    monkeypatch.setattr(
        "motiflens_app.document.asking.motif_choice.perf_counter", lambda: next(clock)
    )
    user.open_sample(OFFICE)
    assert offered(user)["M1"] == len(reference.instances(office(), "M1"))
