"""`motiflens info`."""

from motiflens import count_triangles
from motiflens.motifs import motif_index
from motiflens_app.console.graph_input import GraphInput
from motiflens_app.console.options import JsonOption
from motiflens_app.console.printing import print_fields, print_json, run_to_end


def run(
    graph_input: GraphInput,
    as_json: JsonOption = False,
) -> None:
    """Count a graph's nodes, edges and triangles, and say how its file was read."""
    graph = graph_input.load()
    run_to_end("Counting triangles", motif_index(graph, 3).fill(), float)
    counts = {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "triangles": count_triangles(graph),
    }
    if as_json:
        print_json({**counts, "attributes": graph.attribute_names, "notes": graph.notes})
        return
    fields = {name.capitalize(): f"{count:,}" for name, count in counts.items()}
    if graph.attribute_names:
        fields["Attributes"] = ", ".join(graph.attribute_names)
    print_fields(fields, graph.notes)
