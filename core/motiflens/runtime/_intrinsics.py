"""Operations for kernels that Python has no words for: casts and single machine instructions."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from motiflens.runtime._jit import intrinsic

as_int = cast("Callable[[Any], int]", np.int64)
"""In a kernel: cast to int64. A literal or an int32 argument would compile the callee again."""
as_index = cast("Callable[[Any], int]", np.uint64)
"""In a kernel: cast to uint64, which spares an index its test for being negative."""


def _count_bits(_typing_context: Any, _word: Any) -> Any:
    from numba import types

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), emit


count_bits: Callable[[int], int] = intrinsic(_count_bits)
"""In a kernel: the number of bits that are set."""


def _lowest_bit(_typing_context: Any, word: Any) -> Any:
    from numba.core import cgutils

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return word(word), emit


lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
"""In a kernel: the place of the lowest bit that is set."""


def _prefetch(_typing_context: Any, array: Any, index: Any) -> Any:
    from llvmlite import ir
    from numba import types
    from numba.core import cgutils

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        hints = [cgutils.int32_t(value) for value in (0, 3, 1)]  # read, keep close, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(hint.type for hint in hints)])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, *hints])
        return context.get_dummy_value()

    return types.void(array, index), emit


prefetch: Callable[[Any, int], None] = intrinsic(_prefetch)
"""In a kernel: start loading an array's entry, so that waits for memory overlap."""


def _fence(_typing_context: Any) -> Any:
    from numba import types

    def emit(context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
        builder.fence("acq_rel")
        return context.get_dummy_value()

    return types.void(), emit


memory_fence: Callable[[], None] = intrinsic(_fence)
"""In a kernel: a fence, so that other threads see no read or write move across this point."""
