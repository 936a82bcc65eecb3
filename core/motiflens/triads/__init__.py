"""TRIAD: the mean clustering and closure coefficients of groups of nodes."""

from motiflens.triads._counts import counting, node_coefficients, triangle_worth
from motiflens.triads._grouping import COLUMN, GROUPINGS, By, checked_groups, grouped
from motiflens.triads._settings import (
    COEFFICIENTS,
    EPSILON,
    ETA,
    FILTER_BUDGET,
    INTERVALS,
    TriadSettings,
    triad_settings,
)
from motiflens.triads._stream import run_triads, stream_triadic, triadic
from motiflens.triads._triads import Triads, group_number

__all__ = [
    "COEFFICIENTS",
    "COLUMN",
    "EPSILON",
    "ETA",
    "FILTER_BUDGET",
    "GROUPINGS",
    "INTERVALS",
    "By",
    "TriadSettings",
    "Triads",
    "checked_groups",
    "counting",
    "group_number",
    "grouped",
    "node_coefficients",
    "run_triads",
    "stream_triadic",
    "triad_settings",
    "triadic",
    "triangle_worth",
]
