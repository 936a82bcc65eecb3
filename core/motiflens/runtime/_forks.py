"""Noticing a forked process in which polars would hang.

A fork copies polars's thread pool but not its threads, so work that is sent there never ends.
A child is safe if its parent had not started the pool, and only trying can tell which it is.
"""

import multiprocessing
import os
import threading
from functools import cache

from motiflens.runtime._errors import InputError
from motiflens.runtime._lazy import pl

_PATIENCE = 3.0  # seconds
_FIRST_PROCESS = os.getpid()


@cache
def _probe(_process: int) -> threading.Thread:
    """Start a thread that sorts a few values in polars, and wait a while for it.

    Once per process.
    """
    thread = threading.Thread(target=pl.Series(["b", "c", "a"]).arg_sort, daemon=True)
    thread.start()
    thread.join(_PATIENCE)
    return thread


def polars_is_stuck() -> bool:
    """Whether this is a forked process in which polars would hang."""
    may_be_forked = os.getpid() != _FIRST_PROCESS or multiprocessing.parent_process() is not None
    return may_be_forked and _probe(os.getpid()).is_alive()


def require_polars(work: str) -> None:
    """Raise an `InputError` that names the work, if polars would hang in this process."""
    if polars_is_stuck():
        raise InputError(
            f"{work} is not possible in this process: it was forked after its parent had used "
            "polars, whose threads do not survive a fork. Start workers with "
            'multiprocessing.get_context("spawn"), or do this step before forking.'
        )
