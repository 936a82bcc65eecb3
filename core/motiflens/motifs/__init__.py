"""Motifs, and the lazy indexes that count them on a view."""

from motiflens.motifs._api import count_triangles, islands
from motiflens.motifs._bounds import Bounds, Colouring, bound_volumes, fewest_cliques, most_cliques
from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._edge import EDGE
from motiflens.motifs._heap import (
    Heap,
    has_keys,
    holds,
    is_empty,
    lower,
    new_heap,
    pop,
    set_keys,
    steps_taken,
)
from motiflens.motifs._islands import Islands
from motiflens.motifs._motif import Census, Motif, MotifIndex
from motiflens.motifs._occurrence import find_islands, missing_motif
from motiflens.motifs._overflow import LARGEST_VOLUME, overflow
from motiflens.motifs._registry import (
    DEFAULT_ORDER,
    MOTIFS,
    choose_motif,
    clique_of_order,
    motif_argument,
)
from motiflens.motifs._residents import Residents
from motiflens.motifs._rows import (
    SEARCH_COST,
    Rows,
    awaits_row,
    closes_wedges,
    edge_weight,
    ensure_row,
    intensity,
    new_marks,
    row_cost,
    strength,
    weight,
)
from motiflens.motifs._triangle import TRIANGLE

__all__ = [
    "CLIQUES",
    "DEFAULT_ORDER",
    "EDGE",
    "LARGEST_VOLUME",
    "MOTIFS",
    "SEARCH_COST",
    "TRIANGLE",
    "Bounds",
    "Census",
    "Colouring",
    "Heap",
    "Islands",
    "Motif",
    "MotifIndex",
    "Residents",
    "Rows",
    "awaits_row",
    "bound_volumes",
    "choose_motif",
    "clique_of_order",
    "closes_wedges",
    "count_triangles",
    "edge_weight",
    "ensure_row",
    "fewest_cliques",
    "find_islands",
    "has_keys",
    "holds",
    "intensity",
    "is_empty",
    "islands",
    "lower",
    "missing_motif",
    "most_cliques",
    "motif_argument",
    "new_heap",
    "new_marks",
    "overflow",
    "pop",
    "row_cost",
    "set_keys",
    "steps_taken",
    "strength",
    "weight",
]
