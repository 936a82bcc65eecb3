"""How the window and the command line word a result."""

import math

from motiflens import Cluster, Match
from motiflens._wording import counted, printable
from motiflens.hyperball._balls import BALL
from motiflens.local._settings import METHODS
from motiflens.peeling._settings import PEEL_METHODS
from motiflens.triads._details import GROUP
from motiflens.triads._grouping import COLUMN

OUT_OF_MEMORY = "There is not enough memory for this."
_PLACES = 4
_OTHER_METHODS = {BALL: "Breadth-first search", GROUP: "Compare groups"}
_GROUP_TITLES = {
    "all": "The whole graph",
    "degree": "Degree {}",
    "log-degree": "Degree {}",
    "core": "Core number {}",
    "leiden": "Leiden community {}",
}


def conductance_text(cluster: Cluster) -> str:
    if cluster.conductance is None:
        return "undefined"
    return f"{'at least ' * cluster.provisional}{cluster.conductance:.3g}"


def island_text(size: int, member: str) -> str:
    return f"{counted(size, 'node')}, such as {member}"


def method_title(method: str) -> str:
    return _OTHER_METHODS.get(method) or PEEL_METHODS.get(method) or METHODS[method].title


def group_title(by: str, name: str) -> str:
    if by.startswith(COLUMN):
        return f"{by.removeprefix(COLUMN)}: {name}"
    return _GROUP_TITLES.get(by, "{}").format(name)


def number_text(value: float | None) -> str:
    """A count in full, and a ratio to three digits."""
    if value is None or math.isnan(value):
        return "undefined"
    return f"{value:,.0f}" if value >= 99.95 or value % 1 == 0 else f"{value:#.3g}"


def coefficient_text(value: float) -> str:
    return "unknown" if math.isnan(value) else f"{value:.{_PLACES}f}"


def interval_text(low: float, high: float) -> str:
    """Rounded outwards, so that it holds whenever the interval does."""
    if low == high:
        return "exact"
    scale = 10**_PLACES
    ends = math.floor(round(low * scale, 8)), math.ceil(round(high * scale, 8))
    return " to ".join(coefficient_text(end / scale) for end in ends)


def match_text(match: Match) -> str:
    if match.community is None:
        return "none: no member is in a known community"
    precision, recall, f1 = map(number_text, (match.precision, match.recall, match.f1))
    return f"{match.community} (precision {precision}, recall {recall}, F1 {f1})"


def shortened(text: str, longest: int) -> str:
    return printable(text if len(text) <= longest else f"{text[: longest - 1]}…")


def rough_duration(seconds: float) -> str:
    if seconds < 50:
        return f"{5 * math.ceil(seconds / 5)} more seconds"
    if seconds < 3000:
        return "another minute" if seconds < 90 else f"{round(seconds / 60)} more minutes"
    return "hours" if seconds < 150_000 else "days"
