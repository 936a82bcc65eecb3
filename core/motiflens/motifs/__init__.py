"""Motifs, and the lazy indexes that count them on a view."""

from motiflens.motifs._api import count_motif, count_triangles, islands
from motiflens.motifs._bounds import Bounds, Colouring, bound_volumes, fewest_cliques, most_cliques
from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._cycles import BIFAN, BUTTERFLY
from motiflens.motifs._directed import DIRECTED_TRIANGLES, parts_of, sum_of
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
from motiflens.motifs._occurrence import count_instances, find_islands, missing_motif, specimen
from motiflens.motifs._overflow import LARGEST_VOLUME, overflow
from motiflens.motifs._registry import (
    DEFAULT_ORDER,
    MOTIF_NAMES,
    MOTIFS,
    choose_motif,
    clique_of_order,
    motif_argument,
    motif_named,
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
    is_instance,
    new_marks,
    row_cost,
    strength,
    weight,
)
from motiflens.motifs._triangle import TRIANGLE

__all__ = [
    "BIFAN",
    "BUTTERFLY",
    "CLIQUES",
    "DEFAULT_ORDER",
    "DIRECTED_TRIANGLES",
    "EDGE",
    "LARGEST_VOLUME",
    "MOTIFS",
    "MOTIF_NAMES",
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
    "count_instances",
    "count_motif",
    "count_triangles",
    "edge_weight",
    "ensure_row",
    "fewest_cliques",
    "find_islands",
    "has_keys",
    "holds",
    "intensity",
    "is_empty",
    "is_instance",
    "islands",
    "lower",
    "missing_motif",
    "most_cliques",
    "motif_argument",
    "motif_named",
    "new_heap",
    "new_marks",
    "overflow",
    "parts_of",
    "pop",
    "row_cost",
    "set_keys",
    "specimen",
    "steps_taken",
    "strength",
    "sum_of",
    "weight",
]
