"""Moving through a map: zooming, opening, the summary, Focus and the way back."""

import itertools
from collections import Counter

import networkx as nx
import pytest
from PySide6.QtCore import QPointF, Qt

from land import (
    SOURCE,
    crumbs,
    disc_of,
    double_click,
    listed,
    members,
    row_of,
    the_map,
)
from motiflens.results import levels_of


def test_zooming_in_reveals_the_next_level(mapped):
    canvas = mapped.canvas
    assert canvas.frame.under.regions.level == 0
    for _ in range(2):
        mapped.press(mapped.actions.zoom_in)
    mapped.settle()
    assert canvas.frame.under.regions.level == 1
    mapped.press(mapped.actions.fit)
    mapped.settle()
    assert canvas.frame.under.regions.level == 0


def test_opening_goes_down_to_the_members_and_back_and_forward_retrace_it(mapped):
    canvases, actions = mapped.window.canvases, mapped.actions
    scale = mapped.canvas.viewport.scale
    double_click(mapped, mapped.canvas, mapped.canvas.point_of(mapped.node("130")).toPoint())
    assert crumbs(mapped) == ["Whole graph", "East && Co"]
    assert listed(mapped, 1) == ["12"] * 5
    assert mapped.canvas.viewport.scale > 1.5 * scale
    double_click(mapped, *row_of(mapped, 0))
    mapped.until(lambda: mapped.canvas is canvases.closeup)
    group = members(mapped)
    assert (len(group), len(crumbs(mapped))) == (12, 3)
    assert group < set(range(120, 180))
    for action, depth in ((actions.go_back, 2), (actions.go_back, 1), (actions.go_forward, 2)):
        mapped.press(action)
        mapped.settle()
        assert (len(crumbs(mapped)), mapped.canvas) == (depth, canvases.overview)
    mapped.keys("Alt+Right")
    mapped.settle()
    assert (members(mapped), mapped.canvas) == (group, canvases.closeup)
    mapped.click(canvases.back)
    mapped.click(mapped.features["map"].bar.crumbs[0])
    mapped.settle()
    assert (crumbs(mapped), mapped.canvas.viewport.scale) == (["Whole graph"], scale)


def test_the_summary_has_a_disc_a_community_and_a_line_lists_its_bridges(mapped, tmp_path):
    stage, page = mapped.features["map"].stage, mapped.page("map")
    mapped.press(mapped.actions.summary)
    mapped.settle()
    shapes = stage.shapes()
    assert stage.isVisible()
    assert (len(shapes.radii), len(shapes.ones)) == (4, 6)
    ends = shapes.centres[[shapes.ones[-1], shapes.others[-1]]]
    mapped.click(stage, QPointF(*(0.55 * ends[0] + 0.45 * ends[1])).toPoint())
    mapped.settle()
    sides = [
        {int(it.rows.text(row, 0)): int(it.rows.text(row, 1)) for row in range(it.rows.rowCount())}
        for it in page.bridges
    ]
    regions = [next(iter(side)) // 60 for side in sides]
    for side, pair in zip(sides, (regions, regions[::-1]), strict=True):
        assert side == Counter(
            u for u, v in SOURCE.to_directed().edges if [u // 60, v // 60] == pair
        )
    mapped.export_figure(path := tmp_path / "summary.svg")
    assert "&lt;b&gt;South" in path.read_text()
    double_click(mapped, stage, disc_of(mapped, "0"))
    assert (crumbs(mapped)[1:], len(stage.shapes().radii)) == (["North"], 5)
    assert page.table.isVisible()
    mapped.qtbot.keyClick(stage, Qt.Key.Key_Right)
    mapped.qtbot.keyClick(stage, Qt.Key.Key_Return)
    mapped.settle()
    assert (len(members(mapped)), stage.isVisible()) == (12, False)


def test_focus_shows_where_it_is_and_takes_a_nodes_neighbours(user, write):
    ring = nx.ring_of_cliques(80, 6)
    user.open(write("".join(f"{u} {v}\n" for u, v in ring.edges), "ring.txt"))
    canvases = user.window.canvases
    user.workspace.query.run([user.node("2")])
    user.settle()
    user.workspace.focus.want(True)
    user.settle()
    assert canvases.locator.isVisible()

    def drawn():
        nodes = user.workspace.focus.closeup.drawing.scene.nodes
        return set(map(int, user.workspace.document.opened.nodes.ids_of(nodes)))

    before = drawn()
    outermost = next(node for node in before if not before >= set(ring[node]))
    user.right_click(user.canvas, user.canvas.point_of(user.node(str(outermost))).toPoint())
    user.menu("Add Its Neighbours to the Focus")
    user.settle()
    assert drawn() == before | set(ring[outermost])
    user.click(canvases.locator)
    assert user.canvas is canvases.overview


@pytest.mark.parametrize(
    "source",
    [
        nx.path_graph(2),
        nx.star_graph(900),
        nx.Graph([(0, 0), (1, 1)]),
        nx.disjoint_union(nx.path_graph(800), nx.complete_graph(4)),
    ],
    ids=["pair", "star", "no edges", "path and clique"],
)
def test_odd_graphs_can_be_gone_through_at_every_level(user, write, source):
    problems = []
    user.workspace.messages.warned.connect(problems.append)
    user.open(write("source,target\n" + "".join(f"{u},{v}\n" for u, v in source.edges)))
    user.click(user.tab("map"))
    user.settle()
    for level, _ in itertools.product(range(len(the_map(user).levels)), ("graph", "summary")):
        user.click(user.panel("map").levels[level])
        user.press(user.actions.summary)
        user.settle()
        user.window.grab()
        double_click(user, *row_of(user, 0))
        assert len(crumbs(user)) > 1
        user.click(user.features["map"].bar.crumbs[0])
    assert problems == []


def test_the_breadcrumb_repeats_no_name(user, land_files):
    user.open(land_files[0])
    user.click(user.tab("map"))
    user.settle()
    assert not user.window.controls.looks.label_by.isVisible()  # the file has nothing for it
    user.click(user.panel("map").levels[0])
    user.settle()
    for region in range(4):
        user.click(user.features["map"].bar.crumbs[0])
        user.settle()
        double_click(user, *row_of(user, region))
        if (hub := crumbs(user)[1]) in (hubs := [it.split(",")[0] for it in listed(user)]):
            break
    second = listed(user)[hubs.index(hub)].split(", ")[1]
    double_click(user, *row_of(user, hubs.index(hub)))
    assert crumbs(user) == ["Whole graph", hub, second]


def levels_on_show(user):
    """The level of the pressed button, the list, the legend and the regions, from 0."""
    question, legend = user.features["map"].question, user.window.controls.colours.legend
    (button,) = (at for at, it in enumerate(user.panel("map").levels) if it.isChecked())
    levels = levels_of(question.mapper.map)
    listed = user.page("map").table.rows.listed(1).to_list()
    counts = [entry.count for entry in legend.colouring.entries][:3]
    sizes = levels[button].sizes[~levels[button].is_minor].tolist()
    is_agreed = (listed, counts) == (sizes, sizes[:3])
    return button if is_agreed and user.canvas.frame.under.regions.level == button else None


def test_the_button_the_list_and_the_legend_follow_the_zoom(mapped):
    mapped.until(lambda: levels_on_show(mapped) == 0)
    mapped.canvas.zoom(4)
    mapped.until(lambda: levels_on_show(mapped) == 1)
    viewport = mapped.canvas.viewport

    mapped.click(mapped.panel("map").levels[0])
    mapped.until(lambda: levels_on_show(mapped) == 0)
    mapped.settle()
    assert (levels_on_show(mapped), mapped.canvas.viewport) == (0, viewport)


def test_levels_are_in_the_tables_only_when_asked_for(mapped):
    table, button = mapped.window.result.table, mapped.window.result.columns
    mapped.click_node("5")
    mapped.settle()
    mapped.window.side.show_results()
    assert not [it.title for it in table.rows.columns if it.title.startswith("level_")]

    button.menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
    mapped.menu("level_1")
    mapped.until(lambda: "level_1" in [it.title for it in table.rows.columns])
    at = [it.title for it in table.rows.columns].index("level_1")
    number = mapped.features["map"].question.navigator.chosen.number + 1
    assert set(table.rows.listed(at)) == {number}
    mapped.window.docks.show_table()
    mapped.until(lambda: "level_1" in [it.title for it in mapped.window.nodes.table.rows.columns])
