"""Adding nodes to a cluster, and dropping members, by hand."""

from collections.abc import Generator, Iterable
from dataclasses import replace

import numpy as np

from motiflens.results._cluster import (
    Cluster,
    HandEdits,
    hand_edits,
    member_nodes,
    seed_nodes,
    sweep_of,
)
from motiflens.results._sweep import settle, sweep_in_order
from motiflens.runtime import InputError, Ints, finish, quoted, silent

EDITED_NOTE = "Its members were changed by hand."
_Nodes = str | int | Iterable[str | int]


def edit_cluster(cluster: Cluster, *, add: _Nodes = (), drop: _Nodes = ()) -> Cluster:
    """Add nodes to a cluster and drop members from it, and measure it again exactly.

    Args:
        cluster: Any cluster. It stays as it is.
        add: The id or label of a node outside it, or several. They come last, and have no score.
        drop: Those of members, which may be seeds.

    Returns:
        The changed cluster. It has no ladder, and cannot be cut elsewhere.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> found = motiflens.cluster(graph, 1, motif="edge")
        >>> changed = motiflens.edit_cluster(found, add=4, drop=2)
        >>> changed.members, changed.cut
        (['1', '3', '4'], 4)
    """
    nodes = sweep_of(cluster).view.nodes

    def numbers(ids: _Nodes) -> Ints:
        listed = [ids] if isinstance(ids, str) or not isinstance(ids, Iterable) else ids
        return np.array([nodes.index(str(one)) for one in listed], np.int32)

    return finish(editing(cluster, numbers(add), numbers(drop)))


def editing(cluster: Cluster, added: Ints, dropped: Ints) -> Generator[None, None, Cluster]:
    """Do what `edit_cluster` does, given node numbers, and pause between slices of the work."""
    sweep, members = sweep_of(cluster), member_nodes(cluster)
    view = sweep.view
    yield from silent(view.prepare())
    added = np.array(list(dict.fromkeys(added.tolist())), np.int32)
    refusals = {
        "is a member already": added[np.isin(added, members)],
        "is not a member, so it cannot be dropped": dropped[~np.isin(dropped, members)],
        "lies outside the part that this cluster was found in": (
            added[:0] if view.part is None else added[~np.isin(added, view.part)]
        ),
    }
    for problem, refused in refusals.items():
        if len(refused):
            raise InputError(f"Node {quoted(view.nodes.ids[int(refused[0])])} {problem}.")
    view.require_present(added)
    stays = ~np.isin(members, dropped)
    nodes = np.append(members[stays], added).astype(np.int32)
    if len(nodes) == 0:
        raise InputError("A cluster needs at least one member.")
    scores = np.append(cluster.scores[stays], np.full(len(added), np.nan))
    seeds = int(stays[: len(seed_nodes(cluster))].sum())
    swept = yield from sweep_in_order(view, sweep.motif, nodes, scores, seeds)
    swept = replace((yield from settle(swept)), smallest=len(nodes))
    notes = tuple(dict.fromkeys([*cluster.notes, EDITED_NOTE]))
    edits = _net_edits(hand_edits(cluster), view.nodes.ids_of(added), view.nodes.ids_of(dropped))
    return replace(
        cluster,
        _sweep=swept,
        size=len(nodes),
        notes=notes,
        _rungs=(),
        _reason=None,
        _rounds=(),
        _hand_edits=edits,
    )


def _net_edits(before: HandEdits, added: list[str], dropped: list[str]) -> HandEdits:
    """Combine earlier edits with new ones. Adding a node and dropping it cancel, in any order."""
    all_added = dict.fromkeys([*before.added, *added])
    all_dropped = dict.fromkeys([*before.dropped, *dropped])
    return HandEdits(
        tuple(node for node in all_added if node not in all_dropped),
        tuple(node for node in all_dropped if node not in all_added),
    )
