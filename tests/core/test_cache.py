"""The cache of large graphs, when it is damaged and when its files cannot be deleted."""

import gc
import os
import pickle
import sys
import tempfile
from pathlib import Path

import networkx as nx
import psutil
import pytest

import motiflens as ml
from motiflens.io import cache_usage, clear_cache
from motiflens.io.large import _cache
from motiflens.mapping import cached_map

EDGES = nx.powerlaw_cluster_graph(120, 4, 0.6, seed=1).edges
TABLE = "source,target,w\n" + "".join(f"n{u},n{v},{1 + (u + v) % 5}\n" for u, v in EDGES)


def answers(path):
    graph = ml.read(path)
    view = ml.filter_graph(graph, keep_edges="w>1", weight="w")
    found = [ml.cluster(one, "n9") for one in (graph, view)]
    edges = [list(one.to_networkx(simple=True).edges(data=True)) for one in (graph, view)]
    return graph.ids(), edges, [(one.members, one.cut, one.volume) for one in found]


def overwrite(path, content):
    """Change a file, but not its date."""
    before = path.stat()
    path.write_bytes(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 8]) + content[at + 1 :]


DAMAGE = {
    "zeroed": lambda it: it[: len(it) // 2].ljust(len(it), b"\0"),
    "one bit": lambda it: flipped(it, len(it) - 3),
    "reordered": lambda it: it[64:] + it[:64],
    "short": lambda it: it[:16],
    "missing": None,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_any_file_is_mended(damage, cache, write, monkeypatch):
    monkeypatch.setattr("motiflens.graph.cache._checksums._PIECE", 512)
    monkeypatch.setattr("motiflens.graph.cache._checksums._BUFFER", 128)
    monkeypatch.setattr("motiflens.runtime._threads._WORTH_A_THREAD", 100)
    expected = answers(path := write(TABLE))
    files = [one for one in cache.rglob("*") if one.is_file()]
    assert {"neighbours.i32", "nodes.arrow", "column-0.blocks", "roots"} < {it.name for it in files}
    for file in files:
        gc.collect()
        whole = file.read_bytes()
        damaged = DAMAGE[damage] and DAMAGE[damage](whole)
        overwrite(file, damaged) if damaged else file.unlink()
        assert answers(path) == expected, file
        assert file.read_bytes() != damaged or damaged == whole, file
    assert len(list(cache.iterdir())) == 1


def test_a_damaged_map_is_never_used(cache, write):
    found = ml.map_graph(ml.read(write(TABLE)))
    (file,) = cache.glob("*/map-*")
    whole, expected = file.read_bytes(), found.to_frame("communities")
    narrower = whole.replace(b"<f8", b"<f4")
    for damaged in [narrower, *(flipped(whole, at) for at in range(0, len(whole), 23))]:
        overwrite(file, damaged)
        if (again := cached_map(found._view, found._motif, found._random_seed)) is not None:
            assert again.to_frame("communities").equals(expected)  # a byte that nothing reads
            assert (again._links == found._links).all()


def test_a_pickle_of_a_damaged_graph_is_refused(cache, write):
    packed = pickle.dumps(ml.read(write(TABLE)))
    gc.collect()
    (file,) = cache.glob("*/neighbours.i32")
    overwrite(file, DAMAGE["zeroed"](file.read_bytes()))
    with pytest.raises(ml.InputError, match="gone or damaged"):
        pickle.loads(packed)


def test_an_entry_of_another_version_is_replaced(cache, write, monkeypatch):
    expected, (old,) = answers(path := write(TABLE)), cache.iterdir()
    gc.collect()
    monkeypatch.setattr(_cache, "VERSION", _cache.VERSION + 1)
    assert answers(path) == expected
    assert (old.exists(), len(list(cache.iterdir()))) == (False, 1)


def test_stopping_the_check_keeps_the_entry(cache, write):
    ml.read(path := write(TABLE))
    stream = ml.stream_read(path)
    assert next(stream).graph is None
    stream.close()
    assert cache_usage().graphs == 1


@pytest.fixture
def like_windows(monkeypatch):
    """Refuse to delete or rename a file that is mapped, or a folder that holds one."""
    if sys.platform == "win32":
        return
    if sys.platform != "linux":
        pytest.skip("the mapped files cannot be listed here")

    def refusing(call):
        def refuse(path, *more, **options):
            folder = options.get("dir_fd")
            whole = Path("" if folder is None else f"/proc/self/fd/{folder}", path).resolve()
            if any(Path(it.path).is_relative_to(whole) for it in mapped()):
                raise PermissionError(13, "It is being used by another process", path)
            return call(path, *more, **options)

        return refuse

    def mapped():
        return [
            it
            for it in psutil.Process().memory_maps()
            if "draft-" in it.path or "/graphs/" in it.path
        ]

    for name in ("unlink", "rename", "replace"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))


def close_all_and_open_another(write):
    gc.collect()
    ml.read(write("1 2\n", "small.txt"))


def test_an_open_graph_outlives_clearing(cache, write):
    expected, graph = answers(path := write(TABLE)), ml.read(path)
    clear_cache()
    assert cache_usage().size == cache_usage().held
    assert (
        ml.cluster(ml.filter_graph(graph, keep_edges="w>1", weight="w"), "n9").members
        == expected[2][1][0]
    )
    del graph
    close_all_and_open_another(write)
    assert not list(cache.iterdir())


@pytest.mark.usefixtures("like_windows")
def test_what_cannot_be_cleared_is_counted_reused_and_swept(cache, write):
    expected, graph = answers(path := write(TABLE)), ml.read(path)
    size = cache_usage().size
    clear_cache()
    assert answers(path) == answers(path) == expected
    usage = cache_usage()
    assert (usage.graphs, usage.size, usage.held) == (0, size, size)
    del graph
    close_all_and_open_another(write)
    assert not list(cache.iterdir())


@pytest.mark.usefixtures("like_windows")
def test_a_graph_over_the_limit_has_one_copy_while_it_is_open(cache, write, monkeypatch):
    monkeypatch.setenv("MOTIFLENS_CACHE_LIMIT", "0")
    graphs = [ml.read(path := write(TABLE)), ml.read(path), ml.read(path)]
    assert "imported again next time" in graphs[0].notes[-1]
    assert ml.cluster(graphs[0], "n9").members == ml.cluster(graphs[2], "n9").members
    assert len(list(cache.iterdir())) == 1
    graphs.clear()
    close_all_and_open_another(write)
    assert not list(cache.iterdir())


@pytest.mark.usefixtures("like_windows")
def test_a_damaged_entry_that_is_in_use_is_replaced_once(cache, write):
    expected, graph = answers(path := write(TABLE)), ml.read(path)
    next(cache.glob("*/nodes.arrow")).write_bytes(b"")
    assert answers(path) == answers(path) == expected
    assert (cache_usage().graphs, len(list(cache.iterdir()))) == (1, 2)
    del graph
    close_all_and_open_another(write)
    assert (cache_usage().graphs, len(list(cache.iterdir()))) == (1, 1)


@pytest.mark.usefixtures("like_windows")
def test_views_are_kept_and_those_in_use_go_later(cache, write):
    graph = ml.read(write(TABLE))
    views = [ml.filter_graph(graph, keep_edges=f"w>{least}") for least in range(5)]
    assert (len(list(cache.glob("*/view-*"))), list(cache.glob("draft-*"))) == (5, [])
    views.clear()
    del graph
    close_all_and_open_another(write)
    assert len(list(cache.glob("*/view-*"))) == 3


@pytest.mark.usefixtures("cache", "like_windows")
def test_temporary_copies_do_not_pile_up(write, monkeypatch, tmp_path):
    monkeypatch.setenv("MOTIFLENS_CACHE", str(write("", "a-file")))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for _ in range(3):
        gc.collect()
        assert ml.read(write(TABLE)).node_count == 120
    assert len(list(tmp_path.glob("motiflens-draft-*"))) == 1
