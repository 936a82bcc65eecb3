"""One line that says why an automatic cut stopped where it did."""

import numpy as np

from motiflens.local.cuts._cohesion import Cohesion
from motiflens.results import Sweep

_SEARCH_ENDED = "The search reached no farther. A smaller ε looks farther."


def cohesion_reason(cohesion: Cohesion, rungs: tuple[int, ...]) -> str:
    """Compare the chosen size with the next wider rung or, without one, with twice the size."""
    size, reached = rungs[0], len(cohesion.costs)
    wider = min((rung for rung in rungs if rung > size), default=min(2 * size, reached))
    if cohesion.leaving[size - 1] == 0:
        return "No link leaves it."
    if wider == size:
        return _SEARCH_ENDED
    start, both = f"Going on to {wider:,} nodes would", [size - 1, wider - 1]
    leaving, densities = cohesion.leaving[both], cohesion.densities[both]
    if leaving[1] > leaving[0] and len(set(words := _percentages(*leaving))) > 1:
        return "{} let more of its links out: {}, against {} here.".format(start, *words[::-1])
    if densities[1] < densities[0] and len(set(words := _percentages(*densities))) > 1:
        return "{} thin it out: {} of pairs linked, against {} here.".format(start, *words[::-1])
    return f"{start} take in more of the graph, and be no better a group."


def conductance_reason(sweep: Sweep, size: int) -> str:
    """Compare the chosen size with the lowest point beyond it."""
    if sweep.cuts[size - 1] == 0:
        return f"No {sweep.motif.noun} leaves it."
    if size == len(sweep):
        return _SEARCH_ENDED
    beyond = np.fmin(sweep.conductances[size:], np.inf)
    if not beyond.min() < sweep.conductances[size - 1]:
        return "No wider cut has a lower conductance."
    wider = size + 1 + int(beyond.argmin())
    return f"Going on to {wider:,} nodes would lower the conductance too little for the size."


def _percentages(*shares: float) -> list[str]:
    return [f"{share:.0%}" if share >= 0.095 else f"{100 * share:.2g}%" for share in shares]
