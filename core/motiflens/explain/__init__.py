"""What else can be said of a cluster."""

from motiflens.explain._details import Details
from motiflens.explain._details import Match
from motiflens.explain._details import as_truth
from motiflens.explain._details import describe
from motiflens.explain._details import describing

__all__ = ['Details', 'Match', 'as_truth', 'describe', 'describing']
