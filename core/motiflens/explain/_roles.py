"""Members' roles: how much of each lies inside the cluster, and which nodes bridge it."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from motiflens.graph import View, links_to, on_its_own
from motiflens.results import Cluster, member_nodes, sweep_of
from motiflens.runtime import Floats, Int32s, Int64s, flags_at

_MOST_BRIDGES = 100


class Links(NamedTuple):
    """Some nodes, with their links across the cluster's boundary."""

    nodes: Int32s
    crossing: Int64s
    degrees: Int64s


class Roles(NamedTuple):
    """The arrays have an entry for each member, in the cluster's order."""

    shares: Floats  # of its motifs, those that lie wholly inside; NaN if it is in none
    links_out: Int64s
    bridges: Links  # the members with most links out
    outsiders: Links  # the other nodes with most links in


def roles_of(cluster: Cluster) -> Generator[None, None, Roles]:
    sweep, members = sweep_of(cluster), member_nodes(cluster)
    view, motif, ascending = sweep.view, sweep.motif, np.sort(members)
    yield from motif.prepare(view)
    index = motif.index(view)
    volumes = yield from index.volumes(members)
    alone = on_its_own(view, ascending, index.rows.directions)
    places = np.searchsorted(ascending, members).astype(np.int32)
    inside = yield from motif.index(alone).volumes(places)
    shares = np.divide(inside, volumes, out=np.full(len(members), np.nan), where=volumes > 0)
    degrees = view.adjacency.degrees(members)
    links_out = degrees - alone.adjacency.degrees(places)
    reached = view.adjacency.neighbours[view.adjacency.arcs(members)]
    others, links_in = np.unique(
        reached[~flags_at(members, view.node_count)[reached]], return_counts=True
    )
    outsiders = _strongest(Links(others, links_in, view.adjacency.degrees(others)))
    bridges = _strongest(Links(members, links_out, degrees))
    return Roles(np.minimum(shares, 1), links_out, bridges, outsiders)


def _strongest(links: Links) -> Links:
    """Pick the nodes with most links across the boundary. Ties go to the lower degree."""
    order = np.lexsort((links.nodes, links.degrees, -links.crossing))[:_MOST_BRIDGES]
    order = order[links.crossing[order] > 0]
    return Links(links.nodes[order], links.crossing[order], links.degrees[order])


def most_central(view: View, members: Int32s, count: int) -> Generator[None, None, Int32s]:
    """The members with most links, or most weight, to the others. Ties go by the given order."""
    return members[
        np.argsort(-(yield from links_to(view, members, members)), kind="stable")[:count]
    ]
