"""How the window and the command line word islands and waiting times."""

import math

from motiflens.runtime import counted


def island_text(size: int, member: str) -> str:
    return f"{counted(size, 'node')}, such as {member}"


def rough_duration(seconds: float) -> str:
    if seconds < 50:
        return f"{5 * math.ceil(seconds / 5)} more seconds"
    if seconds < 3000:
        return "another minute" if seconds < 90 else f"{round(seconds / 60)} more minutes"
    return "hours" if seconds < 150_000 else "days"
