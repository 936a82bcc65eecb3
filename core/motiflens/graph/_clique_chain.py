"""A tiny graph for methods to run on once, so that their kernels compile before they are timed."""

from itertools import chain, combinations

import numpy as np
import polars as pl

from motiflens.graph._dataset import assemble
from motiflens.graph._edge_list import EdgeData
from motiflens.graph._nodes import NodeTable
from motiflens.graph._view import View


def clique_chain(size: int, count: int = 1) -> View:
    """A view of `count` cliques of `size` nodes, each shifted by one node from the last.

    Its edges have a column "time".
    """
    cliques = (combinations(range(first, first + size), 2) for first in range(count))
    tails, heads = np.array(list(chain(*cliques))).T
    nodes = NodeTable(pl.Series("id", list(map(str, range(size + count - 1)))))
    data = EdgeData({"time": pl.Series(list(map(str, range(len(tails)))))})
    return View(assemble(nodes, tails, heads, data))
