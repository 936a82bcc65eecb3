"""A script that runs Leiden on FOLDER/edges.npy in its own process, since igraph holds the GIL."""

import random
import sys
from pathlib import Path

import igraph
import numpy as np


def main(folder: str, node_count: str, seed: str) -> None:
    random.seed(int(seed))
    graph = igraph.Graph(int(node_count), np.load(Path(folder, "edges.npy")))
    found = graph.community_leiden(objective_function="modularity", n_iterations=2)
    np.save(Path(folder, "communities.npy"), np.array(found.membership, np.int64))


if __name__ == "__main__":
    main(*sys.argv[1:])
