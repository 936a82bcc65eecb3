"""What the benchmarks share: finding the data, and printing tables."""

import os
import resource
import sys
from pathlib import Path

DBLP = "graphs/com-dblp.ungraph.txt.gz"


def data(name):
    folder = os.environ.get("MOTIFLENS_DATA")
    if not folder:
        print("Skipped: set MOTIFLENS_DATA to the folder that holds graphs/ and queries/.")
        sys.exit(0)
    return Path(folder, name)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
