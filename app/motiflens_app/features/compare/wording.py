"""How the window and the command line word groups and their coefficients."""

import math

from motiflens.graph import COLUMN

_PLACES = 4
_GROUPING_TITLES = {
    "all": "group",
    "core": "core number",
    "leiden": "Leiden community",
    "kept": "kept cluster",
    "file": "known community",
}
_GROUP_TITLES = {
    "all": "The whole graph",
    "degree": "Degree {}",
    "log-degree": "Degree {}",
    "core": "Core number {}",
    "leiden": "Leiden community {}",
}


def grouping_title(by: str) -> str:
    """What the groups are, for the axis of a chart."""
    if by.startswith(COLUMN):
        return by.removeprefix(COLUMN)
    return _GROUPING_TITLES.get(by, "degree")


def group_title(by: str, name: str) -> str:
    if by.startswith(COLUMN):
        return f"{by.removeprefix(COLUMN)}: {name}"
    return _GROUP_TITLES.get(by, "{}").format(name)


def coefficient_text(value: float) -> str:
    return "unknown" if math.isnan(value) else f"{value:.{_PLACES}f}"


def interval_text(low: float, high: float) -> str:
    """Format an interval, rounded outwards so that it still contains the true value."""
    if low == high:
        return "exact"
    scale = 10**_PLACES
    ends = math.floor(round(low * scale, 8)), math.ceil(round(high * scale, 8))
    return " to ".join(coefficient_text(end / scale) for end in ends)
