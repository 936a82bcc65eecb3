"""How the window responds on com-DBLP. Needs a display; Xvfb will do.

Each run of a scene is a new process: the very first with an empty kernel cache, the others with a
full one. Name some scenes, such as `read_map filter_edges`, to run only those.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import DBLP, data, peak_megabytes, table

RUNS = 5
SCENES = {
    "settle": "Opening, left alone",
    "click_throughout": "Clicking throughout",
    "peel": "Peeling at orders 3 to 6",
    "heat": "The heatmap",
    "compare": "Comparing groups",
    "read_map": "The map",
    "filter_edges": "Filtering",
    "keep": "Saving and opening files",
    "drag": "Dragging half the nodes",
    "node_table": "A table of 5 million nodes",
}
GAPS = {
    "usual cpu": "CPU, 99%",
    "busy cpu": "CPU, 99% of busy gaps",
    "most cpu": "CPU, most",
    "gap": "Longest gap",
    "its cpu": "CPU in that gap",
    "megabytes": "Peak MB",
}
FIGURES = [  # the title, scene, key and format
    ("From the window to the first picture, s", "settle", "picture", ".1f"),
    ("To the settled layout, s", "settle", "settled", ".1f"),
    ("The same, clicking throughout, s", "click_throughout", "settled", ".1f"),
    ("Pan and zoom, frames/s", "click_throughout", "rate", ".0f"),
    ("The same in the map, the least of four depths", "read_map", "rate", ".0f"),
    ("Dragging half the nodes, frames/s", "drag", "rate", ".0f"),
    ("First picture to the communities' colours, s", "read_map", "colours", ".2f"),
    ("A double-click to the opened community, s", "read_map", "down", ".2f"),
    ("Heatmap to its first picture, s", "heat", "picture", ".2f"),
    ("To all six measures at radius 3, s", "heat", "done", ".1f"),
    ("Compare groups to its first estimates, s", "compare", "first", ".2f"),
    ("To the exact values, s", "compare", "done", ".1f"),
    ("Saving a project, s", "keep", "save", ".1f"),
    ("Opening it, until all is drawn and indexed, s", "keep", "reopen", ".1f"),
    ("Showing the table of 5 million nodes, s", "node_table", "show", ".1f"),
    ("Filtering it by a word, s", "node_table", "filter", ".1f"),
    ("Sorting it by name, s", "node_table", "sort", ".1f"),
    ("Memory after ten changes of filter, MB", "filter_edges", "early memory", ",.0f"),
    ("After forty, MB", "filter_edges", "late memory", ",.0f"),
]
DELAYS = [  # the title, scene and key
    ("A click to its first cluster drawn", "click_throughout", "clicks"),
    ("The same, during the layout", "click_throughout", "early"),
    ("A filter handle's move to its counts", "filter_edges", "counts"),
    ("Letting go to the new cluster drawn", "filter_edges", "clusters"),
]


def in_new_process(scene, graph, cache):
    command = [sys.executable, __file__, "--scene", scene, graph, str(time.time())]
    state = tempfile.mkdtemp(dir=cache)  # so that no run inherits another's docks
    environment = {**os.environ, "MOTIFLENS_CACHE": cache, "MOTIFLENS_STATE": state}
    return json.loads(subprocess.check_output(command, env=environment, timeout=600))


def play(scene, graph, launched):
    from window_driver import Driver

    driver = Driver(Path(graph), float(launched))
    figures = getattr(driver.scenes, scene)(driver)
    print(json.dumps(figures | driver.gaps() | {"megabytes": peak_megabytes()}))
    driver.window.close_now(keep_unsaved=False)


def with_weights_and_times(folder):
    import numpy as np
    import polars as pl

    ends, random = np.loadtxt(data(DBLP), np.int64), np.random.default_rng(0)
    columns = {
        "weight": random.uniform(0.01, 1, len(ends)).round(3),
        "time": random.integers(1_000_000_000, 1_600_000_000, len(ends)),
    }
    path = Path(folder, "weighted.csv")
    pl.DataFrame({"source": ends[:, 0], "target": ends[:, 1], **columns}).write_csv(path)
    return path


def print_tables(runs):
    import numpy as np

    def spread(scene, key, form, *, with_range=True):
        low, middle, high = np.percentile([run[key] for run in runs[scene]], [0, 50, 100])
        return f"{middle:{form}}" + f" ({low:{form}} to {high:{form}})" * with_range

    def delays(scene, key):
        every = 1000 * np.concatenate([run[key] for run in runs[scene]])
        return [len(every), *(f"{it:.0f}" for it in np.percentile(every, [50, 95, 99]))]

    table(
        ["Scene", *GAPS.values()],
        [
            [SCENES[it], *(spread(it, key, ",.0f", with_range=key == "gap") for key in GAPS)]
            for it in runs
        ],
    )
    table(
        ["Delay, ms", "Times", "Median", "95%", "99%"],
        [[title, *delays(scene, key)] for title, scene, key in DELAYS if scene in runs],
    )
    table(
        ["Measure", "Measured"],
        [[title, spread(*figure)] for title, *figure in FIGURES if figure[0] in runs],
    )


def main(scenes):
    with tempfile.TemporaryDirectory() as cache:
        graphs = dict.fromkeys(SCENES, data(DBLP)) | {"filter_edges": with_weights_and_times(cache)}
        first = in_new_process("first_run", data(DBLP), cache)
        shown = "shown" if first["progress"] else "not shown"
        print(f"The very first run: {first['cluster']:.1f} s to a cluster; progress is {shown}.\n")
        compiler = [sys.executable, "-m", "motiflens_app.shell.compile_kernels"]
        subprocess.check_call(compiler, env={**os.environ, "MOTIFLENS_CACHE": cache})
        runs = {
            scene: [in_new_process(scene, graphs[scene], cache) for _ in range(RUNS)]
            for scene in scenes
        }
    print_tables(runs)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--scene"]:
        play(*sys.argv[2:])
    else:
        main(sys.argv[1:] or SCENES)
