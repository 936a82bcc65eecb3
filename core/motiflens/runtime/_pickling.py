"""Pickling for results, whose arrays must be read-only again afterwards.

A kernel is compiled anew for a writable array, and a snapshot is promised not to change.
"""

from dataclasses import fields
from typing import Any

import numpy as np

from motiflens.runtime._arrays import frozen


def own_fields(result: Any) -> dict[str, Any]:
    """A dataclass's `__getstate__`: its fields, without what it has cached."""
    return {one.name: getattr(result, one.name) for one in fields(result)}


def restore_frozen(result: Any, state: dict[str, Any]) -> None:
    """A `__setstate__` that freezes the arrays, also those inside tuples and dicts."""
    vars(result).update(_refrozen(state))


def _refrozen(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return frozen(np.require(value, requirements=["C", "A"]))
    if isinstance(value, dict):
        return {key: _refrozen(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_refrozen, value))
    return value
