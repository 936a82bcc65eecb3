"""`motiflens info`."""

import json
from collections.abc import Iterator
from operator import itemgetter

from motiflens import Graph
from motiflens.graph import view_of
from motiflens.motifs import TRIANGLE, Motif, choose_motif, count_instances
from motiflens.runtime import relay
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
    def counting() -> Iterator[tuple[float, int]]:
        steps = count_instances(view_of(graph), motif)
        yield 1.0, (yield from relay(steps, lambda share: (share, 0)))

    return run_to_end(f"Counting {motif.plural}", counting(), itemgetter(0))[1]
