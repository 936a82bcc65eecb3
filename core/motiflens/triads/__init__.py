"""TRIAD: the mean clustering and closure coefficients of groups of nodes."""

from motiflens.triads._api import node_coefficients, stream_triadic, triadic
from motiflens.triads._counts import count_coefficients
from motiflens.triads._grouping import GROUPINGS, By, grouped
from motiflens.triads._members import GROUP, coefficients_of, group_as_cluster
from motiflens.triads._settings import (
    COEFFICIENTS,
    EPSILON,
    ETA,
    FILTER_BUDGET,
    INTERVALS,
    TriadSettings,
    triad_settings,
)
from motiflens.triads._stream import run_triads
from motiflens.triads._triads import Triads, compared_view, group_number, groups_of, values_of

__all__ = [
    "COEFFICIENTS",
    "EPSILON",
    "ETA",
    "FILTER_BUDGET",
    "GROUP",
    "GROUPINGS",
    "INTERVALS",
    "By",
    "TriadSettings",
    "Triads",
    "coefficients_of",
    "compared_view",
    "count_coefficients",
    "group_as_cluster",
    "group_number",
    "grouped",
    "groups_of",
    "node_coefficients",
    "run_triads",
    "stream_triadic",
    "triad_settings",
    "triadic",
    "values_of",
]
