"""Jobs that concern no graph."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from motiflens import InputError, from_edges, stream_cluster, stream_layout
from motiflens._apart import run_apart, scratch_folder
from motiflens._jit import kernel_folder
from motiflens._memory import size_text
from motiflens.io.large import _cache

_COMPLETE = "complete"


def clear_cache() -> Iterator[str]:
    before = _cache.usage().size
    _cache.clear()
    yield f"Cleared {size_text(before - _cache.usage().size)} from the cache."


def compile_ahead() -> Iterator[None]:
    """Fill the kernel cache, once. In this process, compiling would hold the GIL."""
    if (folder := kernel_folder()) is None or (folder / _COMPLETE).exists():
        return
    with suppress(InputError, OSError), scratch_folder() as scratch:
        if (yield from run_apart(Path(__file__).with_name("compile_kernels.py"), scratch)) is None:
            (folder / _COMPLETE).touch()


def rehearse() -> Iterator[None]:
    graph = from_edges(combinations(range(13), 2))
    streams = stream_cluster(graph, 0), stream_layout(graph), stream_cluster(graph, 0, order=2)
    for stream in streams:
        for _ in stream:
            yield None
