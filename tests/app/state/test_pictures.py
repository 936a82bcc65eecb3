"""The picture stays put, and a finished result comes back without being found again."""

import networkx as nx
import numpy as np
import pytest

import motiflens
from motiflens_app.document.graph_source import GraphSource


def places(desk):
    drawing = desk.focus.closeup.drawing
    return dict(zip(drawing.scene.nodes.tolist(), map(tuple, drawing.positions), strict=True))


def focus_on(desk, *seeds):
    desk.do(desk.query.run, desk.nodes(*seeds).tolist())
    desk.do(desk.focus.want, True)


def wait_for_focus(desk, qtbot):
    members = np.unique(desk.focus.members)
    qtbot.waitUntil(lambda: np.array_equal(desk.focus.closeup.members, members))
    desk.settle()


def test_dropping_a_member_of_one_module_moves_no_node(desk, qtbot):
    desk.open("Planted communities")
    desk.do(desk.modules.sort, desk.nodes("1", "700", "1400", "2100").tolist())
    desk.do(desk.focus.want, True)
    assert len(desk.kept.modules) == 4
    before = places(desk)

    desk.do(desk.editor.drop, desk.current.members[-1:])
    wait_for_focus(desk, qtbot)
    after = places(desk)
    assert len(before.keys() & after.keys()) > 0.9 * len(after)
    assert all(before[node] == after[node] for node in before.keys() & after.keys())
    for node in after.keys() - before.keys():
        gaps = sorted(np.hypot(*(np.array(list(after.values())) - after[node]).T))
        assert gaps[1] > 1


def test_the_same_query_gives_the_same_picture_whatever_came_before(new_desk, qtbot):
    first, second = new_desk(), new_desk()
    focus_on(second, "Javert")
    for desk in (first, second):
        focus_on(desk, "Fantine")
        wait_for_focus(desk, qtbot)
    assert places(first) == places(second)


def test_a_move_in_focus_is_undone(desk):
    focus_on(desk, "Fantine")
    before = places(desk)
    desk.drag("Fantine")
    assert places(desk) != before
    desk.do(desk.history.undo)
    assert places(desk) == before


def test_a_project_has_the_picture_of_an_edited_cluster(desk, qtbot, tmp_path):
    focus_on(desk, "Fantine")
    desk.do(desk.editor.drop, desk.nodes("Dahlia"))
    wait_for_focus(desk, qtbot)
    before = places(desk)
    desk.do(desk.saving.save, tmp_path / "a.motiflens")
    desk.open(tmp_path / "a.motiflens")
    assert places(desk) == before


def test_undo_and_redo_go_through_each_layout(desk):
    layouts = [desk.positions]
    for edit in (lambda: desk.drag("Javert"), desk.document.layout.lay_out_again) * 2:
        desk.do(edit)
        layouts.append(desk.positions)
    for step, expected in ((desk.history.undo, layouts[-2::-1]), (desk.history.redo, layouts[1:])):
        for positions in expected:
            desk.do(step)
            assert np.array_equal(desk.positions, positions)


def test_a_files_positions_outlast_a_map_after_a_move_is_undone(desk, write):
    ring = "".join(f"n{at},n{(at + step) % 30}\n" for at in range(30) for step in (1, 2))
    grid = "".join(f"n{at},{at % 6},{at // 6}\n" for at in range(30))
    desk.open(GraphSource.file(write(f"source,target\n{ring}"), write(f"id,x,y\n{grid}", "n.csv")))
    stored = desk.positions
    desk.drag("n1")
    desk.do(desk.history.undo)
    desk.ask("map")
    assert np.array_equal(desk.positions, stored)


def forbid(monkeypatch, name):
    monkeypatch.setattr(name, lambda *_: pytest.fail(f"{name} ran again"))


def test_going_back_to_a_motif_shows_the_cluster_as_it_was_left(desk, monkeypatch):
    desk.click("Javert")
    desk.do(desk.query.tighten)
    left = desk.current.result
    desk.do(desk.query.set_motif, "edge")
    assert desk.current.cluster.motif == "edge"
    forbid(monkeypatch, "motiflens_app.document.asking.query.run_query")
    desk.do(desk.query.set_motif, "triangle")
    assert left.is_same(desk.current.result)
    assert desk.warnings == []


def test_going_back_to_a_motif_shows_its_finished_peel(desk, monkeypatch):
    split = desk.ask("split")
    peel, members = split.peel, desk.current.cluster.members
    desk.do(desk.query.set_motif, "edge")
    forbid(monkeypatch, "motiflens_app.features.split.frames.run_peel")
    desk.do(desk.query.set_motif, "triangle")
    assert (split.peel, desk.current.cluster.members, desk.warnings) == (peel, members, [])
    assert [it.motif for it in split.curves] == ["triangle", "edge"]


def test_going_back_to_a_motif_shows_its_map_and_its_layout(desk, monkeypatch):
    mapper = desk.ask("map").mapper
    found, positions = mapper.map, desk.positions
    desk.do(desk.query.set_motif, "edge")
    assert not np.array_equal(desk.positions, positions)
    forbid(monkeypatch, "motiflens_app.features.map.mapper.run_map")
    forbid(monkeypatch, "motiflens_app.document.drawing.layout.run_layout")
    desk.do(desk.query.set_motif, "triangle")
    assert (mapper.map, desk.warnings) == (found, [])
    assert np.array_equal(desk.positions, positions)


def test_nodes_without_edges_are_counted_and_drawn_only_on_request(desk, write):
    rows = "".join(f"stray {at},1\n" for at in range(500))
    desk.do(desk.document.add_node_tables, [write(f"id,age\nFantine,27\n{rows}", "t.csv")])
    layout = desk.document.layout

    def drawn():
        return len(layout.drawing.scene.drawn(layout.drawing.scene.nodes))

    assert (layout.isolated_count, drawn()) == (500, 77)
    assert layout.drawing.bounds[2:] == tuple(desk.positions[:77].max(axis=0))
    desk.do(layout.show_isolated, True)
    assert drawn() == 577
    desk.do(layout.show_isolated, False)
    desk.filter("degree", "<=", 5)
    graph = nx.Graph(motiflens.Graph(desk.document.view).to_networkx(simple=True))
    assert layout.isolated_count == nx.number_of_isolates(graph) > 500
    assert drawn() == len(graph) - layout.isolated_count
