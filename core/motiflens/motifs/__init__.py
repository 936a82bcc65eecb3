"""Motifs, and the lazy indexes that count them on a view."""

from motiflens.motifs._bounds import Bounds, Colouring, bound_volumes, fewest_cliques, most_cliques
from motiflens.motifs._census import CliqueCensus, balances
from motiflens.motifs._counter import LOSSES, PEELED, REMAINING, CliqueCounter, Counters, count_at
from motiflens.motifs._degeneracy import upwards
from motiflens.motifs._index import MotifIndex, count_triangles, motif_index
from motiflens.motifs._islands import Islands, find_islands, islands, missing_motif
from motiflens.motifs._names import LARGEST_VOLUME, MOTIF_NAMES, checked_order, overflow
from motiflens.motifs._rows import (
    SEARCH_COST,
    Rows,
    ensure_row,
    has_row,
    new_marks,
    row_cost,
    volume,
    weight,
)

__all__ = [
    "LARGEST_VOLUME",
    "LOSSES",
    "MOTIF_NAMES",
    "PEELED",
    "REMAINING",
    "SEARCH_COST",
    "Bounds",
    "CliqueCensus",
    "CliqueCounter",
    "Colouring",
    "Counters",
    "Islands",
    "MotifIndex",
    "Rows",
    "balances",
    "bound_volumes",
    "checked_order",
    "count_at",
    "count_triangles",
    "ensure_row",
    "fewest_cliques",
    "find_islands",
    "has_row",
    "islands",
    "missing_motif",
    "most_cliques",
    "motif_index",
    "new_marks",
    "overflow",
    "row_cost",
    "upwards",
    "volume",
    "weight",
]
