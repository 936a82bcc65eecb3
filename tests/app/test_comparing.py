import csv

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt

import motiflens
import reference
from motiflens_app.document.graph_source import GraphSource

KARATE = nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), lambda u: str(u + 1))
CLUBS = {str(u + 1): club for u, club in nx.karate_club_graph().nodes(data="club")}


def caught_up(user):
    user.settle_unpainted()
    user.until(lambda: user.page("compare")._shown is user.comparison.triads)
    user.settle()


def compare(user, by=None):
    user.click(user.tab("compare"))
    if by is not None:
        user.pick(user.panel("compare").by, by)
    caught_up(user)


def rows(user):
    model = user.page("compare").table.rows
    return [[model.text(row, at) for at in range(4)] for row in range(model.rowCount())]


def click_row(user, row):
    table = user.page("compare").table
    user.click(table.viewport(), table.visualRect(table.rows.index(row, 0)).center())
    user.settle()


def click_chart(user, row, value):
    chart = user.page("compare").chart
    user.click(chart.plot.viewport(), chart.point_of(row, value).toPoint())
    user.settle()


def set_number(user, name, text):
    panel = user.panel("compare")
    if not panel.advanced.isChecked():
        user.click(panel.advanced)
    user.type_in(panel.numbers[name], text)
    caught_up(user)


def test_intervals_shrink_around_the_exact_values_and_end_on_them(user):
    seen, model = [], user.comparison
    model.triads_changed.connect(lambda: model.triads and seen.append(model.triads))
    compare(user)
    graph, exact = nx.Graph(nx.les_miserables_graph().edges), seen[-1]
    assert exact.is_exact
    assert len({one.samples for one in seen}) > 5
    means = [nx.average_clustering(graph, exact.members(name)) for name in exact.groups]
    assert [row[2] for row in rows(user)] == [f"{mean:.4f}" for mean in means]
    chart = user.page("compare").chart
    assert chart.points["clustering"].getData()[1] == pytest.approx(means)
    for name in exact.coefficients:
        low, high = np.array([one.interval(name) for one in seen]).transpose(1, 0, 2)
        assert (low <= exact.estimates(name) + 1e-12).all()
        assert (high >= exact.estimates(name) - 1e-12).all()
        assert (np.diff(high - low, axis=0) <= 0).all()


def test_a_group_is_chosen_in_the_chart_the_table_or_on_the_canvas(user):
    user.open_sample("Karate club")
    compare(user, "club")
    table = user.page("compare").table
    for choose, club, row in (
        (lambda: click_chart(user, 1, 0.3), "Officer", 1),
        (lambda: click_row(user, 0), "Mr. Hi", 0),
        (lambda: (user.click_node("34"), user.settle()), "Officer", 1),
    ):
        choose()
        assert set(user.cluster.members) == {u for u in CLUBS if CLUBS[u] == club}
        assert user.window.result.title.text() == f"club: {club}"
        assert [index.row() for index in table.selectionModel().selectedRows()] == [row]
    assert user.question == "compare"
    user.press(user.actions.keep)
    assert user.workspace.kept.items[0].name == "club: Officer"


def test_a_chosen_group_is_drawn_in_the_clusters_colour(user):
    compare(user)
    click_row(user, 6)
    assert user.cluster.members == ["Valjean"]
    image = user.canvas.grab().toImage()
    colours = [
        image.pixelColor(user.canvas.point_of(user.node(name)).toPoint()).name()
        for name in ("Valjean", "Enjolras")
    ]
    assert colours[0] == user.workspace.kept.current_colour != colours[1]


def test_the_chart_follows_the_tables_order(user):
    compare(user, "Core number")
    page = user.page("compare")
    page.table.sortByColumn(3, Qt.SortOrder.DescendingOrder)
    user.settle()
    closures = page.chart.points["closure"].getData()[1]
    assert list(closures) == sorted(user.comparison.triads.estimates("closure"))[::-1]
    click_chart(user, 0, 0.1)
    assert user.window.result.title.text() == f"Core number {rows(user)[0][0]}"


def test_kept_clusters_are_compared_with_the_rest_as_they_change(user):
    compare(user, "Kept clusters")
    user.until(lambda: "Nothing is kept" in user.page("compare").chart.explanation.text())
    size = user.cluster.size
    user.press(user.actions.keep)
    caught_up(user)
    assert [row[:2] for row in rows(user)] == [
        ["Enjolras, Bossuet, Bahorel", str(size)],
        ["(the rest)", str(77 - size)],
    ]
    user.workspace.kept.remove(0)
    caught_up(user)
    assert rows(user) == []


def test_samples_tolerances_and_bad_values(user):
    compare(user)
    model, panel = user.comparison, user.panel("compare")
    set_number(user, "samples", "250")
    assert (model.triads.samples, model.triads.final) == (250, True)
    assert "250 samples" in panel.state.text()
    assert "±" in rows(user)[-1][2]
    set_number(user, "eta", "2")
    assert "eta" in panel.problem.text()
    assert (model.settings.eta, panel.numbers["eta"].text()) == (0.01, "0.01")

    set_number(user, "samples", " ")
    set_number(user, "epsilon", "0,2")
    user.pick(panel.choices["exact"], "Estimated")
    caught_up(user)
    loose = model.triads.samples
    click_row(user, 6)
    set_number(user, "group_epsilon", "0.01")
    low, high = model.triads.interval("closure")
    assert high[6] - low[6] <= 0.02
    assert model.triads.samples > loose
    user.pick(panel.by, "Degree")
    caught_up(user)
    assert model.triads.final


def test_stopping_keeps_the_intervals_and_the_run_can_be_repeated(user):
    compare(user)
    model, panel = user.comparison, user.panel("compare")
    user.click(panel.advanced)
    user.type_in(panel.numbers["samples"], "1000000000")
    user.until(lambda: model.triads.samples > 100)
    user.actions.stop.trigger()
    caught_up(user)
    assert "Stopped, with 99% intervals" in panel.state.text()
    assert user.actions.export_groups.isEnabled()
    user.click(panel.again)
    assert model.job.running
    user.open_sample("Karate club")
    assert (model.triads, user.question) == (None, "around")


def test_export_keeps_a_groups_name_as_text(user, write, tmp_path):
    nodes = write('id,team\na,=1+1\nb,"<b>x, y</b>"\nc,\n', "nodes.csv")
    user.open(GraphSource.file(write("a b\nb c\nc a\nc d\n"), nodes))
    compare(user, "team")
    assert [row[0] for row in rows(user)] == ["<b>x, y</b>", "=1+1", "(no value)"]
    assert "2 nodes with no value" in user.panel("compare").state.text()
    user.press(user.actions.export_groups)
    user.answer_file_dialog(tmp_path / "groups.csv")
    user.settle()
    written = list(csv.DictReader((tmp_path / "groups.csv").read_text().splitlines()))
    assert [row["group"] for row in written[::2]] == ["<b>x, y</b>", "'=1+1", "(no value)"]
    assert [float(row["estimate"]) for row in written[::2]] == pytest.approx([1, 1, 1 / 6])


def test_thousands_of_groups_and_a_large_one(user, write):
    count = 7000
    edges = "".join(f"{u} {(u + step) % count}\n" for u in range(count) for step in (1, 2))
    teams = "id,team\n" + "".join(f"{u},{min(u, 2999)}\n" for u in range(count))
    user.open(GraphSource.file(write(edges), write(teams, "nodes.csv")))
    compare(user, "team")
    chart = user.page("compare").chart
    assert {row[2] for row in rows(user)} == {"0.5000"}
    assert (len(rows(user)), len(chart.drawn), chart.drawn[-1]) == (3000, 1000, 2999)
    assert "1,000 largest of 3,000" in chart.plot.getAxis("bottom").labelText
    chart.plot.setXRange(2990, 2999.5, padding=0)
    click_chart(user, 2999, 0.3)
    assert user.cluster.size == 4001
    assert list(np.flatnonzero(~user.canvas.frame.faded)) == sorted(user.workspace.current.members)


def test_leiden_communities_are_found_once_for_all_settings(user):
    compare(user, "Leiden communities")
    first = user.comparison.triads
    found = [first.members(name) for name in first.groups]
    mapped = motiflens.map_graph(user.workspace.document.opened.graph)
    assert list(map(set, found)) == [set(mapped.community(int(it)).members) for it in first.groups]
    assert nx.community.modularity(nx.les_miserables_graph(), found, weight=None) > 0.45
    set_number(user, "samples", "100")
    assert user.comparison.triads._groups is first._groups


def test_details_follow_the_cluster_and_the_truth(user, write):
    user.open_sample("Karate club")
    details = user.window.result.details
    for step in (
        lambda: None,
        lambda: user.workspace.current.cut_at(5),
        lambda: user.click_node("1"),
    ):
        step()
        user.settle()
        members = set(user.cluster.members)
        expected = {
            "density": nx.density(KARATE.subgraph(members)),
            "edge_conductance": nx.conductance(KARATE, members),
            "mean_clustering": nx.average_clustering(KARATE, members),
        }
        shown = {name: float(details.figures[name].text()) for name in expected}
        assert shown == pytest.approx(expected, abs=5e-4)
        assert details.match.text().startswith(f"Best match: {CLUBS[user.cluster.seeds[0]]}\n")

    user.pick(details.truth, "A community file…")
    user.answer_file_dialog(write("33 34\n" + " ".join(members) + "\n", "known.txt"))
    user.settle()
    assert details.match.text() == "Best match: line 2\nPrecision 1 · recall 1 · F1 1"
    user.pick(details.truth, "A community file…")
    user.answer_file_dialog(write("x y z\n", "other.txt"))
    user.settle()
    assert "no line holds any" in user.window.banner.text.text()
    assert details.truth.currentText() == "known.txt"
    compare(user, "known.txt")
    assert [row[0] for row in rows(user)] == ["line 1", "line 2", "(the rest)"]


@pytest.mark.parametrize("name", ["clustering", "closure"])
def test_nodes_are_coloured_by_a_coefficient(user, name):
    user.open_sample("Karate club")
    user.pick(user.window.controls.colours.choice, name.capitalize())
    user.settle()
    colouring = user.window.controls.colours.legend.colouring
    expected = reference.coefficients(nx.karate_club_graph())[:, int(name == "closure")]
    values = [expected[int(node) - 1] for node in user.workspace.document.opened.graph.ids()]
    assert user.workspace.columns.get(name).values == pytest.approx(values)
    greens = colouring.colours[np.argsort(values), 1].astype(int)
    assert (np.diff(greens) >= 0).all()
    assert greens[0] < greens[-1]


def test_groups_that_were_replaced_cannot_be_clicked(user):
    user.click(user.tab("compare"))
    page = user.page("compare")
    user.until(lambda: page.table.rows.rowCount() > 1)
    user.comparison.group_by("all")
    assert (page.table.rows.rowCount(), page.chart.has_content) == (0, False)
