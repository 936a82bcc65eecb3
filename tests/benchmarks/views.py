"""Filters and weights: on com-DBLP, and on 10⁸ generated edges, which need 15 GB of disk."""

import json
import os
import subprocess
import sys
import time
from functools import partial

import numpy as np
import polars as pl
from common import DBLP, data, peak_megabytes, run_sections, table, timed
from generated import generated, scratch

import motiflens
from motiflens.graph._graph import view_of
from motiflens.graph.views._view import View
from motiflens.io.large._cache import clear_cache
from motiflens.motifs._triangle import TRIANGLE


def with_weights(path, name):
    """The same edges, with a weight from 0.001 to 1 for each."""
    if not (other := scratch() / f"{name}-weighted.csv").exists():
        edges = pl.scan_csv(
            path,
            separator="\t",
            has_header=False,
            comment_prefix="#",
            new_columns=["source", "target"],
        )
        weight = (pl.struct("source", "target").hash(1) % 1000 + 1) / 1000
        edges.with_columns(weight=weight).sink_csv(draft := other.with_suffix(".part"))
        draft.rename(other)
    return other


def queries():
    """Both kinds take turns at each seed, from empty indexes and then again. Medians of five."""
    dataset = view_of(motiflens.read(with_weights(data(DBLP), "dblp"))).dataset
    seeds, rows = data("queries/dblp.seeds").read_text().split(), []
    for method in ("blend", "tglc", "mappr", "nibble", "walkers"):
        runs = []
        for _ in range(5):
            plain = motiflens.Graph(View(dataset))
            both = plain, motiflens.filter_graph(plain, weight="weight")
            times = [
                [motiflens.cluster(one, seed, method=method).seconds for one in both]
                for seed in 2 * seeds
            ]
            runs.append(1000 * np.reshape(times, (2, -1, 2)).mean(axis=1))
        cells = (
            f"{ours:.2f} / {theirs:.2f} = {ours / theirs:.2f}"
            for theirs, ours in np.median(runs, axis=0)
        )
        rows.append([method, *cells])
    table(["Method", "New seeds: weighted / unweighted, ms", "Again"], rows)


def filtering(path, options):
    """Seconds to filter, its longest wait for progress, peak MB, and then the first query."""
    graph, ticks = motiflens.read(path), [time.perf_counter()]
    for step in motiflens.stream_filter_graph(graph, **json.loads(options)):
        ticks.append(time.perf_counter())
        view, peak = step.graph, peak_megabytes()
    seed = view_of(view).nodes.ids[int(view_of(view).listed_nodes()[view.node_count // 2])]
    _, first = timed(partial(motiflens.cluster, view, seed))
    counted = np.count_nonzero(TRIANGLE.index(view_of(view)).rows.volumes)
    return view.edge_count, ticks[-1] - ticks[0], np.diff(ticks).max(), peak, first, int(counted)


def large():
    def in_subprocess(path, options):
        """In a new process, so that its time and memory are its own."""
        command = [sys.executable, __file__, "--child", str(path), json.dumps(options)]
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)

    views = {
        "weighted": {"weight": "weight"},
        "weight>=0.5, weighted": {"keep_edges": "weight>=0.5", "weight": "weight"},
        "the same, and degree>=20": {
            "keep_edges": "weight>=0.5",
            "keep_nodes": "degree>=20",
            "weight": "weight",
        },
    }
    clear_cache()
    in_subprocess(with_weights(generated(10**7), "ten-million"), [*views.values()][-1])  # compiles
    in_subprocess(path := with_weights(generated(10**8), "hundred-million"), {})  # imports
    rows = []
    for title, options in views.items():
        edges, seconds, wait, peak, *_ = in_subprocess(path, options)
        _, again, _, _, first, counted = in_subprocess(path, options)
        building = f"{seconds:.0f} s, {peak:,.0f} MB", f"{wait:.1f} s"
        rows.append(
            [title, f"{edges:,}", *building, f"{again:.2f} s", f"{first:.2f} s, {counted:,} rows"]
        )
    table(["View", "Edges", "Building", "Longest pause", "Reopening", "First cluster"], rows)


if __name__ == "__main__":
    os.environ["MOTIFLENS_CACHE"] = str(scratch() / "cache")  # not the user's own
    if sys.argv[1:2] == ["--child"]:
        print(json.dumps(filtering(*sys.argv[2:]), default=float))
    else:
        run_sections({one.__name__: one for one in (queries, large)})
