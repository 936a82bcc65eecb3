"""The question Map: its regions, summary and list, its attributes, and the job Stranger."""

import csv
import itertools
import json
import random
import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

import motiflens
import reference
from motiflens.results import levels_of
from motiflens_app import cli
from motiflens_app.document.atlas import Presence
from motiflens_app.document.source import Source

LEFT = Qt.MouseButton.LeftButton
REGIONS = "North", "<b>South</b>", "East & Co", "West"


def planted():
    """Four regions of five groups of twelve nodes, a pair apart, and an isolated node."""
    chance, pairs = random.Random(1), itertools.combinations(range(240), 2)
    rates = (
        (u, v, 0.85 if u // 12 == v // 12 else 0.09 if u // 60 == v // 60 else 0.004)
        for u, v in pairs
    )
    return nx.Graph(
        [*((u, v) for u, v, rate in rates if chance.random() < rate), (240, 241), (242, 242)]
    )


SOURCE = planted()


@pytest.fixture
def files(write):
    edges = write("source,target\n" + "".join(f"{u},{v}\n" for u, v in SOURCE.edges), "land.csv")
    rows = "".join(f"{u},{REGIONS[u // 60]}\n" for u in range(240))
    return edges, write(f"id,region\n{rows}", "land-nodes.csv")


@pytest.fixture
def mapped(user, files):
    """A user who has opened the question, and chosen the regions' level."""
    user.open(Source.file(*files))
    user.click(user.tab("map"))
    user.settle()
    user.click(user.panel("map").levels[0])
    user.settle()
    return user


def the_map(user):
    return user.features["map"].question.mapper.map


def crumbs(user):
    return [one.text() for one in user.features["map"].bar.crumbs if one.isVisible()]


def listed(user, column=0):
    rows = user.page("map").table.rows
    return [rows.text(row, column) for row in range(rows.rowCount())]


def members(user):
    return set(map(int, user.cluster.members))


def double_click(user, widget, at):
    user.click(widget, at)
    user.qtbot.mouseDClick(widget, LEFT, pos=at)
    user.settle()


def row_of(user, row):
    table = user.page("map").table
    return table.viewport(), table.visualRect(table.rows.index(row, 0)).center()


def disc_of(user, node_id):
    shapes = user.features["map"].stage.shapes()
    number = shapes.coloured.level.numbers[user.node(node_id)]
    return QPointF(*shapes.centres[shapes.summary.communities.tolist().index(number)]).toPoint()


def test_a_graph_that_is_just_opened_gets_its_map_and_a_click_still_finds_a_cluster(user, files):
    display, document = user.workspace.appearance.map, user.workspace.document
    assert display.atlas is None  # the sample came with a question
    user.open(Source.file(*files))
    assert (user.question, display.presence) == ("around", Presence.ALL)
    assert user.window.controls.colours.choice.currentText() == "Community"
    assert document.laid_out_by is document.levels != ()
    assert document.opened.graph.attribute_names == ("region",)
    regions = user.canvas.frame.under.regions
    assert len(regions.items) == 20
    numbers = levels_of(the_map(user))[regions.level].numbers
    drawn = [user.canvas.region_at(user.canvas.point_of(user.node(str(u)))) for u in range(240)]
    own = [(regions.level, numbers[user.node(str(u))]) for u in range(240)]
    assert np.mean([one == other for one, other in zip(drawn, own, strict=True)]) > 0.95

    user.click_node("30")
    user.settle()
    assert (user.cluster.seeds, display.presence) == (["30"], Presence.REGIONS)
    user.menu("View", "Map in the Background")
    user.workspace.focus.want(False)
    user.settle()
    assert user.canvas.frame.under is None


def test_regions_differ_in_colour_and_children_are_shades_of_their_parent(mapped):
    top, finer, *_ = mapped.workspace.appearance.map.atlas.levels
    assert len({top.colour_of(at) for at in range(4)}) == 4
    children = np.flatnonzero(~finer.level.is_minor)
    for child in children:
        parent = finer.level.within(top.level)[child]
        hues = [QColor(it).hue() for it in (finer.colour_of(child), top.colour_of(parent))]
        assert abs((hues[0] - hues[1] + 180) % 360 - 180) < 35
    assert len({finer.colour_of(at) for at in children}) == len(children)


def test_the_list_has_names_and_exact_scores_and_gathers_the_loose_nodes(mapped):
    page, triangles = mapped.page("map"), reference.cliques(SOURCE, 3)
    mapped.until(
        lambda: sorted(listed(mapped)) == sorted(REGIONS) and listed(mapped, 3) == ["100%"] * 4
    )
    for name, shown in zip(listed(mapped), listed(mapped, 2), strict=True):
        start = 60 * REGIONS.index(name)
        expected = reference.measures(triangles, range(start, start + 60))[2]
        assert float(shown) == pytest.approx(expected, rel=0.01)
    header = page.table.horizontalHeader()
    mapped.click(header.viewport(), QPoint(header.sectionViewportPosition(2) + 20, 8))
    assert (values := list(map(float, listed(mapped, 2)))) in (sorted(values), sorted(values)[::-1])
    assert page.loose.text() == "3 loose nodes"
    mapped.click(page.loose)
    assert mapped.workspace.selection.selected.tolist() == sorted(
        map(mapped.node, ("240", "241", "242"))
    )


def test_a_community_is_explained_tightened_kept_split_and_found_again(mapped, replay):
    mapped.click_node("70")
    mapped.settle()
    assert (members(mapped), mapped.question) == (set(range(60, 120)), "map")
    assert mapped.window.result.title.text() == REGIONS[1]
    mapped.until(lambda: REGIONS[1] in listed(mapped))
    assert listed(mapped)[mapped.page("map").table.currentIndex().row()] == REGIONS[1]
    mapped.click(mapped.panel("map").levels[-1 + len(the_map(mapped).levels)])
    mapped.settle()
    mapped.click(*row_of(mapped, 2))
    mapped.qtbot.keyClick(
        mapped.page("map").table, Qt.Key.Key_End, Qt.KeyboardModifier.ControlModifier
    )
    mapped.settle()
    before = mapped.cluster
    mapped.press(mapped.actions.tighten)
    mapped.settle()
    assert mapped.cluster.conductance <= before.conductance
    assert ("Tighten" in mapped.cluster.notes[-1], mapped.actions.tighten.isEnabled()) == (
        True,
        False,
    )
    assert (
        mapped.cluster.cut == reference.measures(reference.cliques(SOURCE, 3), members(mapped))[0]
    )
    mapped.press(mapped.actions.cluster_command)
    assert replay()[0]["members"] == mapped.cluster.members
    mapped.press(mapped.actions.keep)
    whole = members(mapped)
    mapped.press(mapped.actions.split_inside)
    mapped.settle()
    assert members(mapped) < whole
    assert len(mapped.workspace.kept.items) == 1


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


def test_a_figure_has_the_regions_as_shapes_with_their_names(mapped, tmp_path):
    mapped.export_figure(path := tmp_path / "map.svg")
    text, top = path.read_text(), mapped.workspace.appearance.map.atlas.levels[0]
    assert "<image" not in text
    assert all(f'stroke="{top.colour_of(at)}"' in text for at in range(4))
    assert {"North", "West", "Level 1"} <= set(re.findall(r">([^<>]+)</text>", text))


def test_a_level_colours_filters_compares_exports_and_is_saved(mapped, tmp_path, replay):
    workspace, first = mapped.workspace, the_map(mapped)
    table = first.to_frame()
    assert workspace.document.opened.graph.attribute_names == ("region", *table.columns[1:])
    mapped.pick(mapped.window.controls.colours.choice, "level_1")
    mapped.settle()
    assert [entry.count for entry in workspace.appearance.colouring.entries[:4]] == [60] * 4
    mapped.press(mapped.actions.export_map)
    mapped.answer_file_dialog(tmp_path / "map.csv")
    mapped.settle()
    mapped.actions.export_graph.trigger()
    mapped.answer_file_dialog(tmp_path / "all.graphml")
    mapped.settle()
    rows = list(csv.reader((tmp_path / "map.csv").read_text().splitlines()))
    assert rows == [table.columns, *([str(cell) for cell in row] for row in table.rows())]
    written = nx.read_graphml(tmp_path / "all.graphml").nodes(data="level_2")
    assert {node: int(number) for node, number in written} == dict(
        table.select("node", "level_2").rows()
    )
    mapped.press(mapped.actions.map_command)
    assert replay()[0]["levels"] == first.levels

    mapped.click(mapped.tab("compare"))
    mapped.pick(mapped.panel("compare").by, "level_1")
    mapped.settle()
    assert mapped.comparison.triads.sizes.tolist() == [60] * 4 + [2, 1]
    mapped.click(mapped.tab("map"))
    mapped.tick(mapped.add_filter("level_1"), "2")
    mapped.settle()
    region = set(table.filter(level_1=2)["node"])
    assert set(the_map(mapped).to_frame()["node"]) == region
    mapped.click(*row_of(mapped, 0))
    mapped.settle()
    mapped.press(mapped.actions.cluster_command)  # only a project has that attribute
    mapped.answer_file_dialog(path := tmp_path / "a.motiflens")
    mapped.settle()
    assert replay()[0]["members"] == mapped.cluster.members

    saved, positions = the_map(mapped), workspace.document.drawing.positions
    mapped.open(path)
    assert (mapped.question, the_map(mapped).seconds) == ("map", 0)
    assert the_map(mapped).to_frame("communities").equals(saved.to_frame("communities"))
    assert np.array_equal(workspace.document.drawing.positions, positions)
    assert motiflens.read(path).attribute("level_1") == table["level_1"].cast(str).to_list()


def test_the_map_follows_the_motif_and_a_joined_table(mapped, write):
    workspace = mapped.workspace
    mapped.pick(mapped.window.controls.looks.label_by, f"level_{len(the_map(mapped).levels)}")
    mapped.click(mapped.window.controls.motif.buttons["edge"])
    mapped.settle()
    graph = workspace.document.opened.graph
    expected = motiflens.map_graph(graph, motif="edge").to_frame()
    assert the_map(mapped).to_frame().equals(expected)
    assert graph.attribute("level_2") == expected["level_2"].cast(str).to_list()
    assert workspace.document.laid_out_by is workspace.document.levels
    mapped.menu("File", "Add Node Table")
    mapped.answer_file_dialog(write("id,age\n1,30\n2,40\n", "ages.csv"))
    mapped.settle()
    assert (mapped.question, the_map(mapped).motif) == ("map", "edge")
    assert workspace.document.opened.graph.attribute_names[:3] == ("region", "age", "level_1")


def test_nodes_that_were_moved_by_hand_stay_until_the_user_says(user):
    document = user.workspace.document
    start = user.canvas.point_of(user.node("Napoleon")).toPoint()
    user.drag(user.canvas, start, start + QPoint(30, 20))
    positions = document.drawing.positions
    user.click(user.tab("map"))
    user.settle()
    assert document.drawing.positions is positions
    user.click(user.panel("map").lay_out)
    user.settle()
    assert document.drawing.positions is not positions
    assert not user.panel("map").lay_out.isVisible()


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


def test_links_between_far_communities_and_the_hub_stay_visible(user, data):
    user.open(data / "graphs/facebook_combined.txt.gz")
    frame, hub = user.canvas.frame, user.canvas.point_of(user.node("107"))
    assert any(
        box.adjusted(-12, -12, 12, 12).contains(hub) for box in user.canvas.still.label_boxes
    )
    drawing, image = frame.request.drawing, frame.raster.image()
    ends = frame.request.viewport.to_screen(drawing.positions)[drawing.scene.edges]
    longest = ends[np.argsort(np.hypot(*(ends[:, 0] - ends[:, 1]).T))[-200:]]
    inks = [image.pixelColor(*point).alpha() for point in longest.mean(axis=1).astype(int).tolist()]
    assert np.median(inks) > 20


def test_the_stranger_reads_a_large_graph_goes_down_to_a_group_and_back(user, cache, files):
    user.open(Source.file(*files))
    stage, canvases = user.features["map"].stage, user.window.canvases
    assert (the_map(user), user.workspace.document.drawing) == (None, None)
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

    user.open(Source.file(*files))
    QApplication.processEvents()
    assert (user.question, stage.isVisible(), stage.has_content) == ("around", True, True)
    assert not stage.start.isVisible()


def test_the_command_maps_lists_explains_and_writes(files, tmp_path, capsys):
    def run(*more):
        status = cli.run(["map", str(files[0]), "--nodes", str(files[1]), *map(str, more)])
        return status, *capsys.readouterr()

    found = motiflens.map_graph(motiflens.read(files[0], nodes=files[1]), random_seed=2)
    paths = [tmp_path / name for name in ("nodes.csv", "communities.csv", "all.gexf")]
    _, out, _ = run("--json", "--random-seed", 2, "--level", 1, "--explain", "-o", paths[0])
    record = json.loads(out)
    assert (record["levels"], record["default_level"]) == (found.levels, found.default_level)
    assert sorted(one["name"] for one in record["communities"]) == sorted(REGIONS)
    assert paths[0].read_text() == found.to_frame().write_csv()
    assert "(default)" in run("--reruns", 1, "--communities", paths[1], "-o", paths[2])[1]
    rows = list(csv.DictReader(paths[1].read_text().splitlines()))
    assert [(row["size"], row["steadiness"]) for row in rows[:4]] == [("60", "1.0")] * 4
    assert sorted(row["name"] for row in rows[:4]) == sorted(REGIONS)
    assert len({number for _, number in nx.read_gexf(paths[2]).nodes(data="level_1")}) == 6
    for more, cause in (
        (["--level", 9], "level must be from 1"),
        (["--community", 999], "community must be from 1"),
        (["--tighten"], "needs --community"),
        (["-o", paths[0], "--communities", paths[0]], "cannot both be written"),
    ):
        status, _, error = run(*more)
        assert (status, cause in error) == (2, True)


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
