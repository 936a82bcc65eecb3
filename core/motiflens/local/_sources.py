"""Which seeds a query can spread from, and by which motif it is then measured."""

from collections.abc import Generator

from motiflens.graph import Graph
from motiflens.local._settings import QuerySettings
from motiflens.local._workspace import Workspace
from motiflens.motifs import MOTIF_NAMES, MotifIndex, missing_motif, motif_index
from motiflens.runtime import Int32s, listed

_SEARCHABLE = 5_000_000  # edges; in a larger graph, no query waits to learn that a motif is absent


def starting_point(
    graph: Graph, seeds: Int32s, chosen: QuerySettings, space: Workspace
) -> Generator[None, None, tuple[MotifIndex, Int32s, tuple[str, ...]]]:
    """The motif to measure by, the seeds to spread from, and notes on those in no motif."""
    order, blended = chosen.order, chosen.method == "blend"
    index, motif = motif_index(graph, order), MOTIF_NAMES[order]
    in_motif = (yield from index.volumes(seeds, space.marks)) > 0
    if in_motif.all():
        return index, seeds, ()
    linked = graph._adjacency.degrees(seeds) > 0
    notes = []
    if not linked.all():
        lone = _subject(graph, seeds[~linked], "has", "have")
        notes.append(f"{lone} no edges, so no cluster can grow from there.")
    if (linked & ~in_motif).any():
        bare = _subject(graph, seeds[linked & ~in_motif], "is", "are")
        if not in_motif.any():
            is_quick = graph.edge_count <= _SEARCHABLE
            if is_quick and (missing := (yield from missing_motif(graph, order, "This graph"))):
                notes.append(missing)
            while not in_motif.any():
                index = motif_index(graph, index.rows.order - 1)
                in_motif = (yield from index.volumes(seeds, space.marks)) > 0
            instead = MOTIF_NAMES[index.rows.order]
            does = "is measured by" if blended else "follows"
            notes.append(f"{bare} in no {motif}, so this cluster {does} {instead}s instead.")
        elif not blended:
            notes.append(f"{bare} in no {motif}, so the cluster grew from the other seeds.")
    return index, seeds[linked if blended else in_motif], tuple(notes)


def _subject(graph: Graph, nodes: Int32s, one: str, many: str) -> str:
    names = listed(graph._nodes.ids_of(nodes))
    return f"Node {names} {one}" if len(nodes) == 1 else f"Nodes {names} {many}"
