"""The decorator that makes a function a compiled kernel.

Kernels are serial, release the GIL and allocate nothing: callers pass every array. That
drops numba's reference counting, which shortens both compilation and calls between kernels.
"""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic

from motiflens.runtime._folders import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])


@cache
def kernel_folder() -> Path | None:
    """The folder for compiled kernels, or None if it cannot be written.

    It is named by a hash of the kernels' sources, because numba alone misses edits to a callee.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        text = source.read_bytes()
        if b"@kernel" in text or b"@inner" in text:
            digest.update(text)
    folder = cache_folder("kernels") / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,
}


def inner(function: _Function) -> _Function:
    """Compile a function to be inlined into kernels. It cannot be called from Python."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast("_Function", numba.njit(**options)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function with numba on its first call, and cache the machine code on disk."""
    folder = kernel_folder()
    config: Any = numba.config
    theirs = config.CACHE_DIR
    config.CACHE_DIR = str(folder or theirs)  # numba reads it only while decorating
    try:
        return cast("_Function", numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = theirs


def _count_bits(_typing_context: Any, _word: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.int64), emit


as_int = cast("Callable[[Any], int]", np.int64)
"""In a kernel: cast to int64. A literal or an int32 argument would compile the callee again."""
as_index = cast("Callable[[Any], int]", np.uint64)
"""In a kernel: cast to uint64, which spares an index its test for being negative."""
count_bits = cast("Callable[[int], int]", intrinsic(_count_bits))
lowest_bit = cast("Callable[[int], int]", trailing_zeros)


def _prefetch(_typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        hints = [cgutils.int32_t(value) for value in (0, 3, 1)]  # read, keep close, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(hint.type for hint in hints)])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, *hints])
        return context.get_dummy_value()

    return numba.types.void(array, index), emit


prefetch = cast("Callable[[Any, int], None]", intrinsic(_prefetch))
"""In a kernel: start loading an array's entry, so that waits for memory overlap."""


def _fence(_typing_context: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
        builder.fence("acq_rel")
        return context.get_dummy_value()

    return numba.types.void(), emit


memory_fence = cast("Callable[[], None]", intrinsic(_fence))
"""In a kernel: a fence, so that other threads see no read or write move across this point."""
