"""Checks on parameters. Each returns the value, or raises an error that names it."""

from numbers import Integral, Real

from motiflens.runtime._errors import InputError
from motiflens.runtime._wording import quoted


def one_of(name: str, value: str, choices: tuple[str, ...]) -> str:
    """Check that a value is one of the choices."""
    if value not in choices:
        raise InputError(
            f"The {name} must be one of {', '.join(choices)}, not {quoted(str(value))}."
        )
    return value


def fraction(name: str, value: object, smallest: float) -> float:
    """Check that a value is a real number in [smallest, 1)."""
    if not isinstance(value, Real) or not smallest <= float(value) < 1:
        raise InputError(f"{name} must be at least {smallest:g} and below 1, not {value!r}.")
    return float(value)


def whole_number(name: str, value: object, smallest: int) -> int:
    """Check that a value is an integer of at least `smallest`."""
    if not isinstance(value, Integral) or int(value) < smallest:
        raise InputError(f"The {name} must be a whole number from {smallest} up, not {value!r}.")
    return int(value)
