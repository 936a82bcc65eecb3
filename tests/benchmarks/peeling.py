"""The four peeling methods side by side, and how the exact peel's time grows.

Every run is a new process and starts from a graph with no index. Reading is not timed.
"""

import json
import subprocess
import sys
from time import perf_counter

import igraph
import numpy as np
from common import DBLP, data, peak_megabytes, table
from scipy import sparse

import motiflens

GRAPHS = {
    "com-DBLP": (DBLP, range(3, 7)),
    "fb100-Berkeley13": ("graphs/fb100-Berkeley13.edges.txt.gz", range(3, 7)),
    "ego-Facebook": ("graphs/facebook_combined.txt.gz", range(7, 9)),
}
METHODS = ["psmc", "psmc+", "psmc-c", "spectral"]
CAP, QUICK = 60, 3  # seconds
REPEATS = 5


def generated(edges):
    """Overlapping groups of 3 to 12 nodes, most of them near each other, as cliques."""
    random, nodes = np.random.default_rng(edges), edges // 5
    sizes = np.minimum(2 + random.geometric(0.4, edges * 3 // 20), 12)
    groups = np.repeat(np.arange(len(sizes)), sizes)
    members = np.repeat(random.integers(nodes, size=len(sizes)), sizes)
    members = (members + random.geometric(0.1, len(groups))) % nodes
    far = random.random(len(groups)) < 0.05
    members[far] = (nodes * random.random(far.sum()) ** 1.5).astype(int)
    belongs = sparse.csr_array((np.ones(len(groups)), (random.permutation(nodes)[members], groups)))
    return belongs @ belongs.T


def yardstick(edges):
    """Seconds for igraph's triangles at each node and its core numbers: much the same work."""
    upper = sparse.triu(generated(edges), 1)
    graph = igraph.Graph(n=upper.shape[0], edges=np.column_stack(upper.coords))
    start = perf_counter()
    graph.transitivity_local_undirected()
    graph.coreness()
    return perf_counter() - start


def measure(source, order, method):
    if source.isdigit():
        graph = motiflens.from_scipy(generated(int(source)))
    else:
        graph = motiflens.read(data(source))
    first = None
    for snapshot in motiflens.stream_peel(graph, order=order, method=method):
        if snapshot.seconds > CAP:
            return None
        if first is None and snapshot.passes:
            first = snapshot
            if source.isdigit():
                break

    def found(one):
        unconverged = any("not converged" in note for note in one.notes)
        return f"{one.cluster.conductance:.2g}, {one.cluster.size:,}" + " †" * unconverged

    return {
        "edges": graph.edge_count,
        "peeled": len(first.conductances),
        "first": [first.seconds, found(first) if method == "psmc" else ""],
        "last": [snapshot.seconds, found(snapshot)],
        "megabytes": peak_megabytes(),
    }


def child(*arguments):
    return json.loads(subprocess.check_output([sys.executable, __file__, *map(str, arguments)]))


def repeated(*arguments):
    """Quick runs are repeated, since a moment's noise would be much of their time."""
    if (run := child(*arguments)) is None:
        return []
    more = REPEATS - 1 if run["last"][0] < QUICK else 0
    return [run, *(child(*arguments) for _ in range(more))]


def cell(runs, moment, *, spread=False):
    if not runs:
        return f"over {CAP} s"
    low, middle, high = np.percentile([run[moment][0] for run in runs], [0, 50, 100])
    time = f"{middle:.2f} s" + f" ({low:.2f} to {high:.2f})" * (spread and len(runs) > 1)
    return ", ".join(filter(None, [time, runs[0][moment][1]]))


def compare():
    for name, (file, orders) in GRAPHS.items():
        data(file)
        rows, memory = [], 0
        for order in orders:
            runs = {method: repeated(file, order, method) for method in METHODS}
            cells = [cell(runs[method], "last") for method in METHODS]
            first, curve = cell(runs["psmc"], "first", spread=True), cell(runs["psmc+"], "first")
            rows.append([order, first, *cells, curve])
            memory = max([memory, *(run["megabytes"] for some in runs.values() for run in some)])
        print(f"{name}: time, conductance, size. Peak memory {memory:.0f} MB.\n")
        titles = ["psmc, first pass", "psmc, all starts", *METHODS[1:], "psmc+, curve only"]
        table(["Order", *titles], rows)


def scale():
    rows = []
    for edges in (10**5, 10**6, 10**7):
        runs = [child(edges, order, "psmc") for order in (3, 4, 5)]
        seconds, count = [*(run["first"][0] for run in runs), yardstick(edges)], runs[0]["edges"]
        times = [f"{one:.3g} s, {1e9 * one / count:.0f} ns" for one in seconds]
        rows.append([f"{count:,}", *times, " / ".join(f"{run['peeled']:,}" for run in runs)])
    print("The first pass: time, and time for each edge.\n")
    table(["Edges", "Order 3", "Order 4", "Order 5", "igraph", "Nodes peeled"], rows)


if __name__ == "__main__":
    if len(sys.argv) > 2:
        print(json.dumps(measure(sys.argv[1], int(sys.argv[2]), sys.argv[3])))
    else:
        for part in sys.argv[1:] or ["compare", "scale"]:
            {"compare": compare, "scale": scale}[part]()
