"""TRIAD: `speed` beside igraph, and `crossover` for where sampling starts to beat counting."""

import json
import subprocess
import sys
import time

import igraph
import numpy as np
import polars as pl
from common import DBLP, data, table

import motiflens
from motiflens.graph._dataset import Dataset
from motiflens.graph._graph import view_of
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.structure._adjacency import build_adjacency
from motiflens.graph.views._view import View

CNR = "graphs/cnr-2000.arcs.txt.gz"
FILES = {
    "socfb-CMU": "graphs/socfb-CMU.mtx.gz",
    "com-DBLP": DBLP,
    "Berkeley13": "graphs/fb100-Berkeley13.edges.txt.gz",
    "cnr-2000": CNR,
}
RUNS = 5


def edges_of(graph):
    return np.column_stack(view_of(graph).adjacency.edges_among(np.arange(graph.node_count)))


def graph_of(count, edges):
    ids = pl.int_range(count, eager=True).cast(pl.String)
    return motiflens.Graph(
        View(Dataset(build_adjacency(count, *edges.astype(np.int32).T), NodeTable(ids)))
    )


def median_time(work):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


def first_run(file):
    """In a new process, with compiled kernels. Reading is not timed."""
    graph = motiflens.read(data(file))
    found = motiflens.triadic(graph, "log-degree", epsilon=0.075, exact=False)
    print(json.dumps([found.seconds, found.samples]))


def speed():
    rows = []
    for name, file in FILES.items():
        graph = motiflens.read(data(file))
        peer = igraph.Graph(graph.node_count, edges_of(graph))
        exact = motiflens.triadic(graph, exact=True)
        means = [f"{exact.estimates(one)[0]:.4f}" for one in exact.coefficients]
        ours, values = median_time(lambda graph=graph: motiflens.node_coefficients(graph))
        theirs, same = median_time(
            lambda peer=peer: peer.transitivity_local_undirected(mode="zero")
        )
        assert np.allclose(values, same)
        command = [sys.executable, __file__, "first_run", file]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(RUNS)]
        seconds, samples = np.median(runs, axis=0)
        rows.append(
            [name, *means, *(f"{one:.3f}" for one in (ours, theirs, seconds)), f"{samples:,.0f}"]
        )
    means = ["Mean clustering", "Mean closure"]
    table(["Graph", *means, "Exact", "igraph", "Log-degree, ε 0.075", "Samples"], rows)


def cnr_parts():
    whole = motiflens.read(data(CNR))
    edges = edges_of(whole)
    for part in (16, 4, 1):
        count = whole.node_count // part
        name = "cnr-2000" if part == 1 else f"cnr-2000, first 1/{part}"
        yield name, graph_of(count, edges[edges.max(axis=1) < count])


def generated():
    random = np.random.default_rng(0)
    for count in (500, 1000, 2000, 4000, 8000):
        edges = np.argwhere(np.triu(random.random((count, count), np.float32) < 0.25, 1))
        yield f"Uniform, {count:,} nodes", graph_of(count, edges)
    for count in (2500, 5000, 10_000, 20_000, 40_000):
        weights = np.arange(10, count + 10) ** -0.6
        ends = random.choice(count, (count**2 // 100, 2), p=weights / weights.sum())
        yield f"Skewed, {count:,} nodes", graph_of(count, ends[ends[:, 0] != ends[:, 1]])


def crossover():
    rows = []
    ways = [{"exact": True}, {"exact": False, "epsilon": 0.075}, {"exact": False}, {}]
    for graphs in (cnr_parts(), generated()):
        for name, graph in graphs:
            cells = []
            for way in ways:
                runs = [
                    motiflens.triadic(graph, "log-degree", random_seed=seed, **way)
                    for seed in range(RUNS)
                ]
                cells.append(f"{np.median([run.seconds for run in runs]):.3f}")
            chose = "counts" if runs[0].is_exact else "samples"
            rows.append([name, f"{graph.edge_count:,}", *cells, chose])
    table(["Graph", "Edges", "Exact", "Sampled, ε 0.075", "ε 0.01", "Default", "which"], rows)


if __name__ == "__main__":
    if sys.argv[1:2] == ["first_run"]:
        first_run(sys.argv[2])
    else:
        for part in sys.argv[1:] or ["speed", "crossover"]:
            {"speed": speed, "crossover": crossover}[part]()
