"""Where in a view a motif occurs, and whether it does at all."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import MUTUAL, View, find_directions, second_mode, tiny_view
from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._cycles import BUTTERFLY
from motiflens.motifs._islands import Islands, islands_of_forest
from motiflens.motifs._motif import Motif, MotifIndex
from motiflens.runtime import meanwhile, relay


def find_islands(view: View, motif: Motif) -> Generator[float, None, Islands]:
    """Find the motif's islands, yielding the share done. The index caches them."""
    yield from meanwhile(motif.prepare(view), 0.0)
    index = motif.index(view)
    if index.islands is None:
        parents = np.arange(view.node_count, dtype=np.int32)
        yield from relay(index.join_islands(parents), lambda step: step[0])
        index.islands = islands_of_forest(parents)
    return index.islands


def specimen(motif: Motif, has_weights: bool) -> View:
    """A chain of a few instances, on which a method can compile its kernels."""
    starts = range(0, 6 * (motif.size - 1), motif.size - 1)
    return tiny_view([(at + u, at + v) for at in starts for u, v in motif.drawing], has_weights)


def count_instances(view: View, motif: Motif) -> Generator[float, None, int]:
    """How many there are, whatever they weigh. Yields the share done."""
    yield from meanwhile(motif.prepare(view), 0.0)
    return (yield from motif.index(view.plain).count())


def missing_motif(view: View, wanted: Motif) -> Generator[None, None, str | None]:
    """A message if the view lacks the motif, naming the largest fallback that it has; else None."""
    motif: Motif | None = wanted
    while motif is not None and not (yield from _occurs(motif.index(view.plain))):
        motif = motif.fallback
    if motif is None:
        return f"{view.subject} has no edges."
    if motif == wanted:
        return None
    why = f"It has {motif.plural}."
    if wanted in CLIQUES:
        why = f"The largest order it has is {motif.size} ({motif.plural})."
    elif wanted.is_directed and ((yield from find_directions(view)) == MUTUAL).all():
        why = "None of its edges runs just one way."
    if wanted != BUTTERFLY and (yield from second_mode(view)) is not None:
        why += f" It has two kinds of node, for which the motif {BUTTERFLY.name} is made."
    return f"{view.subject} has no {wanted.plural}. {why}"


def _occurs(index: MotifIndex) -> Generator[None, None, bool]:
    """Whether the motif occurs. It searches for islands until the first instance is seen."""
    if index.occurs is None:
        found = index.tally.volume > 0
        search = index.join_islands(np.arange(index.adjacency.node_count, dtype=np.int32))
        while not found and (step := next(search, None)) is not None:
            found = step[1]
            yield
        index.occurs = found
    return index.occurs
