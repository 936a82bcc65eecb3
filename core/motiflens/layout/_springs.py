"""Forces for small components: springs along edges, and repulsion between all pairs."""

import math

from motiflens.graph import Adjacency
from motiflens.runtime import Float32s, Int64s, kernel

_GRAVITY = 0.25  # towards the origin: it rounds a component, so that it fills its tile


@kernel
def relax(
    adjacency: Adjacency,
    pulls: Float32s,
    positions: Float32s,
    starts: Int64s,
    heat: float,
    budget: int,
) -> int:
    """Move each component by one epoch, until the budget is spent. Returns how many were moved.

    A node moves along its net force, by at most `heat` times its component's natural radius.
    """
    done = 0
    while done < len(starts) - 1 and budget > 0:
        start, end = starts[done], starts[done + 1]
        reach = heat * math.sqrt(end - start)
        for u in range(start, end):
            x, y = positions[u, 0], positions[u, 1]
            push_x = push_y = pull_x = pull_y = 0.0
            for v in range(start, end):
                dx, dy = x - positions[v, 0], y - positions[v, 1]
                push = 1 / (dx * dx + dy * dy + 1e-3)
                push_x += dx * push
                push_y += dy * push
            for arc in range(adjacency.offsets[u], adjacency.offsets[u + 1]):
                v = adjacency.neighbours[arc]
                dx, dy = positions[v, 0] - x, positions[v, 1] - y
                pull_x += dx * pulls[arc]
                pull_y += dy * pulls[arc]
            move_x = 0.3 * (pull_x + push_x - _GRAVITY * x)
            move_y = 0.3 * (pull_y + push_y - _GRAVITY * y)
            scale = min(1.0, reach / (math.sqrt(move_x**2 + move_y**2) + 1e-9))
            positions[u, 0] += scale * move_x
            positions[u, 1] += scale * move_y
        budget -= (end - start) ** 2 + 8 * (adjacency.offsets[end] - adjacency.offsets[start])
        done += 1
    return done
