"""How the window and the command line word a result."""

import math

from motiflens import Cluster
from motiflens._wording import counted
from motiflens.hyperball._balls import BALL
from motiflens.local._settings import METHODS
from motiflens.peeling._settings import PEEL_METHODS


def conductance_text(cluster: Cluster) -> str:
    if cluster.conductance is None:
        return "undefined"
    return f"{'at least ' * cluster.provisional}{cluster.conductance:.3g}"


def island_text(size: int, member: str) -> str:
    return f"{counted(size, 'node')}, such as {member}"


def method_title(method: str) -> str:
    if method == BALL:
        return "Breadth-first search"
    return PEEL_METHODS[method] if method in PEEL_METHODS else METHODS[method].title


def number_text(value: float | None) -> str:
    """A count in full, and a ratio to three digits."""
    if value is None or math.isnan(value):
        return "undefined"
    return f"{value:,.0f}" if value >= 99.95 or value % 1 == 0 else f"{value:#.3g}"


def rough_duration(seconds: float) -> str:
    if seconds < 50:
        return f"{5 * math.ceil(seconds / 5)} more seconds"
    if seconds < 3000:
        return "another minute" if seconds < 90 else f"{round(seconds / 60)} more minutes"
    return "hours" if seconds < 150_000 else "days"
