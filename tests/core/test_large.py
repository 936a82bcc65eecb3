"""Graphs that are built on disk and mapped, and work that would not fit in memory."""

import errno
import gzip
import os
import subprocess
import sys
import zipfile
from itertools import islice

import networkx as nx
import numpy as np
import polars as pl
import pytest

import motiflens
from motiflens import InputError, read
from motiflens.graph._dataset import Dataset
from motiflens.graph._graph import view_of
from motiflens.graph.builders._tiny import tiny_clique
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.structure._adjacency import Adjacency
from motiflens.graph.views._view import View
from motiflens.io.large import _cache
from motiflens.io.project._file import ProjectFile, write_project
from motiflens.runtime._arrays import frozen
from motiflens.runtime._memory import sparse_zeros

SOURCE = nx.powerlaw_cluster_graph(120, 4, 0.6, seed=1)
PAIRS = [*SOURCE.edges, (3, 3), (5, 0), (0, 5)] + [(7, 8)] * 90
ROWS = [PAIRS[at] for at in np.random.default_rng(0).permutation(len(PAIRS))]


def lines(form, head=""):
    return head + "".join(form.format(u=u, v=v, at=at) + "\n" for at, (u, v) in enumerate(ROWS))


def graphml():
    source = nx.relabel_nodes(SOURCE, "n{}".format)
    source.add_node("alone")
    nx.set_node_attributes(source, {u: {"kind": u[-1], "x": len(u), "y": 1.5} for u in source})
    nx.set_edge_attributes(source, {edge: at for at, edge in enumerate(source.edges)}, "weight")
    return "\n".join(nx.generate_graphml(source))


PLAIN = lines("{u} {v}")
FILES = {
    "numbers.txt": PLAIN,
    "sparse.txt": lines("1{u}000000000000 1{v}000000000000"),
    "texts.csv": lines("ü{u},ü{v}", "source,target\n") + "alone,\n",
    "late-text.txt": PLAIN + "007 x\n#7 8\n",
    "columns.csv": lines("{u},{v},{at},,t{u}", "source,target,weight,empty,kind\n"),
    "gephi.csv": lines("{u},{v},Directed", "Source,Target,Type\n") + "1,2,Undirected\n",
    "out.two-sided": lines("{u} {v}", "% bip unweighted\n"),
    "packed.txt.gz": gzip.compress(PLAIN.encode()),
    "only-loops.txt": lines("{u} {u}"),
    "graph.graphml": graphml(),
}


def content(graph):
    links, data = view_of(graph).dataset.edge_list, view_of(graph).dataset.edge_list.data
    arrays = (
        *view_of(graph).adjacency,
        links.tails,
        links.heads,
        data.lines,
        data.both_ways,
        graph.positions,
    )
    return (
        graph.ids(),
        [view_of(graph).nodes.find(node_id) for node_id in graph.ids()],
        {name: graph.attribute(name) for name in graph.attribute_names},
        {name: data.column(name).text.to_list() for name in graph.edge_columns},
        [None if array is None else np.asarray(array).tolist() for array in arrays],
        (graph.notes, links.losses, data.is_directed, data.has_direction, dict(data.numbered)),
    )


def in_memory(path, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("motiflens.io._limits.LARGE", 10**9)
        patch.setenv("MOTIFLENS_CACHE", str(path.parent / "elsewhere"))
        return read(path, **options)


def is_mapped(graph):
    return isinstance(view_of(graph).adjacency.offsets.base, np.memmap)


def forbid_parsing(monkeypatch):
    monkeypatch.setattr(
        "motiflens.io.reading._read._parse", lambda *_: pytest.fail("it was read again")
    )


@pytest.mark.parametrize("name", FILES)
def test_a_large_graph_is_the_same_as_if_it_were_small(name, cache, write, monkeypatch):
    path = write(FILES[name], name)
    expected, first = content(in_memory(path)), read(path)
    forbid_parsing(monkeypatch)
    for graph in (first, read(path)):
        assert is_mapped(graph)
        assert content(graph) == expected
    assert not list(cache.glob("*/*.scratch"))


def test_it_has_the_edges_and_clusters_of_its_source(cache, write):
    graph = read(write(PLAIN))
    source = nx.Graph([*SOURCE.edges, (0, 5), (7, 8)])
    assert [list(map(int, graph.neighbours(u))) for u in range(120)] == [
        sorted(source[u]) for u in range(120)
    ]
    assert motiflens.count_triangles(graph) == sum(nx.triangles(source).values()) // 3
    small = in_memory(write(PLAIN, "small.txt"))
    assert motiflens.cluster(graph, 9).members == motiflens.cluster(small, 9).members
    assert motiflens.peel(graph).members == motiflens.peel(small).members


def test_progress_rises_to_the_end(cache, write):
    shares = [step.progress for step in motiflens.stream_read(write(PLAIN))]
    assert shares == sorted(shares)
    assert len({round(share, 1) for share in shares}) >= 5
    assert shares[-1] == 1


def test_an_edit_is_noticed_even_if_size_and_date_stay(cache, write):
    path = write(PLAIN + "500 501\n")
    before, _ = path.stat(), read(path)
    path.write_text(PLAIN + "500 502\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert read(path).neighbours("500") == ["502"]
    assert _cache.cache_usage().graphs == 1


def test_other_options_are_another_graph(cache, write):
    path = write(lines("{u},{v},x{at}"))
    assert read(path, source=1, target=2).node_count == 120
    assert read(path, source=1, target=3).edge_count == len(ROWS)


def test_an_import_can_be_cancelled_anywhere(cache, write):
    path = write(PLAIN)
    steps = sum(1 for _ in motiflens.stream_read(write(PLAIN, "twin.txt")))
    _cache.clear_cache()
    for taken in range(1, steps, 5):
        stream = motiflens.stream_read(path)
        list(islice(stream, taken))
        stream.close()
        assert not list(cache.glob("*"))
    assert content(read(path)) == content(in_memory(path))


def test_what_a_killed_import_left_is_removed(cache, write):
    script = (
        "import os, sys, motiflens; from motiflens.io import _limits as limits\n"
        "limits.LARGE, limits.BLOCK = 40, 32\n"
        "for step in motiflens.stream_read(sys.argv[1]):\n"
        "    if step.progress > 0.9: os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, path := write(PLAIN)]).returncode == 9
    assert [one.name[:5] for one in cache.iterdir()] == ["draft"]
    assert content(read(path)) == content(in_memory(path))
    assert not list(cache.glob("draft*"))


def test_the_least_recently_used_graph_gives_way(cache, write, monkeypatch):
    paths = [write(PLAIN, f"{name}.txt") for name in "abc"]
    for path in paths[:2]:
        read(path)
    monkeypatch.setenv("MOTIFLENS_CACHE_LIMIT", str(_cache.cache_usage().size * 1.2e-9))
    for folder in cache.iterdir():
        os.utime(folder, (1, 1))
    read(paths[0])
    read(paths[2])
    assert _cache.cache_usage().graphs == 2
    forbid_parsing(monkeypatch)
    assert read(paths[0]).node_count == read(paths[2]).node_count == 120


def test_a_graph_over_the_limit_opens_and_is_not_kept(cache, write, monkeypatch):
    monkeypatch.setenv("MOTIFLENS_CACHE_LIMIT", "0")
    graph = read(write(PLAIN))
    assert "imported again next time" in graph.notes[-1]
    assert motiflens.cluster(graph, 9).final
    usage = _cache.cache_usage()
    assert (usage.graphs, usage.size) == (0, usage.held)


def test_it_opens_without_a_cache_folder(cache, write, monkeypatch):
    monkeypatch.setenv("MOTIFLENS_CACHE", str(write("", "a-file")))
    assert content(read(path := write(PLAIN))) == content(in_memory(path))


def test_a_full_disk_is_named(cache, write, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"Cannot import graph\.csv into .*No space left"):
        read(write(PLAIN))
    assert not list(cache.iterdir())


def test_node_tables_are_joined_to_a_cached_graph(cache, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "both.zip", "w") as archive:
        archive.writestr("edges.txt", PLAIN)
        archive.writestr("nodes.csv", "id,kind\n5,a\nnew,b\n")
    assert content(read(path)) == content(read(path)) == content(in_memory(path))
    assert read(path).attribute("kind")[5] == "a"


def test_a_large_project_is_cached_too(cache, write, tmp_path):
    graph, path = read(write(FILES["columns.csv"])), tmp_path / "work.motiflens"
    found = motiflens.cluster(graph, 9)
    write_project(ProjectFile(view_of(graph), None, (found,), (), None, {}), path)
    for _ in range(2):
        *_, step = motiflens.stream_read(path)
        assert is_mapped(step.graph)
        assert content(step.graph) == content(graph)
        assert step._project.clusters[0].members == found.members


@pytest.mark.skipif(sys.platform != "linux", reason="it maps more than the machine's memory")
@pytest.mark.parametrize("method", ["blend", "tglc", "mappr", "nibble", "walkers"])
def test_queries_work_beyond_two_to_the_32_arcs(method):
    small = motiflens.from_networkx(nx.ring_of_cliques(60, 6))
    (offsets, neighbours), before = view_of(small).adjacency, 2**32 + 12
    shifted = sparse_zeros(before + len(neighbours), np.int32)
    shifted[before:] = neighbours
    graph = motiflens.Graph(
        View(Dataset(Adjacency(frozen(offsets + before), frozen(shifted)), view_of(small).nodes))
    )
    found = motiflens.cluster(graph, 2, method=method, tighten=method == "nibble")
    assert graph.edge_count > 2**31
    members = set(map(int, found.members))
    assert members >= set(range(6))
    assert found.volume == len(members) // 6 * (32 if found.order == 2 else 60)


@pytest.mark.parametrize(
    "work",
    [
        motiflens.peel,
        motiflens.balls,
        motiflens.triadic,
        motiflens.lay_out,
        motiflens.count_triangles,
        motiflens.node_coefficients,
    ],
)
def test_work_that_would_not_fit_is_declined_and_queries_still_run(work, monkeypatch):
    clique, count = tiny_clique(5).adjacency, 10**6
    offsets = np.pad(clique.offsets, (0, count - 5), "edge")
    ids = NodeTable(pl.int_range(count, eager=True).cast(pl.String))
    graph = motiflens.Graph(View(Dataset(Adjacency(frozen(offsets), clique.neighbours), ids)))
    monkeypatch.setenv("MOTIFLENS_MEMORY", "0.01")
    with pytest.raises(InputError, match=r"would need about \d+ MB of memory, and 0 MB is free"):
        work(graph)
    assert motiflens.cluster(graph, 0, order=2).size == 5


def test_reading_stops_before_memory_runs_out(write, monkeypatch):
    used = iter(range(0, 10**12, 10**9))
    monkeypatch.setattr("motiflens.runtime._memory._own_memory", lambda: next(used))
    monkeypatch.setattr("motiflens.runtime._memory._CHECK_EVERY", -1)
    monkeypatch.setenv("MOTIFLENS_MEMORY", "1.5")
    with pytest.raises(InputError, match=r"has taken 1\.0 GB of memory and would need as much"):
        read(write(FILES["graph.graphml"], "graph.graphml"))
