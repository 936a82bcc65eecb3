"""Reading: `peers` on com-DBLP, `scale` for growth with size, and `formats`."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from common import DBLP, data, table

import motiflens
from motiflens.graph._graph import view_of

RUNS = 7


def peers(folder):
    import igraph
    import networkit

    plain, bare = folder / "dblp.txt", folder / "bare.txt"
    plain.write_bytes(text := gzip.decompress(data(DBLP).read_bytes()))
    bare.write_bytes(b"".join(line for line in text.splitlines(True) if line[:1] != b"#"))
    lists = networkit.graphio.EdgeListReader
    readers = {
        "MotifLens": lambda: motiflens.read(plain),
        "NetworKit, ids as node numbers": lambda: lists("\t", 0, "#", True).read(str(plain)),
        "NetworKit, SNAP reader": lambda: networkit.graphio.SNAPGraphReader().read(str(plain)),
        "igraph, ids as node numbers": lambda: igraph.Graph.Read_Edgelist(str(bare), False),
    }
    times = {name: [] for name in readers}
    for _ in range(RUNS):
        for name, reader in readers.items():
            start = time.perf_counter()
            reader()
            times[name].append(time.perf_counter() - start)
    rows = [
        [name, f"{np.median(all_):.2f} ({min(all_):.2f} to {max(all_):.2f})"]
        for name, all_ in times.items()
    ]
    table(["Reader", "Seconds"], rows)


def megabytes(key):
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    return int(status[key].split()[0]) / 1024


def once(path):
    """In a new process. Memory is the peak, less what the process held before."""
    before, start = megabytes("VmRSS"), time.perf_counter()
    motiflens.read(path)
    print(json.dumps([time.perf_counter() - start, megabytes("VmHWM") - before]))


def measured(path):
    command = [sys.executable, __file__, "once", path]
    uncached = os.environ | {"MOTIFLENS_CACHE_LIMIT": "0"}
    runs = [json.loads(subprocess.check_output(command, env=uncached)) for _ in range(3)]
    return np.median(runs, axis=0)


def scale(folder):
    rows, path = [], folder / "edges.csv"
    for count in (10**5, 10**6, 10**7):
        ends = np.random.default_rng(0).integers(count // 4, size=(count, 2))
        numbers, row = pl.DataFrame(ends, ["source", "target"]), [f"{count:,}"]
        for edges in (numbers, numbers.select(("protein-" + pl.all().cast(pl.String)).name.keep())):
            edges.write_csv(path)
            row.append("{:.2f} s, {:,.0f} MB".format(*measured(path)))
        rows.append(row)
    table(["Rows", "Numeric ids", "Text ids"], rows)


def formats(folder):
    import igraph

    from motiflens.io.project._file import ProjectFile, write_project

    graph = motiflens.read(data(DBLP))
    ends = np.column_stack(view_of(graph).adjacency.edges_among(np.arange(graph.node_count)))
    edges, peer = pl.DataFrame(ends, ["source", "target"]), igraph.Graph(graph.node_count, ends)
    places = np.zeros((graph.node_count, 2))
    writers = {
        "a.motiflens": lambda path: write_project(ProjectFile(view_of(graph)), path),
        "a.parquet": edges.write_parquet,
        "quoted.csv": lambda path: edges.write_csv(path, quote_style="always"),
        "a.graphml": lambda path: motiflens.write_graph(graph, path, positions=places),
        "a.gexf": lambda path: motiflens.write_graph(graph, path, positions=places),
        "a.gml": lambda path: peer.write_gml(str(path)),
        "a.net": lambda path: peer.write_pajek(str(path)),
        "a.json": edges.write_json,
    }
    rows = []
    for name, writer in writers.items():
        writer(folder / name)
        kind = name.removeprefix("a").replace("d.", "d .")
        rows.append([kind, "{:.1f} s, {:,.0f} MB".format(*measured(folder / name))])
    table(["com-DBLP as", "Read in"], rows)


if __name__ == "__main__":
    if sys.argv[1:2] == ["once"]:
        once(sys.argv[2])
    else:
        for part in sys.argv[1:] or ["peers", "scale", "formats"]:
            with tempfile.TemporaryDirectory() as name:
                {"peers": peers, "scale": scale, "formats": formats}[part](Path(name))
