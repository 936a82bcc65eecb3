"""What the Map feature says about its state."""

from motiflens.graph import View
from motiflens.mapping import map_cost
from motiflens.runtime import counted, size_text
from motiflens_app.features.map.mapper import Mapper


def offer_text(view: View) -> str:
    seconds, size = map_cost(view)
    time = (
        counted(round(seconds / 60), "minute")
        if seconds > 90
        else f"{max(round(seconds, -1), 10):.0f} seconds"
    )
    return (
        "This graph is too large to draw whole. Its clusters appear here, in Focus.\n"
        f"A map of it takes about {time} and up to {size_text(size)}, and is kept for next time."
    )


def state_text(mapper: Mapper) -> str:
    if (found := mapper.map) is None:
        return mapper.problem or ("Mapping…" if mapper.job.running else "Not mapped.")
    if not found.final:
        return (
            "Finding the finer levels…"
            if mapper.job.running
            else "Stopped before the finest level."
        )
    best = "★ stands out most from chance." * (len(found.levels) > 1)
    return " ".join(filter(None, [best, *found.notes]))
