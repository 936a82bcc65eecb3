"""Stands in for a long compilation."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from numba.core.compiler_lock import global_compiler_lock


@contextmanager
def busy_compiler():
    with ThreadPoolExecutor(1) as other:
        other.submit(global_compiler_lock.acquire).result()
        try:
            yield
        finally:
            other.submit(global_compiler_lock.release)
