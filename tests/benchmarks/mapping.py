"""The map's quality and speed: `python tests/benchmarks/mapping.py`. `large` needs 5 GB of disk."""

import itertools
import json
import os
import random
import subprocess
import sys
from unittest import mock

import field
import igraph
import networkit
import numpy as np
from common import DBLP, cold, data, peak_megabytes, run_sections, table, timed
from communities import NAMES, known, other_graphs, show
from generated import generated, scratch

import motiflens
from motiflens.graph import edge_weights
from motiflens.mapping._partitions import Tuning
from motiflens.results import levels_of

GRID = list(itertools.starmap(Tuning, itertools.product((0.3, 0.5, 1), (0.25, 0.4, 0.55))))
RANDOM_SEEDS = range(3)


def best_f1(graph, parts):
    """The mean, over known communities, of the F1 of the best-matching part."""
    parts, sizes = np.asarray(parts, np.int64), np.array(list(map(len, graph.communities)))
    owners = np.repeat(np.arange(len(sizes)), sizes)
    keys = owners << 32 | parts[np.concatenate(graph.communities)]
    pairs, shared = np.unique(keys, return_counts=True)
    best, sums = np.zeros(len(sizes)), sizes[pairs >> 32] + np.bincount(parts)[pairs & 0xFFFFFFFF]
    np.maximum.at(best, pairs >> 32, 2 * shared / sums)
    return best.mean()


def ours(graph, random_seeds=RANDOM_SEEDS):
    """The scores of the default level and of the best one, as the mean of several maps."""
    rows = []
    for seed in random_seeds:
        found = motiflens.map_graph(graph.graph, weight=graph.weight, random_seed=seed)
        scores = [best_f1(graph, level.numbers) for level in levels_of(found)]
        rows.append((scores[found.default_level - 1], max(scores)))
    return np.mean(rows, axis=0)


def compare(graphs):
    rows = {}
    for graph in graphs.values():
        theirs, view = field.as_igraph(graph.graph), graph.view
        weights = edge_weights(view, *field.edges(graph.graph)) if len(view.weights) else None
        igraph.set_random_number_generator(random.Random(0))
        scores = dict(zip(("default level", "best level"), ours(graph), strict=True))
        for title, parts in {
            "igraph Leiden, modularity": theirs.community_leiden("modularity", weights),
            "igraph Infomap": theirs.community_infomap(weights, trials=1),
        }.items():
            scores[title] = best_f1(graph, parts.membership)
        for title, score in scores.items():
            rows.setdefault(title, []).append(score)
    show(rows, graphs)


def quality():
    compare({name: known(name) for name in NAMES})


def left_out():
    """Each graph's scores with the two numbers that are best on the other nine."""
    scores = []
    for tuning in GRID:
        with mock.patch("motiflens.mapping._partitions.TUNING", tuning):
            scores.append(
                [ours(known(name), [0] if name == "dblp" else RANDOM_SEEDS) for name in NAMES]
            )
    scores = np.array(scores)
    chosen = (scores.sum(axis=(1, 2))[:, None] - scores.sum(axis=2)).argmax(axis=0)
    default, best = scores[chosen, np.arange(len(NAMES))].T
    show({"default level, graph left out": default, "best level, graph left out": best}, NAMES)


def others():
    compare(other_graphs())


def speed():
    graph = motiflens.read(data(DBLP))
    by_networkit, by_igraph = field.as_networkit(graph), field.as_igraph(graph)
    work = {
        "All levels, with the triangles and scores": lambda: motiflens.map_graph(cold(graph)),
        "The first level": lambda: next(
            it for it in motiflens.stream_map_graph(cold(graph)) if it.levels
        ),
        "NetworKit ParallelLeiden, one partition": lambda: networkit.community.ParallelLeiden(
            by_networkit
        ).run(),
        "igraph Leiden, one partition": lambda: by_igraph.community_leiden("modularity"),
    }
    motiflens.map_graph(motiflens.lfr("LFR-1"))
    times = np.array([[timed(one)[1] for one in work.values()] for _ in range(5)])
    cells = (f"{np.median(it):.2f} ({it.min():.2f} to {it.max():.2f})" for it in times.T)
    table(["Work on com-DBLP", "Seconds"], zip(work, cells, strict=True))


def _map_apart(path):
    """The seconds to open a graph and map it, the peak memory, and the levels."""
    motiflens.map_graph(motiflens.lfr("LFR-1"))
    found, seconds = timed(lambda: motiflens.map_graph(motiflens.read(path)))
    print(json.dumps([f"{seconds:.1f} s", f"{peak_megabytes() / 1000:.1f} GB", found.levels]))


def large():
    from motiflens.io.large._cache import clear_cache

    os.environ["MOTIFLENS_CACHE"] = str(scratch() / "cache")  # not the user's own
    clear_cache()
    motiflens.read(path := generated(10**8))
    command = [sys.executable, __file__, "--apart", path]
    rows = [
        [title, *json.loads(subprocess.check_output(command))] for title in ("Mapping", "Again")
    ]
    table(["10⁸ edges", "Time", "Peak memory", "Communities"], rows)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--apart"]:
        _map_apart(sys.argv[2])
    else:
        run_sections({one.__name__: one for one in (quality, left_out, others, speed, large)})
