"""Passing a public call's many arguments on, without listing them a second time."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import TypeVar

_Result = TypeVar("_Result")


def pass_on(function: Callable[..., _Result], arguments: Mapping[str, object]) -> _Result:
    """Call a function, giving each of its parameters the value of that name in `arguments`.

    `arguments` is the caller's `locals()`. It must have every name, so no default is used unseen.
    """
    return function(**{name: arguments[name] for name in _parameter_names(function)})


@cache
def _parameter_names(function: Callable[..., object]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)
