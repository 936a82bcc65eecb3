"""Leiden communities, from igraph in a process of its own."""

import subprocess
import sys
import tempfile
from collections.abc import Generator
from contextlib import suppress
from pathlib import Path

import numpy as np

from motiflens._adjacency import Adjacency
from motiflens._arrays import Int64s
from motiflens._errors import InputError
from motiflens._graph import Graph

_SCRIPT = Path(__file__).with_name("_leiden_process.py")
_PAUSE = 0.03  # seconds


def _remembered(_adjacency: Adjacency) -> dict[int, Int64s]:
    return {}


def leiden(graph: Graph, random_seed: int) -> Generator[None, None, Int64s]:
    """Each node's community, numbered from the largest. Cancelling ends the process."""
    known = graph._part(_remembered)
    if random_seed not in known:
        found = yield from _run(graph._adjacency, random_seed)
        known[random_seed] = np.argsort(np.argsort(-np.bincount(found), kind="stable"))[found]
    return known[random_seed]


def _run(adjacency: Adjacency, random_seed: int) -> Generator[None, None, Int64s]:
    """A script, not multiprocessing, which would run the user's own script once more."""
    tails = np.repeat(np.arange(adjacency.node_count, dtype=np.int32), adjacency.degrees())
    once = tails < adjacency.neighbours
    with tempfile.TemporaryDirectory(prefix="motiflens-") as name:
        folder = Path(name)
        np.save(folder / "edges.npy", np.column_stack([tails[once], adjacency.neighbours[once]]))
        command = [
            sys.executable,
            "-P",
            str(_SCRIPT),
            name,
            str(adjacency.node_count),
            str(random_seed),
        ]
        with (
            (folder / "log").open("wb") as log,
            subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process,
        ):
            try:
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_PAUSE)
                    yield
            finally:
                process.kill()
        if process.returncode:
            said = (folder / "log").read_text(errors="replace").strip().rpartition("\n")[2]
            cause = said or "its process was ended, perhaps for lack of memory."
            raise InputError(f"Leiden did not finish: {cause}")
        return np.asarray(np.load(folder / "communities.npy"), np.int64)
