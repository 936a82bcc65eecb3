"""Generated graphs of up to 10⁸ edges. It needs 10 GB of disk, and `window` needs a display."""

import json
import os
import subprocess
import sys
import threading
import time

from common import cold, peak_megabytes, run_sections, table, timed
from generated import generated, scratch

SIZES = (10**6, 10**7, 10**8)
SEEDS = 100


def apart(name, *arguments):
    """In a new process, so that its time and memory are its own."""
    command = [sys.executable, __file__, "--apart", name, *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def with_texts(path):
    """The same edges, with ids that are no numbers, and a weight."""
    if not (other := path.with_suffix(".csv")).exists():
        with path.open("rb") as source, other.open("wb") as file:
            file.write(b"source,target,weight\n")
            while block := source.read(1 << 24) + source.readline():
                rows = block[:-1].replace(b"\t", b",user").replace(b"\n", b",2\nuser")
                file.write(b"user" + rows + b",2\n")
    return other


def opening(path):
    import motiflens

    graph, seconds = timed(lambda: motiflens.read(path))
    seeds, peak = motiflens.graph.view_of(graph).nodes.ids[graph.node_count // 2], peak_megabytes()
    _, first = timed(lambda: motiflens.cluster(graph, seeds))
    return graph.node_count, seconds, first, peak


def importing():
    from motiflens.io.large._cache import cache_usage, clear_cache

    rows, largest = [], generated(SIZES[-1])
    files = {
        "10⁷": generated(SIZES[1]),
        "10⁸": largest,
        "10⁸, text ids and weights": with_texts(largest),
    }
    apart("opening", generated(SIZES[0]))  # compiles the kernels
    for title, path in files.items():
        clear_cache()
        nodes, seconds, _, peak = apart("opening", path)
        _, again, first, _ = apart("opening", path)
        sizes = f"{path.stat().st_size / 1e9:.2f} GB", f"{cache_usage().size / 1e9:.2f} GB"
        times = (
            f"{seconds:.0f} s, {peak:,.0f} MB",
            f"{again:.2f} s",
            f"{first:.2f} s",
        )
        rows.append([title, f"{nodes:,}", *sizes, *times])
    table(["Edges", "Nodes", "File", "Cache", "Import", "Reopening", "First cluster"], rows)


def queries():
    import numpy as np

    import motiflens
    from motiflens.graph._graph import view_of
    from motiflens.motifs._motif import Tally
    from motiflens.motifs._triangle import TRIANGLE

    rows = []
    for edges in SIZES:
        whole, cells = motiflens.read(generated(edges)), []
        seeds = view_of(whole).nodes.ids_of(
            np.random.default_rng(7).choice(whole.node_count, SEEDS)
        )
        for method in ("blend", "nibble", "tglc"):
            motiflens.cluster(graph := cold(whole), seeds[0], method=method)
            index, runs = TRIANGLE.index(view_of(graph)), []
            for seed in seeds[: SEEDS if method != "tglc" else SEEDS // 10]:
                index.rows.volumes[:], index.rows.costs[:], index.tally = 0, 0, Tally(0, 0)
                times = [motiflens.cluster(graph, seed, method=method).seconds for _ in range(2)]
                runs.append([*1000 * np.array(times), np.count_nonzero(index.rows.volumes)])
            first, again, counted = np.median(runs, axis=0)
            cells += [f"{first:,.1f} / {again:,.1f}", *[f"{counted:,.0f}"] * (method != "nibble")]
        rows.append([f"{whole.edge_count:,}", *cells])
    table(["Edges", "blend", "its rows", "nibble", "tglc", "its rows"], rows)


def whole_graph(name):
    import motiflens
    from motiflens.runtime._memory import _own_memory

    work = {
        "peel": motiflens.peel,
        "balls": lambda graph: motiflens.balls(graph, measures="conductance"),
        "triadic": lambda graph: motiflens.triadic(graph, "log-degree"),
    }[name]
    work(motiflens.lfr("LFR-1"))
    graph, peak = motiflens.read(generated(SIZES[-1])), [0]

    def watch():
        while True:
            peak[0] = max(peak[0], _own_memory())
            time.sleep(0.01)

    threading.Thread(target=watch, daemon=True).start()
    seconds = timed(lambda: work(graph))[1]
    return f"{seconds:.0f} s", f"{peak[0] / 1e9:.1f} GB"


def methods():
    titles = {
        "peel": "Peel by triangles",
        "balls": "Ball conductance to radius 3",
        "triadic": "Both coefficients by log-degree",
    }
    rows = [[title, *apart("whole_graph", name)] for name, title in titles.items()]
    table(["Work", "Time", "Peak memory"], rows)


def searching(launched):
    import numpy as np
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest
    from window_driver import Driver

    driver = Driver(generated(SIZES[-1]), float(launched))
    workspace, closeup = driver.workspace, driver.window.canvases.closeup
    box = driver.features["around"].panels[0].search
    field = box.field
    driver.wait(lambda: workspace.document.opened)
    opened = time.time()
    driver.wait(lambda: workspace.jobs.idle)
    driver.beats.clear()
    times = []
    for node in np.random.default_rng(7).choice(workspace.document.opened.graph.node_count, 30):
        field.clear()
        QTest.keyClicks(field, name := workspace.document.opened.nodes.ids[int(node)])
        driver.wait(lambda name=name: box._search.matches.text == name)
        start = time.time()
        QTest.keyClick(field, Qt.Key.Key_Return)
        driver.wait(
            lambda node=node: workspace.current.cluster and workspace.current.seeds == (node,)
        )
        first = time.time() - start
        driver.wait(lambda: workspace.jobs.idle and closeup.frame)
        times.append((first, time.time() - start))
    driver.window.close()
    first, focus = np.transpose(times)
    return {
        "Process start to the open graph, s": f"{opened - float(launched):.1f}",
        "Enter to the first cluster, s": f"{np.median(first):.2f} (at most {first.max():.2f})",
        "To the final one in Focus, s": f"{np.median(focus):.2f} (at most {focus.max():.2f})",
        "Longest gap, and the CPU time in it, ms": "{gap:.0f}, {its cpu:.0f}".format(
            **driver.gaps()
        ),
        "Peak memory, with the mapped files, MB": f"{peak_megabytes():,.0f}",
    }


def window():
    apart("opening", generated(SIZES[-1]))
    apart("searching", time.time())  # compiles the kernels
    table(["Measure", "Measured"], apart("searching", time.time()).items())


if __name__ == "__main__":
    os.environ["MOTIFLENS_CACHE"] = str(scratch() / "cache")  # not the user's own
    if sys.argv[1:2] == ["--apart"]:
        print(json.dumps(globals()[sys.argv[2]](*sys.argv[3:])))
    else:
        run_sections({one.__name__: one for one in (importing, queries, window, methods)})
