"""Labels, sizes, legends and halos, and the figures that are exported."""

import re
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import PySide6
import pytest
from PySide6.QtGui import QImage

from motiflens.results import cluster_colour
from motiflens_app.common import theme
from motiflens_app.document.graph_source import GraphSource

SVG = "{http://www.w3.org/2000/svg}"


def texts(path):
    return [one.text.strip() for one in ElementTree.parse(path).getroot().iter(f"{SVG}text")]


def colour_of(user, node, image=None):
    image = image or user.canvas.grab().toImage()
    return image.pixelColor(user.canvas.point_of(node).toPoint()).getRgb()[:3]


@pytest.fixture
def caves(user, write):
    """Thirty cliques of six, each a class of its own."""
    edges = "".join(f"n{u},n{v}\n" for u, v in nx.connected_caveman_graph(30, 6).edges)
    rows = "".join(f"n{u},Cave <{u // 6:02}>,{u * u},nick {u}\n" for u in range(180))
    nodes = write(f"id,cave,wealth,nick\n{rows}", "nodes.csv")
    user.actions.auto_focus.trigger()
    user.workspace.appearance.map_unasked(False)
    user.open(GraphSource.file(write(f"source,target\n{edges}"), nodes))
    return user


def test_nodes_are_labelled_and_sized_by_any_attribute_also_after_saving(caves, tmp_path):
    user, looks = caves, caves.window.controls.looks
    user.pick(looks.label_by, "nick")
    user.pick(looks.size_by, "wealth")
    user.settle()
    user.click_node("n7")
    user.settle()
    user.actions.save_as.trigger()
    user.answer_file_dialog(tmp_path / "a.motiflens")
    user.settle()
    user.open(tmp_path / "a.motiflens")
    assert (looks.label_by.currentText(), looks.size_by.currentText()) == ("nick", "wealth")
    areas = (
        user.canvas.frame.request.drawing.radii(np.array([user.node(f"n{u}") for u in range(180)]))
        ** 2
    )
    assert np.corrcoef(areas, np.arange(180) ** 2)[0, 1] == pytest.approx(1)
    user.export_figure(tmp_path / "a.svg")
    assert {"nick 7", "wealth", str(179**2)} <= set(texts(tmp_path / "a.svg"))


def test_a_legend_entry_selects_its_nodes_and_classes_without_colours_are_labelled(caves, tmp_path):
    user, colours = caves, caves.window.controls.colours
    user.pick(colours.choice, "cave")
    user.settle()
    for entry, nodes in ((2, range(12, 18)), (10, range(60, 180))):
        user.click(colours.legend, colours.legend.entry_areas()[entry].center().toPoint())
        assert set(user.workspace.selection.selected) == {user.node(f"n{u}") for u in nodes}
    user.export_figure(tmp_path / "a.svg", down=180)
    assert {f"Cave <{n}>" for n in range(10, 30)} <= set(texts(tmp_path / "a.svg"))


@pytest.mark.parametrize("by", ["cave", "heatmap"])
def test_a_cluster_never_paints_over_the_nodes_colours(caves, by):
    user = caves
    user.actions.labels.trigger()
    user.click_node("n7")
    user.settle()
    user.press(user.actions.keep)
    user.click_node("n100")
    user.click(user.tab(by)) if by == "heatmap" else user.pick(
        user.window.controls.colours.choice, by
    )
    user.settle()
    user.heatmap.set_pins(())
    user.settle()
    colours, image = user.workspace.appearance.colouring.colours, user.canvas.grab().toImage()
    for node in (*user.workspace.kept.items[0].members, *user.workspace.current.members):
        assert colour_of(user, node, image) == pytest.approx(colours[node].tolist(), abs=3)
    user.press(user.actions.clear)
    user.settle()
    assert user.canvas.grab().toImage() != image


def test_clusters_share_no_colour_with_each_other_or_with_classes():
    colours = [*map(cluster_colour, range(200)), *theme.CATEGORY_COLOURS, theme.CURRENT_COLOUR]
    assert len(set(colours)) == len(colours)


def test_the_legend_has_each_cluster_once_or_says_how_many_it_omits(caves, tmp_path):
    user = caves
    user.actions.labels.trigger()
    for cave in range(28):
        user.workspace.query.run([user.node(f"n{6 * cave + 3}")])
        user.settle()
        user.press(user.actions.keep)
    user.workspace.query.run([user.node("n3")])  # the same members, by another run
    user.settle()
    user.export_figure(tmp_path / "a.svg")
    names = Counter(texts(tmp_path / "a.svg"))
    assert [names[name] for name in user.workspace.kept.by_name] == [1] * 28
    user.export_figure(tmp_path / "b.svg", across=90, down=50)
    written = texts(tmp_path / "b.svg")
    listed = sum(text.startswith("Cave") for text in written)
    assert f"… and {28 + 1 - listed} more" in written  # the seeds' ring is an entry too


def test_in_focus_the_legend_counts_what_is_drawn(caves, tmp_path):
    user = caves
    user.pick(user.window.controls.colours.choice, "cave")
    user.click_node("n100")
    user.press(user.actions.focus)
    user.until(lambda: user.workspace.focus.closeup)
    user.settle()
    nodes = user.canvas.frame.request.drawing.scene.nodes
    drawn = Counter(user.workspace.document.opened.nodes.attributes["cave"].gather(nodes))
    entries = user.window.controls.colours.legend.colouring.entries
    assert {entry.text: entry.count for entry in entries} == drawn
    user.export_figure(tmp_path / "a.svg")
    written = texts(tmp_path / "a.svg")
    section = written[written.index("cave") + 1 :][: 2 * len(drawn)]
    assert dict(zip(section[::2], map(int, section[1::2]), strict=True)) == drawn


def test_a_figure_has_its_size_its_font_and_white_paper(user, write, tmp_path):
    user.open(write("source,target\n<b>a&amp;,b\x01\nb\x01,c\nc,<b>a&amp;\nc,d\n"))
    user.menu("View", "Theme", "Dark")
    user.click_node("c")
    user.settle()
    user.export_figure(tmp_path / "a.png", across=127, down=100, dpi=200, font_size=10)
    image = QImage(str(tmp_path / "a.png"))
    assert (image.width(), image.height(), image.dotsPerMeterX()) == (1000, 787, 7874)
    assert image.pixelColor(2, 2).name() == "#ffffff"
    assert int(theme.CURRENT_COLOUR.replace("#", "ff"), 16) in set(image.constBits().cast("I"))
    user.export_figure(tmp_path / "a.pdf")
    pdf = (tmp_path / "a.pdf").read_bytes()
    box = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", pdf).groups()
    assert list(map(float, box)) == pytest.approx([360, 283.5], abs=0.6)
    assert b"/Subtype /Image" not in pdf
    assert b"/FontFile" in pdf or PySide6.__version_info__ < (6, 9, 2)  # older ones draw outlines
    user.export_figure(tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (root.get("width"), root.get("height")) == ("127mm", "100mm")
    assert "<b>a&amp;" in texts(tmp_path / "a.svg")
    (seed,) = (one for one in root.iter(f"{SVG}text") if one.text == "seed")
    assert float(seed.get("font-size")) * 360 / int(
        root.get("viewBox").split()[2]
    ) == pytest.approx(10, 0.01)
    assert seed.get("font-family").endswith("sans-serif")
    assert (seed.get("fill"), list(root.iter(f"{SVG}image"))) == (theme.LIGHT.text, [])
    assert theme.current() is theme.DARK


def test_the_dialog_previews_and_refuses_what_cannot_be_drawn(user):
    dialog = user.figure_dialog("The view and the plot", across=100, down=200)
    preview = dialog.preview.pixmap()
    assert preview.height() / preview.width() == pytest.approx(2, 0.01)
    dialog.font_size.setValue(36)
    assert "too small" in dialog.note.text()
    assert not dialog.export.isEnabled()
    dialog.reject()


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("around", {"triangle conductance", "cluster size"}),
        ("split", {"conductance", "nodes peeled", "Triangles, PSMC"}),
        ("heatmap", {"radius", "nodes, hottest first"}),
        (
            "compare",
            {"mean coefficient", "cave", "Mean closure", *(f"Cave <{n:02}>" for n in range(30))},
        ),
    ],
)
def test_each_plot_has_axis_titles_and_all_its_labels(caves, tmp_path, question, words):
    user = caves
    user.click_node("n7")
    user.click(user.tab(question))
    user.settle()
    plot = user.window.plots.feature.plot
    user.until(lambda: plot.has_content)
    user.export_figure(tmp_path / "b.svg", "The plot")  # meanwhile, the plot catches up
    before, shape = plot.grab().toImage(), plot.plot.getViewBox().geometry()
    user.export_figure(tmp_path / "a.svg", "The plot")
    assert words <= set(texts(tmp_path / "a.svg"))
    assert not re.search(
        "non-scaling-stroke|drag|scroll|Sans Serif", (tmp_path / "a.svg").read_text()
    )
    assert plot.grab().toImage() == before
    assert shape.width() < plot.width()
