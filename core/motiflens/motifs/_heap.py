"""The priority queue of peels and rankings: lowest key first, and among equals the lowest node.

Nodes that were never given a key come after all others, and cost the heap nothing.
"""

from typing import NamedTuple

import numpy as np

from motiflens.runtime import Floats, Int32s, Int64s, Records, as_int, inner, kernel

_ENTRY = np.dtype([("key", np.float64), ("node", np.int64)])
_ARITY = 4
_UNTOUCHED_KEY = 2.0  # the resident of a node that has lost no instance of the motif
_OUT, _UNTOUCHED = 0, -1
_SIZE, _NEXT, _TAKEN = range(3)


class Heap(NamedTuple):
    """A 4-ary min-heap of a scope's nodes, with a record of those popped."""

    scope: Int32s  # ascending
    entries: Records
    places: Int32s  # per node: its entry plus one, _UNTOUCHED, or _OUT
    taken: Int32s  # the nodes popped, in order
    keys: Floats  # the key that each was popped with
    cursors: Int64s

    @property
    def count_taken(self) -> int:
        return int(self.cursors[_TAKEN])


def new_heap(node_count: int, scope: Int32s) -> Heap:
    """A heap that holds the scope's nodes, none of which has a key yet."""
    places, size = np.zeros(node_count, np.int32), len(scope)
    places[scope] = _UNTOUCHED
    taken, keys = np.zeros(size, np.int32), np.zeros(size)
    return Heap(scope.copy(), np.zeros(size, _ENTRY), places, taken, keys, np.zeros(3, np.int64))


@inner
def holds(heap: Heap, v: int) -> bool:
    """Whether v is in the heap's scope and has not been popped."""
    return bool(heap.places[v] != _OUT)


@inner
def steps_taken(heap: Heap) -> int:
    """The number of nodes popped so far."""
    return int(heap.cursors[_TAKEN])


@inner
def is_empty(heap: Heap) -> bool:
    return steps_taken(heap) == len(heap.scope)


@inner
def has_keys(heap: Heap) -> bool:
    """Whether any node that is left has been given a key."""
    return bool(heap.cursors[_SIZE] > 0)


@inner
def _comes_before(key: float, node: int, other_key: float, other_node: int) -> bool:
    return (key < other_key) | ((key == other_key) & (node < other_node))


@inner
def _put(heap: Heap, at: int, key: float, node: int) -> None:
    heap.entries[at]["key"], heap.entries[at]["node"] = key, node
    heap.places[node] = at + 1


@inner
def lower(heap: Heap, v: int, key: float) -> None:
    """Give a node its first key, or a lower one."""
    at = heap.places[v] - 1
    if at < 0:
        at = heap.cursors[_SIZE]
        heap.cursors[_SIZE] += 1
    while at > 0:
        parent = heap.entries[(at - 1) // _ARITY]
        if not _comes_before(key, v, parent["key"], parent["node"]):
            break
        _put(heap, at, parent["key"], parent["node"])
        at = (at - 1) // _ARITY
    _put(heap, at, key, v)


@kernel
def set_keys(heap: Heap, nodes: Int32s, keys: Floats) -> None:
    """Give these nodes their first keys, or lower ones."""
    for at in range(len(nodes)):
        lower(heap, as_int(nodes[at]), keys[at])


@inner
def _remove_top(heap: Heap) -> None:
    heap.cursors[_SIZE] -= 1
    size, at = heap.cursors[_SIZE], 0
    key, node = heap.entries[size]["key"], heap.entries[size]["node"]
    while _ARITY * at + 1 < size:
        best, best_key, best_node = at, key, node
        for child in range(_ARITY * at + 1, min(_ARITY * (at + 1) + 1, size)):
            entry = heap.entries[child]
            if _comes_before(entry["key"], entry["node"], best_key, best_node):
                best, best_key, best_node = child, entry["key"], entry["node"]
        if best == at:
            break
        _put(heap, at, best_key, best_node)
        at = best
    _put(heap, at, key, node)


@kernel
def pop(heap: Heap) -> int:
    """Remove and return the next node, recording it and its key."""
    step = steps_taken(heap)
    if has_keys(heap):
        u, key = heap.entries[0]["node"], heap.entries[0]["key"]
        _remove_top(heap)
    else:
        while not holds(heap, heap.scope[heap.cursors[_NEXT]]):
            heap.cursors[_NEXT] += 1
        u, key = heap.scope[heap.cursors[_NEXT]], _UNTOUCHED_KEY
    heap.places[u], heap.taken[step], heap.keys[step] = _OUT, u, key
    heap.cursors[_TAKEN] += 1
    return int(u)
