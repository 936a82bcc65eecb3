"""Where in a view a motif occurs, and whether it does at all."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View
from motiflens.motifs._islands import Islands, islands_of_forest
from motiflens.motifs._motif import Motif, MotifIndex
from motiflens.runtime import relay


def find_islands(view: View, motif: Motif) -> Generator[float, None, Islands]:
    """Find the motif's islands, yielding the share done. The index caches them."""
    index = motif.index(view)
    if index.islands is None:
        parents = np.arange(view.node_count, dtype=np.int32)
        yield from relay(index.join_islands(parents), lambda step: step[0])
        index.islands = islands_of_forest(parents)
    return index.islands


def missing_motif(view: View, wanted: Motif) -> Generator[None, None, str | None]:
    """A message if the view lacks the motif, naming the largest fallback that it has; else None."""
    motif: Motif | None = wanted
    while motif is not None and not (yield from _occurs(motif.index(view.plain))):
        motif = motif.fallback
    if motif is None:
        return f"{view.subject} has no edges."
    has = f"The largest order it has is {motif.size} ({motif.noun}s)."
    return None if motif == wanted else f"{view.subject} has no {wanted.noun}s. {has}"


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
