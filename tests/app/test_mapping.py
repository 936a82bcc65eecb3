"""The question Map: its regions, its list and its attributes."""

import csv
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor

import motiflens
import reference
from filtering import keep
from land import (
    REGIONS,
    SOURCE,
    double_click,
    listed,
    members,
    row_of,
    the_map,
)
from motiflens.results import levels_of
from motiflens_app.document.drawing.atlas import Presence
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.figures.view_legend import _regions


def test_a_graph_that_is_just_opened_gets_its_map_and_a_click_still_finds_a_cluster(
    user, land_files
):
    display, document = user.workspace.appearance.map, user.workspace.document
    assert display.atlas is None  # the sample came with a question
    user.open(GraphSource.file(*land_files))
    assert (user.question, display.presence) == ("around", Presence.ALL)
    assert user.window.controls.colours.choice.currentText() == "Community"
    assert the_map(user).final
    assert not document.layout.ignores_levels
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


def test_a_figure_has_the_regions_as_shapes_with_their_names(mapped, tmp_path):
    mapped.export_figure(path := tmp_path / "map.svg")
    text, top = path.read_text(), mapped.workspace.appearance.map.atlas.levels[0]
    assert "<image" not in text
    assert all(f'stroke="{top.colour_of(at)}"' in text for at in range(4))
    assert {"North", "West", "Level 1"} <= set(re.findall(r">([^<>]+)</text>", text))


def test_a_level_colours_filters_compares_exports_and_is_saved(mapped, tmp_path, replay):
    workspace, first = mapped.workspace, the_map(mapped)
    table = first.to_frame()
    assert motiflens.Graph(workspace.document.view).attribute_names == (
        "region",
        *table.columns[1:],
    )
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

    saved, positions = the_map(mapped), workspace.document.layout.drawing.positions
    mapped.open(path)
    assert (mapped.question, the_map(mapped).seconds) == ("map", 0)
    assert the_map(mapped).to_frame("communities").equals(saved.to_frame("communities"))
    assert np.array_equal(workspace.document.layout.drawing.positions, positions)
    assert motiflens.read(path).attribute("level_1") == table["level_1"].cast(str).to_list()


def test_the_map_follows_the_motif_and_a_joined_table(mapped, write):
    workspace = mapped.workspace
    mapped.pick(mapped.window.controls.looks.label_by, f"level_{len(the_map(mapped).levels)}")
    mapped.click(mapped.window.controls.motif.buttons["edge"])
    mapped.settle()
    graph = motiflens.Graph(workspace.document.view)
    expected = motiflens.map_graph(graph, motif="edge").to_frame()
    assert the_map(mapped).to_frame().equals(expected)
    assert graph.attribute("level_2") == expected["level_2"].cast(str).to_list()
    assert not workspace.document.layout.ignores_levels
    mapped.menu("File", "Add Node Table")
    mapped.answer_file_dialog(write("id,age\n1,30\n2,40\n", "ages.csv"))
    mapped.settle()
    assert (mapped.question, the_map(mapped).motif) == ("map", "edge")
    assert motiflens.Graph(workspace.document.view).attribute_names[:3] == (
        "region",
        "age",
        "level_1",
    )


def test_nodes_that_were_moved_by_hand_stay_until_the_user_says(user):
    document = user.workspace.document
    start = user.canvas.point_of(user.node("Napoleon")).toPoint()
    user.drag(user.canvas, start, start + QPoint(30, 20))
    positions = document.layout.drawing.positions
    user.click(user.tab("map"))
    user.settle()
    assert document.layout.drawing.positions is positions
    user.click(user.panel("map").lay_out)
    user.settle()
    assert document.layout.drawing.positions is not positions
    assert not user.panel("map").lay_out.isVisible()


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


def test_the_legend_has_the_communities_and_the_members_table_has_no_levels(mapped):
    legend = mapped.window.controls.colours.legend
    mapped.until(
        lambda: legend.colouring and {it.text for it in legend.colouring.entries} == set(REGIONS)
    )
    mapped.click(legend, legend.entry_areas()[0].center().toPoint())
    first = 60 * REGIONS.index(legend.colouring.entries[0].text)
    assert set(mapped.workspace.selection.selected) == {
        mapped.node(str(first + at)) for at in range(60)
    }
    double_click(mapped, *row_of(mapped, 0))
    mapped.until(lambda: [it.count for it in legend.colouring.entries] == [12] * 5)
    mapped.click(*row_of(mapped, 0))
    mapped.settle()
    titles = [column.title for column in mapped.window.result.table.rows.columns]
    assert "level_1" in mapped.workspace.document.view.nodes.columns
    assert ("region" in titles, "level_1" in titles) == (True, False)


def test_a_figures_legend_copes_with_drawn_nodes_that_the_map_lacks(mapped):
    """As it must just after a filter has changed, while the drawing is still the one before."""
    workspace, before = mapped.workspace, mapped.canvas.frame.request
    keep(mapped, nodes=["region!=North"])
    mapped.until(
        lambda: (
            (it := mapped.canvas.frame.request.map) and it.atlas is workspace.appearance.map.atlas
        )
    )
    request = replace(before, map=mapped.canvas.frame.request.map)
    legend = _regions(request, workspace.appearance, np.arange(243))
    assert sum(entry.count for entry in legend.entries) == 180
