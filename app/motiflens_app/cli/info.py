"""`motiflens info`."""

from motiflens import count_triangles
from motiflens.motifs._index import motif_index
from motiflens_app.console import printing as shared
from motiflens_app.console.graph_input import Input


def run(
    given: Input,
    as_json: shared.JsonOption = False,
) -> None:
    """Count a graph's nodes, edges and triangles, and say how its file was read."""
    graph = given.load()
    shared.drain("Counting triangles", motif_index(graph, 3).fill(), float)
    counts = {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "triangles": count_triangles(graph),
    }
    if as_json:
        shared.print_json({**counts, "attributes": graph.attribute_names, "notes": graph.notes})
        return
    fields = {name.capitalize(): f"{count:,}" for name, count in counts.items()}
    if graph.attribute_names:
        fields["Attributes"] = ", ".join(graph.attribute_names)
    shared.print_fields(fields, graph.notes)
