"""Graphs of any size with the same local structure: heavy-tailed degrees, and communities.

The mean degree is about Orkut's 76. Communities have 30 to 1,000 nodes, three quarters of the
drawn edges lie within them, and ids are shuffled.
"""

import os
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

EDGES_A_NODE, INSIDE, HEAVIEST = 38, 0.75, 300
NODES_A_BLOCK = 50_000


def scratch():
    """MOTIFLENS_SCRATCH keeps the generated files between runs."""
    folder = Path(os.environ.get("MOTIFLENS_SCRATCH") or Path(tempfile.gettempdir(), "generated"))
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def generated(edges, random_seed=0):
    """The path of an edge list with just over this many distinct edges."""
    path = scratch() / f"communities-{edges}-{random_seed}.txt"
    if not path.exists():
        with (draft := path.with_suffix(".part")).open("wb") as file:
            for frame in _blocks(edges, np.random.default_rng(random_seed)):
                frame.write_csv(file, separator="\t", include_header=False)
        draft.rename(path)
    return path


def _blocks(edges, random):
    count = edges // EDGES_A_NODE
    weights = np.minimum(1 + random.pareto(1.5, count), HEAVIEST)
    sizes = np.minimum(30 * (1 + random.pareto(1.2, count // 30 + 1)), 1000).astype(np.int64)
    starts = np.concatenate([[0], np.cumsum(sizes)]).clip(max=count)
    community = np.searchsorted(starts, np.arange(count), side="right") - 1
    before, ids = np.concatenate([[0], np.cumsum(weights)]), random.permutation(count)

    def drawn(low, high, draws):
        places = before[low] + random.random(draws) * (before[high] - before[low])
        return (np.searchsorted(before, places, side="right") - 1).clip(max=count - 1)

    for first in range(0, count, NODES_A_BLOCK):
        last = min(first + NODES_A_BLOCK, count)
        wanted, pairs = (last - first) * EDGES_A_NODE * 1.003, pl.DataFrame()
        while (missing := int(wanted - len(pairs))) > 0:
            draws = missing + 1000
            tails = np.sort(drawn(first, last, draws))
            inside, own = random.random(draws) < INSIDE, community[tails]
            low, high = np.where(inside, starts[own], 0), np.where(inside, starts[own + 1], count)
            ends = ids[tails], ids[drawn(low, high, draws)]
            more = pl.DataFrame({"u": np.minimum(*ends), "v": np.maximum(*ends)})
            more = more.filter(pl.col("u") != pl.col("v"))
            pairs = pl.concat([pairs, more] if len(pairs) else [more]).unique(maintain_order=True)
        yield pairs
