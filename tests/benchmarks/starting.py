"""How soon the `motiflens` command answers. Needs a display; Xvfb will do."""

import os
import statistics
import subprocess
import sys
import tempfile

from common import table, timed

RUNS = 9
# The real command. Its window ends it at the first step after being painted.
COMMAND = """
import gc, os, sys
if not sys.argv[1:]:
    gc.disable()
    from motiflens_app.shell.launch import GradualStart
    GradualStart._take_step = lambda _: os._exit(0)
from motiflens_app.cli import main
main()
"""
STARTS = {"`--version`": ["--version"], "`--help`": ["--help"], "The painted window": []}


def seconds(arguments):
    with tempfile.TemporaryDirectory() as state:
        command, environment = [sys.executable, "-c", COMMAND, *arguments], dict(os.environ)
        environment["MOTIFLENS_STATE"] = state
        return timed(lambda: subprocess.check_output(command, env=environment, timeout=60))[1]


def main():
    rows = []
    for title, arguments in STARTS.items():
        _, *runs = (seconds(arguments) for _ in range(1 + RUNS))  # the first fills Python's cache
        rows.append([title, f"{statistics.median(runs):.2f} ({min(runs):.2f} to {max(runs):.2f})"])
    table(["From the process's start to", "Seconds"], rows)


if __name__ == "__main__":
    main()
