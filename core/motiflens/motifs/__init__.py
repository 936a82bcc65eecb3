"""Motifs, and the lazy indexes that count them on a view."""

from motiflens.motifs._bounds import Bounds
from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._motif import Census
from motiflens.motifs._bounds import Colouring
from motiflens.motifs._registry import DEFAULT_ORDER
from motiflens.motifs._edge import EDGE
from motiflens.motifs._heap import Heap
from motiflens.motifs._islands import Islands
from motiflens.motifs._overflow import LARGEST_VOLUME
from motiflens.motifs._registry import MOTIFS
from motiflens.motifs._motif import Motif
from motiflens.motifs._motif import MotifIndex
from motiflens.motifs._residents import Residents
from motiflens.motifs._rows import Rows
from motiflens.motifs._rows import SEARCH_COST
from motiflens.motifs._triangle import TRIANGLE
from motiflens.motifs._rows import UNIT
from motiflens.motifs._rows import awaits_row
from motiflens.motifs._bounds import bound_volumes
from motiflens.motifs._registry import choose_motif
from motiflens.motifs._registry import clique_of_order
from motiflens.motifs._rows import closes_wedges
from motiflens.motifs._api import count_triangles
from motiflens.motifs._counter import degeneracy_of
from motiflens.motifs._rows import ensure_row
from motiflens.motifs._bounds import fewest_cliques
from motiflens.motifs._occurrence import find_islands
from motiflens.motifs._heap import holds
from motiflens.motifs._heap import is_empty
from motiflens.motifs._api import islands
from motiflens.motifs._heap import lower
from motiflens.motifs._occurrence import missing_motif
from motiflens.motifs._bounds import most_cliques
from motiflens.motifs._registry import motif_argument
from motiflens.motifs._heap import new_heap
from motiflens.motifs._rows import new_marks
from motiflens.motifs._overflow import overflow
from motiflens.motifs._heap import pop
from motiflens.motifs._rows import row_cost
from motiflens.motifs._heap import set_keys
from motiflens.motifs._heap import steps_taken
from motiflens.motifs._rows import strength
from motiflens.motifs._degeneracy import upwards
from motiflens.motifs._rows import weight

__all__ = ['Bounds', 'CLIQUES', 'Census', 'Colouring', 'DEFAULT_ORDER', 'EDGE', 'Heap', 'Islands', 'LARGEST_VOLUME', 'MOTIFS', 'Motif', 'MotifIndex', 'Residents', 'Rows', 'SEARCH_COST', 'TRIANGLE', 'UNIT', 'awaits_row', 'bound_volumes', 'choose_motif', 'clique_of_order', 'closes_wedges', 'count_triangles', 'degeneracy_of', 'ensure_row', 'fewest_cliques', 'find_islands', 'holds', 'is_empty', 'islands', 'lower', 'missing_motif', 'most_cliques', 'motif_argument', 'new_heap', 'new_marks', 'overflow', 'pop', 'row_cost', 'set_keys', 'steps_taken', 'strength', 'upwards', 'weight']
