"""The exact coefficients of a few nodes, and a compared group as a cluster of its own."""

from collections.abc import Generator

import numpy as np

from motiflens.graph import View
from motiflens.motifs import EDGE, TRIANGLE
from motiflens.results import Cluster, Cover, sweep_in_order
from motiflens.runtime import Floats, Int32s
from motiflens.triads._counts import triangle_worth
from motiflens.triads._settings import COEFFICIENTS

GROUP = "group"
"""The `method` of a cluster that is a group."""


def coefficients_of(view: View, nodes: Int32s) -> Generator[None, None, list[Floats]]:
    """These nodes' clustering coefficients, and their closure coefficients."""
    triangles = yield from TRIANGLE.index(view.plain).volumes(nodes)
    worths = (triangle_worth(view.adjacency, name, nodes) for name in COEFFICIENTS)
    return [np.minimum(triangles * worth, 1) for worth in worths]


def group_as_cluster(view: View, groups: Cover, group: int) -> Generator[None, None, Cluster]:
    """A cluster of the group's members, ranked by their clustering coefficients."""
    nodes = groups.members(group)
    scores, _ = yield from coefficients_of(view, nodes)
    ranking = np.argsort(-scores, kind="stable")
    swept = yield from sweep_in_order(
        view.plain, EDGE, nodes[ranking], scores[ranking], seed_count=0
    )
    return Cluster(swept, len(nodes), GROUP, progress=1.0, final=True)
