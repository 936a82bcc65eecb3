"""What a cluster is, in the window and on the command line: terms, names, roles and hand edits."""

import csv
import json

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

import motiflens
import reference
from motiflens_app import cli
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import GraphSource

EDGES, NODES, SETS = (
    resource("samples", f"countries{end}") for end in (".csv", "-nodes.csv", "-sets.gmt")
)
COUNTRIES = {row["id"]: row for row in csv.DictReader(NODES.read_text("utf-8").splitlines())}
WEST = {code for code, row in COUNTRIES.items() if row["region"] == "Western Africa"}
MISERABLES = nx.les_miserables_graph()


def read_csv(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def selected(user):
    return set(user.workspace.document.opened.nodes.ids.gather(user.workspace.selection.selected))


def click_row(user, table, row):
    user.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())


def add_file(user, title, path):
    user.menu("File", title)
    user.answer_file_dialog(path)
    user.settle()


def save_and_reopen(user, path):
    user.actions.save_as.trigger()
    user.answer_file_dialog(path)
    user.settle()
    user.open(path)


def test_a_cluster_is_named_and_a_term_marks_its_nodes_and_seeds_them(user, tmp_path):
    user.open_sample("Countries and borders")
    result, terms = user.window.result, user.window.result.terms.list
    assert result.title.text() == "Western Africa"
    inside = len(WEST & set(user.cluster.members))
    assert [terms.topLevelItem(0).text(at) for at in (0, 1)] == [
        "Western Africa",
        f"{inside}/{len(WEST)}",
    ]
    assert not user.workspace.saving.is_unsaved
    user.press(user.actions.export_terms)
    user.answer_file_dialog(tmp_path / "terms.csv")
    user.settle()
    assert "West African CFA franc" in [row["term"] for row in read_csv(tmp_path / "terms.csv")]
    click_row(user, terms, 0)
    assert selected(user) == WEST
    user.qtbot.mouseDClick(terms.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(20, 5))
    user.settle()
    assert set(user.cluster.seeds) == WEST


def test_it_says_when_nothing_stands_out_and_hides_with_nothing_to_go_by(user, write):
    terms = user.window.result.terms
    assert terms.isHidden()
    rows = "".join(f"{name},{'AB'[at % 2]}\n" for at, name in enumerate(sorted(MISERABLES)))
    add_file(user, "Add Node Table", write(f"id,coin\n{rows}", "coins.csv"))
    assert terms.message.isVisible()
    assert terms.message.text().startswith("Nothing stands out")
    assert user.comparison.by == "column:coin"


def test_kept_names_follow_the_sets_but_the_users_own_wins(user, write, tmp_path):
    kept, lines = user.workspace.kept, []
    for seed, name in (("Enjolras", "Friends"), ("Fantine", "<b>Picnic</b>")):
        user.click_node(seed)
        user.settle()
        user.press(user.actions.keep)
        lines.append("\t".join([name, "", *user.cluster.members]))
    lines.append("\t".join(["everyone", "", *MISERABLES]))
    add_file(user, "Add Sets", write("\n".join(lines), "circles.gmt"))
    assert list(kept.by_name) == ["Friends", "<b>Picnic</b>"]
    user.press(user.window.kept.rename)
    user.type_in(user.window.kept.list.findChild(QLineEdit), "Mine")
    user.until(lambda: user.window.result.title.text() == "Mine")
    save_and_reopen(user, tmp_path / "a.motiflens")
    assert (list(kept.by_name), user.workspace.saving.is_unsaved) == (["Friends", "Mine"], False)
    assert user.window.result.terms.list.topLevelItem(0).text(0) == "<b>Picnic</b>"
    user.menu("File", "Remove the Sets")
    user.settle()
    assert list(kept.by_name) == ["Enjolras, Bossuet, Bahorel", "Mine"]
    assert user.workspace.saving.is_unsaved


def test_bridges_are_added_and_dropped_with_exact_scores(user, replay, tmp_path):
    numbers = {name: at for at, name in enumerate(MISERABLES)}
    triangles = reference.cliques(nx.relabel_nodes(MISERABLES, numbers), 3)
    before, bridges = set(user.cluster.members), user.window.result.bridges
    user.press(user.actions.keep)
    user.turn_to("Bridges")
    links_in = {u: len(before & set(MISERABLES[u])) for u in set(MISERABLES) - before}
    outsider, rim = bridges.outsiders.rows.text(0, 0), bridges.members.rows.text(0, 0)
    assert links_in[outsider] == max(links_in.values())
    links_out = {u: len(set(MISERABLES[u]) - before) for u in before}
    assert links_out[rim] == max(links_out.values())
    click_row(user, bridges.outsiders, 0)
    user.press(user.actions.add_selection)
    user.settle()
    user.right_click(user.canvas, user.canvas.point_of(user.node("Enjolras")).toPoint())
    user.menu("Drop from the Cluster")
    user.settle()
    after = (before | {outsider}) - {"Enjolras"}

    def check():
        found = user.cluster
        assert (set(found.members), found.seeds) == (after, [])
        exact = reference.measures(triangles, map(numbers.get, after))
        assert (found.cut, found.volume, found.conductance) == pytest.approx(exact)
        assert user.workspace.kept.current_entry.cluster.members == found.members
        user.actions.cluster_command.trigger()
        (line,) = replay()
        assert (line["members"], line["cut"]) == (found.members, found.cut)

    check()
    user.keys("Ctrl+Z")
    assert set(user.workspace.kept.items[0].cluster.members) == before | {outsider}
    user.keys("Ctrl+Shift+Z")
    user.settle()
    save_and_reopen(user, tmp_path / "a.motiflens")
    check()


@pytest.mark.parametrize("question", ["split", "heatmap", "compare"])
def test_any_questions_cluster_can_be_edited_and_reproduced(user, replay, question):
    user.click(user.tab(question))
    user.settle()
    if question != "split":
        user.click_node("Myriel")
        user.settle()
    *others, last = user.cluster.members
    user.workspace.selection.select([user.node(last)])
    user.menu("Cluster", "Drop Selected")
    user.settle()
    user.actions.cluster_command.trigger()
    assert user.cluster.members == others == replay()[-1]["members"]


def test_a_filter_leaves_hand_edits_alone_and_tightens_again(user, scored):
    user.open(scored[0])
    user.click_node("n0")
    user.settle()
    user.press(user.actions.tighten)
    user.settle()
    user.menu("Filter", "Largest")
    user.settle()
    assert "Tighten" in " ".join(user.cluster.notes)
    user.workspace.editor.add(np.array([user.node("n59")]))
    user.settle()
    edited = user.cluster
    user.menu("Filter", "Clear")
    user.settle()
    assert user.cluster is edited
    assert user.window.result.view_back.isVisible()


def test_the_members_table_leads_with_names_roles_and_the_description(user, write):
    names = [f"ENSP0000{n:07}.WIDE_NAME" for n in range(4)]
    edges = "".join(f"{u},{v}\n" for u, v in nx.complete_graph(names).edges)
    rows = "".join(f"{name},K,a long text about it\n" for name in names)
    user.open(
        GraphSource.file(write(f"source,target\n{edges}"), write(f"id,kind,about\n{rows}", "n.csv"))
    )
    user.click_node(names[0])
    user.settle()
    table = user.window.result.table
    user.until(lambda: table.rows.text(0, 2) == "100%")
    assert [one.title for one in table.rows.columns[1:]] == [
        "Node",
        "Inside",
        "about",
        "kind",
        "Score",
        "Degree",
    ]
    assert table.columnWidth(1) >= table.sizeHintForColumn(1)


def test_each_question_keeps_its_result(user):
    around = user.cluster.members
    user.click(user.tab("heatmap"))
    user.settle()
    assert user.cluster.members == around
    user.click_node("Myriel")
    user.settle()
    results = {"around": around, "heatmap": user.cluster.members}
    user.click(user.tab("split"))
    user.settle()
    results["split"] = user.cluster.members
    user.click(user.tab("compare"))
    user.settle()
    user.click_node("Napoleon")
    user.settle()
    results["compare"] = user.cluster.members
    assert len(set(map(tuple, results.values()))) == 4
    for question in [*results, "heatmap", "around"]:
        user.click(user.tab(question))
        user.settle()
        assert user.cluster.members == results[question]


def test_an_arrangement_in_focus_stays_with_its_cluster(user, tmp_path):
    def place():
        user.until(lambda: user.workspace.focus.closeup)
        user.settle()
        drawing = user.workspace.focus.closeup.drawing
        return drawing.positions[drawing.scene.places(np.array([user.node("Joly")]))].tolist()

    user.press(user.actions.focus)
    before, start = place(), user.canvas.point_of(user.node("Joly")).toPoint()
    user.drag(user.canvas, start, start + QPoint(0, 40))
    moved = place()
    assert moved != before
    user.click(user.window.canvases.back)
    user.keys("Ctrl+Z")
    user.press(user.actions.focus)
    assert place() == before
    user.keys("Ctrl+Shift+Z")
    user.workspace.editor.drop(np.array([user.node("Marius")]))
    user.until(lambda: user.node("Marius") not in user.workspace.focus.closeup.members)
    assert place() == moved
    save_and_reopen(user, tmp_path / "a.motiflens")
    assert place() == moved


def test_the_keep_button_and_the_windows_size_hold_still(user):
    buttons = user.window.result.findChildren(type(user.window.result.view_back))
    (keep,) = (one for one in buttons if one.defaultAction() is user.actions.keep)
    before, size = keep.mapTo(user.window, QPoint()), user.window.size()
    user.click(keep)
    user.until(user.window.kept.isVisible)
    assert keep.mapTo(user.window, QPoint()) == before
    user.menu("Window", "Node Table")
    user.settle()
    user.menu("Window", "Reset the Layout")
    QApplication.processEvents()
    assert (user.window.size(), user.window.kept.isVisible()) == (size, True)


@pytest.mark.parametrize("command", [["cluster", "--seed", "Mali"], ["peel"]])
def test_the_commands_explain_as_the_library_does(capsys, tmp_path, command):
    files = ["--terms", tmp_path / "terms.csv", "-o", tmp_path / "members.csv"]
    arguments = list(map(str, [*command, EDGES, "--nodes", NODES, "--sets", SETS, *files]))
    assert cli.run([*arguments, "--json"]) == 0
    line, graph = json.loads(capsys.readouterr().out), motiflens.read(EDGES, nodes=NODES)
    found = motiflens.cluster(graph, "MLI") if command[0] == "cluster" else motiflens.peel(graph)
    about = motiflens.explain_cluster(found, motiflens.read_sets(graph, SETS))
    keys = "source", "term", "inside", "total", "fold", "p", "q"
    assert line["name"] == about.name == read_csv(tmp_path / "members.csv")[0]["cluster"]
    assert [[one[key] for key in keys] for one in line["enriched"]] == [
        [getattr(one, key) for key in keys] for one in about.enriched
    ]
    assert line["shares_inside"] == about.to_frame("members")["share_inside"].to_list()
    assert [row["term"] for row in read_csv(tmp_path / "terms.csv")] == about.to_frame()[
        "term"
    ].to_list()
    assert cli.run(arguments) == 0
    assert f"Name:        {about.name}\nStands out:  " in capsys.readouterr().out


def test_a_batch_is_explained_and_bare_nodes_are_said_to_be_so(capsys, write):
    seeds = write("MLI\nBRA\n" * 40, "seeds.txt")
    assert (
        cli.run(
            [
                "cluster",
                str(EDGES),
                f"--nodes={NODES}",
                f"--seeds-file={seeds}",
                "--explain",
                "--json",
            ]
        )
        == 0
    )
    names = [json.loads(line)["name"] for line in capsys.readouterr().out.splitlines()]
    assert names == ["Western Africa", "South America"] * 40
    assert cli.run(["cluster", str(EDGES), "--seed", "MLI", "--explain"]) == 0
    assert "Nothing to go by" in capsys.readouterr().out
    assert cli.run(["cluster", str(EDGES), f"--seeds-file={seeds}", "--add", "FRA"]) == 2
