"""`motiflens info`."""

import json

from motiflens import Graph
from motiflens.graph import view_of
from motiflens.motifs import TRIANGLE, Motif, choose_motif
from motiflens.runtime import finish
from motiflens_app.console.graph_input import GraphInput
from motiflens_app.console.options import JsonOption, MotifOption
from motiflens_app.console.printing import print_fields, run_to_end


def run(
    graph_input: GraphInput,
    motif: MotifOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count a graph's nodes, edges and triangles, and say how its file was read."""
    wanted = choose_motif(motif, None)
    graph = graph_input.load()
    counts = {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "triangles": _count(graph, TRIANGLE),
        **({} if wanted is None else {"motifs": _count(graph, wanted)}),
    }
    if as_json:
        print(json.dumps({**counts, "attributes": graph.attribute_names, "notes": graph.notes}))
        return
    fields = {name.capitalize(): f"{count:,}" for name, count in counts.items()}
    if graph.attribute_names:
        fields["Attributes"] = ", ".join(graph.attribute_names)
    print_fields(fields, graph.notes)


def _count(graph: Graph, motif: Motif) -> int:
    index = motif.index(view_of(graph).plain)
    run_to_end(f"Counting {motif.noun}s", index.fill(), float)
    return finish(index.count())
