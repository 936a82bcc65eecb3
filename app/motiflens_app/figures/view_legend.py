"""What the legend says of the view: only what is drawn in the figure, and all of that."""

from dataclasses import replace

import numpy as np

from motiflens.graph import MODE, View, in_users_terms
from motiflens.runtime import Int64s, find
from motiflens_app.canvas.frame.rendering import RenderRequest, radii_on_screen, widths_on_screen
from motiflens_app.canvas.overlay.marks import Marks
from motiflens_app.common import theme
from motiflens_app.common.wording import number_text
from motiflens_app.document.drawing.colouring import (
    HALO,
    LINE,
    RING,
    Colouring,
    LegendEntry,
    legend_of,
)
from motiflens_app.document.look.appearance import Appearance

_MOST_COMMUNITIES = 12
_TELLABLE = 0.7  # pixels by which radii must differ for sizes to need a legend


def view_legend(
    request: RenderRequest, marks: Marks, look: Appearance, view: View
) -> list[Colouring]:
    """Sections for the clusters, the nodes' colours, their sizes and the edges' widths."""
    drawing, viewport = request.drawing, request.viewport
    shown = viewport.shows(viewport.to_screen(drawing.positions))
    places = drawing.scene.drawn(np.flatnonzero(shown))
    if len(places) == 0:
        return []
    sections = [_clusters(request, marks, places)]
    if (colouring := look.themed_colouring()) is not None:
        among = colouring.among(drawing.scene.nodes[places])
        sections.append(replace(among, title=look.colouring_title))
    sections.append(_regions(request, look, places))
    sections.append(_kinds(request, view, places))
    return [*sections, _sizes(request, look, view, places), _widths(request, view)]


def _kinds(request: RenderRequest, view: View, places: Int64s) -> Colouring:
    """The two shapes of a two-mode graph."""
    if (squares := request.squares_at(places)) is None:
        return legend_of([])
    names, entries = view.nodes.attributes.get(MODE), []
    for chosen, end, symbol in (
        (places[~squares], "source", "o"),
        (places[squares], "target", "s"),
    ):
        if len(chosen):
            name = None if names is None else names[int(request.drawing.scene.nodes[chosen[0]])]
            entries.append(LegendEntry(name or end, theme.current().node, len(chosen), symbol))
    return legend_of(entries, "Kinds of node")


def _clusters(request: RenderRequest, marks: Marks, places: Int64s) -> Colouring:
    nodes, entries = request.drawing.scene.nodes[places], []
    symbol = HALO if request.node_colours.ndim == 2 else "o"
    for members, colour, name, _ in marks.clusters:
        if drawn := int((find(nodes, members) >= 0).sum()):
            text = name if drawn == len(members) else f"{name} (of {len(members):,})"
            entries.append(LegendEntry(text, colour, drawn, symbol))
    if seeds := int((find(nodes, np.array(marks.seeds, np.int32)) >= 0).sum()):
        entries.append(LegendEntry("seed", theme.current().text, seeds, RING))
    if pins := int((find(nodes, np.array(marks.pins, np.int32)) >= 0).sum()):
        entries.append(LegendEntry("suggested seed", theme.SUGGESTED_COLOUR, pins, "t"))
    return legend_of(entries, "Clusters")


def _regions(request: RenderRequest, look: Appearance, places: Int64s) -> Colouring:
    """The largest communities in view, if their colours are the nodes' own."""
    if (layer := request.map) is None or not look.has_map_colours:
        return legend_of([])
    coloured = layer.atlas.levels[layer.level]
    numbers = coloured.level.numbers[places]  # -1 for a node that the map's view leaves out
    counts = np.bincount(numbers[numbers >= 0], minlength=len(coloured.level))
    counts = np.where(coloured.level.is_minor, 0, counts)
    largest = np.argsort(-counts, kind="stable")[: min(np.count_nonzero(counts), _MOST_COMMUNITIES)]
    entries = [
        LegendEntry(look.map.name_of(layer.level, it), coloured.colour_of(it), int(counts[it]))
        for it in largest.tolist()
    ]
    if rest := np.count_nonzero(counts) - len(entries):
        nodes = int(counts.sum() - counts[largest].sum())
        entries.append(LegendEntry(f"{rest:,} smaller", theme.current().muted, nodes, RING))
    return legend_of(entries, f"Level {layer.level + 1}")


def _sizes(request: RenderRequest, look: Appearance, view: View, places: Int64s) -> Colouring:
    """The smallest and the largest node that have a value."""
    drawing, scene = request.drawing, request.drawing.scene
    if (column := view.nodes.columns.get(look.sized_by or "")) is None or drawing.sizes is None:
        title = "Degree" if len(scene.nodes) == view.node_count else "Links in Focus"
        values = list(map("{:,}".format, scene.adjacency.degrees(_ends(request, places))))
    else:
        title = column.name
        places = places[~column.is_missing.gather(scene.nodes[places]).to_numpy()]
        values = column.text.gather(scene.nodes[_ends(request, places)]).to_list()
    radii = radii_on_screen(drawing.radii(_ends(request, places)), request.viewport)
    if len(radii) == 0 or np.ptp(radii) < _TELLABLE:
        return legend_of([])
    pairs = zip(values, radii.tolist(), strict=True)
    return legend_of((LegendEntry(it, theme.current().node, size=2 * r) for it, r in pairs), title)


def _ends(request: RenderRequest, places: Int64s) -> Int64s:
    radii = request.drawing.radii(places)
    return places[[radii.argmin(), radii.argmax()]] if len(places) else places


def _widths(request: RenderRequest, view: View) -> Colouring:
    scale = request.drawing.scene.weight_scale
    widths = widths_on_screen(np.array([0, 1], np.float32), request.viewport)
    if scale is None or widths is None or view.weighting is None:
        return legend_of([])
    low, high = map(number_text, in_users_terms(np.array(scale[:2]), view.subgraph.unit))
    pairs = zip((low, f"{high} or more"), widths.tolist(), strict=True)
    entries = (LegendEntry(text, theme.current().edge, None, LINE, width) for text, width in pairs)
    return legend_of(entries, f"Edges: {view.weighting.description}")
