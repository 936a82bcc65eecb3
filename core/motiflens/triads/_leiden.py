"""Leiden communities, from igraph in a process of its own."""

from collections.abc import Generator
from pathlib import Path

import numpy as np

from motiflens.graph import Adjacency, View
from motiflens.runtime import InputError, Int64s, run_script, scratch_folder

_SCRIPT = Path(__file__).with_name("_leiden_process.py")


def _remembered(_view: View) -> dict[int, Int64s]:
    return {}


def leiden(view: View, random_seed: int) -> Generator[None, None, Int64s]:
    """Each node's community, numbered from the largest. Cancelling ends the process."""
    known = view.cached(_remembered)
    if random_seed not in known:
        view.require_memory("Finding Leiden communities", 160, 300)
        found = yield from _run(view.adjacency, random_seed)
        known[random_seed] = np.argsort(np.argsort(-np.bincount(found), kind="stable"))[found]
    return known[random_seed]


def _run(adjacency: Adjacency, random_seed: int) -> Generator[None, None, Int64s]:
    tails = np.repeat(np.arange(adjacency.node_count, dtype=np.int32), adjacency.degrees())
    once = tails < adjacency.neighbours
    with scratch_folder() as folder:
        np.save(folder / "edges.npy", np.column_stack([tails[once], adjacency.neighbours[once]]))
        if cause := (yield from run_script(_SCRIPT, folder, adjacency.node_count, random_seed)):
            raise InputError(f"Leiden did not finish: {cause}")
        return np.asarray(np.load(folder / "communities.npy"), np.int64)
