"""Kernels: their stand-ins, their cache when it is damaged or full, and stopping a compilation."""

import os
import pickle
import platform
import random
import shutil
import subprocess
import sys
import threading

import pytest
from numba.core.codegen import get_host_cpu_features

from compiler import busy_compiler
from motiflens.runtime import (
    Stopped,
    StreamPool,
    below,
    count_bits,
    finish,
    kernel,
    lowest_bit,
    random_state,
    stopped_when,
)

DRAW = """
from motiflens.runtime import below, mark_kernels_complete, random_state
drawn = below(random_state(1), 10**6)
print(drawn, bool(below.func.stats.cache_hits), mark_kernels_complete())
"""
DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "garbage": lambda content: random.Random(0).randbytes(len(content)),
    "machine code": lambda content: content.replace(b"\x7fELF", b"\0ELF")[:-1] + b"!",
}


def draw(cache, before="", **variables):
    """Call a kernel in a new process. Returns whether it was loaded, and whether it is kept."""
    environment = os.environ | {"MOTIFLENS_CACHE": str(cache)} | variables
    command = [sys.executable, "-B", "-c", before + DRAW]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    drawn, *answers = done.stdout.split()
    assert int(drawn) == below(random_state(1), 10**6)
    return tuple(answer == "True" for answer in answers)


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    cache = tmp_path_factory.mktemp("filled")
    assert draw(cache) == (False, True)
    return cache


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_kernel_is_compiled_again(filled, tmp_path, damage):
    cache = shutil.copytree(filled, tmp_path / "cache")
    for path in cache.rglob("*.kernel"):
        path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert draw(cache) == (False, True)
    assert draw(cache) == (True, True)


def test_one_kernels_file_is_not_taken_for_anothers(filled, tmp_path):
    cache = shutil.copytree(filled, tmp_path / "cache")
    shutil.copy(next(cache.rglob("uniform-*")), next(cache.rglob("below-*")))
    assert draw(cache) == (False, True)


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
def test_kernels_run_when_the_disk_is_full(tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    assert draw(tmp_path, full) == (False, False)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_kernels_run_when_there_can_be_no_cache(tmp_path):
    (tmp_path / "file").touch()
    assert draw(tmp_path / "file") == (False, False)


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="it names x86's features")
def test_shipped_kernels_are_used_only_on_a_processor_that_can_run_them(tmp_path):
    draw(tmp_path / "build", NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="+sse2")
    shipped = next((tmp_path / "build" / "kernels").iterdir()).rename(tmp_path / "shipped")
    ship = f"import motiflens.runtime._kernel_cache as it; it._SHIPPED = it.Path({str(shipped)!r})"
    (shipped / "features").write_text("+sse2")
    assert draw(tmp_path / "first", ship) == (True, True)
    lacking = next(it[1:] for it in get_host_cpu_features().split(",") if it.startswith("-"))
    (shipped / "features").write_text(f"+sse2\n+{lacking}")
    assert draw(tmp_path / "second", ship) == (False, True)


def test_a_kernel_is_pickled_by_its_name():
    assert pickle.loads(pickle.dumps(below)) is below


def bits(word):
    return count_bits(word), lowest_bit(word)


def test_a_wait_for_the_compiler_can_be_stopped_and_the_kernel_still_works():
    fresh, answers = kernel(bits), iter([False, False, True])
    with busy_compiler(), stopped_when(lambda: next(answers)), pytest.raises(Stopped):
        fresh(40)
    assert fresh(40) == (2, 3)


def test_so_can_a_wait_on_a_pools_thread():
    fresh, caller = kernel(bits), threading.current_thread()

    def stream():
        if threading.current_thread() is not caller:
            fresh(40)
        yield

    with busy_compiler(), stopped_when(lambda: True), StreamPool() as pool, pytest.raises(Stopped):
        finish(pool.advance_together([stream(), stream()]))


def test_ctrl_c_does_not_wait_for_a_pools_thread_that_waits_for_the_compiler():
    fresh, began = kernel(bits), threading.Event()

    def interrupted():
        began.wait()
        raise KeyboardInterrupt
        yield

    def waiting():
        began.set()
        yield fresh(40)

    with busy_compiler(), pytest.raises(KeyboardInterrupt), StreamPool() as pool:
        finish(pool.advance_together([interrupted(), waiting()]))
