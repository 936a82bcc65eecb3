"""What the benchmarks share: finding the data, and printing tables."""

import os
import resource
import sys
import time
from pathlib import Path

DBLP = "graphs/com-dblp.ungraph.txt.gz"


def data(name):
    folder = os.environ.get("MOTIFLENS_DATA")
    if not folder:
        print("Skipped: set MOTIFLENS_DATA to the folder that holds graphs/ and communities/.")
        sys.exit(0)
    return Path(folder, name)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def timed(work):
    """What it returns, and its seconds."""
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def cold(graph):
    """The same graph with an empty index."""
    from motiflens import Graph
    from motiflens.graph._graph import view_of
    from motiflens.graph.views._view import View

    return Graph(View(view_of(graph).dataset))


def run_sections(sections):
    """Those named on the command line, or all."""
    for name in sys.argv[1:] or sections:
        print(f"{name}\n")
        sections[name]()
