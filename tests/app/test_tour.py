"""The manual's tour, step by step."""

import csv
import re

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication

from land import crumbs, double_click, listed, row_of
from motiflens_app.common.folders import resource


def open_sample(user, title):
    user.menu("File", "Open Sample", title)
    user.settle_unpainted()


def test_a_click_and_the_ladder(user):
    user.click_node("Fantine")
    user.settle()
    size = user.cluster.size
    assert {"Fantine", "Tholomyes"} <= set(user.cluster.members)
    user.keys("]")
    assert user.cluster.size > size
    user.keys("[")
    assert user.cluster.size == size


def test_from_a_list_of_names_to_named_groups(user):
    open_sample(user, "Countries and borders")
    (line,) = re.findall(
        r"Copy this line: `(.*)`", resource("manual", "tour.md").read_text("utf-8")
    )
    QApplication.clipboard().setText(line)
    user.menu("Edit", "Paste")
    user.settle()
    user.click(user.window.result.seed_list.sort)
    user.settle()
    modules = user.workspace.kept.by_name
    seeds = {frozenset(one.seeds) for one in modules.values()}
    assert seeds == {frozenset(it.split()) for it in ("MLI NER TCD", "BRA PER BOL", "DEU AUT POL")}
    assert not any(name.startswith("Module") for name in modules)


def test_how_an_organisation_hangs_together(user, tmp_path):
    open_sample(user, "Office mail")
    user.click(user.tab("map"))
    user.settle()
    user.click(user.panel("map").levels[1])
    user.settle()
    user.until(lambda: set(listed(user)) == {"Design", "Finance", "Research", "Sales"})
    user.click(*row_of(user, 0))
    user.settle()
    user.turn_to("Bridges")
    user.settle()
    assert user.window.result.bridges.members.rows.text(0, 0) in user.cluster.members
    user.press(user.actions.summary)
    user.settle()
    assert len(user.features["map"].stage.shapes().radii) == 4
    user.click(user.window.controls.motif.buttons["M4"])
    user.settle()
    user.click(user.panel("map").levels[1])
    user.settle()
    user.until(lambda: set(listed(user)[:3]) == {"chess", "choir", "running"})
    user.press(user.actions.export_map)
    user.answer_file_dialog(tmp_path / "map.csv")
    user.settle()
    assert len(list(csv.DictReader((tmp_path / "map.csv").read_text().splitlines()))) == 60


def test_finding_the_way_in_an_unknown_network(user):
    open_sample(user, "Planted communities")
    user.click(user.tab("map"))
    user.settle_unpainted()
    user.until(lambda: {f"region {letter}" for letter in "ABCDEFGH"} <= set(listed(user)))
    canvas = user.canvas
    beside = canvas.point_of(user.node("995"))
    spots = (beside + QPointF(x, y) for x in range(-30, 30, 3) for y in range(-30, 30, 3))
    at = next(it for it in spots if canvas.region_at(it) and canvas.node_at(it) is None)
    double_click(user, canvas, at.toPoint())
    user.until(lambda: crumbs(user) == ["Whole graph", "region C"])
    user.click(user.features["map"].bar.crumbs[0])
    user.settle()
    assert crumbs(user) == ["Whole graph"]
