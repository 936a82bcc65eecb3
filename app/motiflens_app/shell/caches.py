"""Filling the cache of compiled kernels, and clearing the cache of large graphs."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from motiflens import InputError, from_edges, stream_cluster, stream_layout
from motiflens.io import cache_usage, clear_cache
from motiflens.runtime import kernels_are_wanted, run_script, scratch_folder, size_text
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner


class Caches(QObject):
    """Runs the jobs that prepare kernels before they are needed, and that clear the graph cache."""

    warmed_up = Signal()

    def __init__(self, jobs: JobRunner, messages: Messages) -> None:
        super().__init__(jobs)
        self.warm_up_job: Job[object] = Job(jobs, lambda _: None, self.warmed_up.emit)
        self._compiling: Job[object] = Job(jobs, lambda _: None)
        self._clearing: Job[str] = Job(jobs, messages.reported.emit)

    def is_compiling(self) -> bool:
        """While it is, work that nobody waits for should not compile the same kernels again."""
        return self.warm_up_job.running or self._compiling.running

    def warm_up(self) -> None:
        """Compile or load the kernels that a click needs, before the first click."""
        self.warm_up_job.start(_warm_up, "Getting ready (slow only the first time)")

    def compile_ahead(self) -> None:
        """Compile the other methods' kernels, so that the first use of each need not wait."""
        self._compiling.start(_compile_ahead)

    def clear_graphs(self) -> None:
        """Empty the cache of large graphs. The files that they came from are not touched."""
        self._clearing.start(_clear_graphs)


def _clear_graphs() -> Iterator[str]:
    before = cache_usage().size
    clear_cache()
    after = cache_usage()
    cleared = f"Cleared {size_text(max(before - after.size, 0))} from the cache."
    held = f" {size_text(after.held)} is in use by an open graph, and will be removed later."
    yield cleared + held * bool(after.held)


def _compile_ahead() -> Iterator[None]:
    """Fill the kernel cache, once. Another process does it, since compiling holds the GIL."""
    if kernels_are_wanted():
        with suppress(InputError, OSError), scratch_folder() as scratch:
            yield from run_script(Path(__file__).with_name("compile_kernels.py"), scratch)


def _warm_up() -> Iterator[None]:
    """Run a query and a layout on a tiny graph."""
    graph = from_edges(combinations(range(13), 2))
    streams = stream_cluster(graph, 0), stream_layout(graph), stream_cluster(graph, 0, order=2)
    for stream in streams:
        for _ in stream:
            yield None
