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

GRAPHS = {"com-DBLP": DBLP, "fb100-Berkeley13": "graphs/fb100-Berkeley13.edges.txt.gz"}
METHODS = ["psmc", "psmc+", "psmc-c", "spectral"]
CAP = 60  # seconds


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

    def cell(one):
        return f"{one.seconds:.2f} s, {one.cluster.conductance:.2g}, {one.cluster.size:,}"

    return {
        "edges": graph.edge_count,
        "peeled": len(first.conductances),
        "seconds": first.seconds,
        "first": cell(first) if method == "psmc" else None,
        "last": cell(snapshot) + " *" * any("not converged" in note for note in snapshot.notes),
        "megabytes": peak_megabytes(),
    }


def child(*arguments):
    return json.loads(subprocess.check_output([sys.executable, __file__, *map(str, arguments)]))


def compare():
    for name, file in GRAPHS.items():
        data(file)
        rows, memory = [], 0
        for order in range(3, 7):
            runs = [child(file, order, method) for method in METHODS]
            cells = [run["last"] if run else f"over {CAP} s" for run in runs]
            rows.append([order, runs[0]["first"] if runs[0] else f"over {CAP} s", *cells])
            memory = max([memory, *(run["megabytes"] for run in runs if run)])
        print(f"{name}: time, conductance, size. Peak memory {memory:.0f} MB.\n")
        table(["Order", "psmc, first pass", "psmc, further starts", *METHODS[1:]], rows)


def scale():
    rows = []
    for edges in (10**5, 10**6, 10**7):
        runs = [child(edges, order, "psmc") for order in (3, 4, 5)]
        seconds, count = [*(run["seconds"] for run in runs), yardstick(edges)], runs[0]["edges"]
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
