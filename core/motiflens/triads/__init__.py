"""TRIAD: the mean clustering and closure coefficients of groups of nodes."""

from motiflens.triads._grouping import By
from motiflens.triads._settings import COEFFICIENTS
from motiflens.triads._grouping import COLUMN
from motiflens.triads._settings import EPSILON
from motiflens.triads._settings import ETA
from motiflens.triads._settings import FILTER_BUDGET
from motiflens.triads._members import GROUP
from motiflens.triads._grouping import GROUPINGS
from motiflens.triads._settings import INTERVALS
from motiflens.triads._settings import TriadSettings
from motiflens.triads._triads import Triads
from motiflens.triads._members import coefficients_of
from motiflens.triads._triads import compared_view
from motiflens.triads._counts import count_coefficients
from motiflens.triads._members import group_as_cluster
from motiflens.triads._triads import group_number
from motiflens.triads._grouping import grouped
from motiflens.triads._triads import groups_of
from motiflens.triads._api import node_coefficients
from motiflens.triads._stream import run_triads
from motiflens.triads._api import stream_triadic
from motiflens.triads._settings import triad_settings
from motiflens.triads._api import triadic
from motiflens.triads._triads import values_of

__all__ = ['By', 'COEFFICIENTS', 'COLUMN', 'EPSILON', 'ETA', 'FILTER_BUDGET', 'GROUP', 'GROUPINGS', 'INTERVALS', 'TriadSettings', 'Triads', 'coefficients_of', 'compared_view', 'count_coefficients', 'group_as_cluster', 'group_number', 'grouped', 'groups_of', 'node_coefficients', 'run_triads', 'stream_triadic', 'triad_settings', 'triadic', 'values_of']
