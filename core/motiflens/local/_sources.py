"""Which seeds a query can spread from, and by which motif it is then measured."""

from collections.abc import Generator

from motiflens.graph import View
from motiflens.local.methods._diffusion import QuerySettings
from motiflens.motifs import Motif, missing_motif
from motiflens.runtime import Int32s, listed

# Edges; in a larger graph, a query does not check if the motif occurs at all.
_SEARCHABLE = 5_000_000


def starting_point(
    view: View, seeds: Int32s, chosen: QuerySettings
) -> Generator[None, None, tuple[Motif, Int32s, tuple[str, ...]]]:
    """The motif to measure by, the seeds to spread from, and notes on those in no motif."""
    motif, noun, needs_motif = chosen.motif, chosen.motif.noun, chosen.method.diffusion.needs_motif
    yield from motif.prepare(view)
    in_motif = (yield from motif.index(view).volumes(seeds)) > 0
    if in_motif.all():
        return motif, seeds, ()

    linked = view.adjacency.degrees(seeds) > 0
    notes = []
    if not linked.all():
        lone = _subject(view, seeds[~linked], "has", "have")
        notes.append(f"{lone} no edges, so no cluster can grow from there.")
    if (linked & ~in_motif).any():
        bare = _subject(view, seeds[linked & ~in_motif], "is", "are")
        if not in_motif.any():
            is_quick = view.edge_count <= _SEARCHABLE
            if is_quick and (missing := (yield from missing_motif(view, motif))):
                notes.append(missing)
            while not in_motif.any() and motif.fallback is not None:
                motif = motif.fallback
                in_motif = (yield from motif.index(view).volumes(seeds)) > 0
            does = "follows" if needs_motif else "is measured by"
            notes.append(f"{bare} in no {noun}, so this cluster {does} {motif.plural} instead.")
        elif needs_motif:
            notes.append(f"{bare} in no {noun}, so the cluster grew from the other seeds.")
    return motif, seeds[in_motif if needs_motif else linked], tuple(notes)


def _subject(view: View, nodes: Int32s, one: str, many: str) -> str:
    names = listed(view.nodes.ids_of(nodes))
    return f"Node {names} {one}" if len(nodes) == 1 else f"Nodes {names} {many}"
