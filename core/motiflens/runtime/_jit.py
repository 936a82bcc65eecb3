"""The decorator that makes a function a compiled kernel.

Kernels are serial, release the GIL and allocate nothing: callers pass every array. That
drops numba's reference counting, which shortens both compilation and calls between kernels.

numba is slow to import, so the decorators give stand-ins, which import it on their first use.
"""

import threading
from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Any, Self, TypeVar, cast

from motiflens.runtime._compiling import compile_apart
from motiflens.runtime._kernel_cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
_CHOOSING = threading.Lock()


class _StandIn(partial[Any]):
    """Stands for what numba makes of a function, both in Python and in other kernels.

    It is a `partial` because that passes a call on without running any Python.
    """

    __wrapped__: Callable[..., Any]
    __qualname__: str
    _make: Callable[[Any], Any]
    _made: Any = None

    @classmethod
    def of(cls, function: Callable[..., Any], make: Callable[[Any], Any]) -> Self:
        stand_in: Self = cls(lambda *values, **named: stand_in._real()(*values, **named))
        stand_in._make = make
        update_wrapper(stand_in, function)
        return stand_in

    def _real(self) -> Any:
        if self._made is None:
            made = self._make(self.__wrapped__)
            with _CHOOSING:
                if self._made is None:
                    self.__setstate__((made, (), {}, vars(self)))  # type: ignore[attr-defined]
                    self._made = made
        return self._made

    @property
    def _numba_type_(self) -> Any:
        """What numba asks of a global that a kernel uses."""
        from numba.core.registry import cpu_target

        real = self._real()
        cpu_target.typing_context.refresh()  # so that it knows an intrinsic that was just made
        return cpu_target.typing_context.resolve_value_type(real)

    def __reduce__(self) -> str:
        return self.__qualname__


def kernel(function: _Function) -> _Function:
    """Compile a function with numba on its first call, and cache the machine code on disk."""
    return cast("_Function", _StandIn.of(function, _as_kernel))


def inner(function: _Function) -> _Function:
    """Compile a function to be inlined into kernels. It cannot be called from Python."""
    return cast("_Function", _StandIn.of(function, _as_inner))


def intrinsic(definition: Callable[..., Any]) -> Any:
    """numba's `intrinsic`: an operation for kernels, spelt out in LLVM's instructions."""
    return _StandIn.of(definition, _as_intrinsic)


def _as_kernel(function: Callable[..., Any]) -> Any:
    import numba

    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    if dispatcher is not function:  # as it is with NUMBA_DISABLE_JIT
        dispatcher._cache = KernelCache(function)
        dispatcher.compile = partial(compile_apart, dispatcher.compile)
    return dispatcher


def _as_inner(function: Callable[..., Any]) -> Any:
    import numba

    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def _as_intrinsic(definition: Callable[..., Any]) -> Any:
    from numba import extending

    return extending.intrinsic(definition)
