"""The parameters of `balls`, their defaults and their ranges."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

from motiflens.runtime import InputError, one_of, whole_number

MEASURES = ("size", "edges", "conductance", "triangles", "wedges", "transitivity")
REGISTER_COUNTS = tuple(2**power for power in range(4, 17))
RADIUS = 3
REGISTERS = 256
LARGEST_RADIUS = 10_000
_MOST_CELLS = 2**27


@dataclass(frozen=True)
class BallSettings:
    """The checked parameters of `balls`. Make one with `ball_settings`."""

    radius: int | None  # None: until nothing changes
    measures: tuple[str, ...]
    registers: int
    exact: bool | None  # None: exact wherever that is cheaper
    directed: bool
    weight: str | None
    time: str | None
    scale_weights: bool
    random_seed: int


def ball_settings(
    *,
    radius: int | None = RADIUS,
    measures: str | Iterable[str] = MEASURES,
    registers: int = REGISTERS,
    exact: bool | None = None,
    directed: bool = False,
    weight: str | None = None,
    time: str | None = None,
    scale_weights: bool = False,
    random_seed: int = 0,
) -> BallSettings:
    """Check the arguments of `balls`."""
    names = dict.fromkeys([measures] if isinstance(measures, str) else measures)
    if not names:
        raise InputError("Give at least one measure.")
    if not isinstance(registers, Integral) or registers not in REGISTER_COUNTS:
        raise InputError(
            "The number of registers must be a power of two from 16 to 65536, such as 256 or "
            f"4096, not {registers!r}."
        )
    if radius is not None and whole_number("radius", radius, 0) > LARGEST_RADIUS:
        raise InputError(f"The radius must be at most {LARGEST_RADIUS:,}, not {radius:,}.")
    if scale_weights and weight is None:
        raise InputError("To scale the weights, name the column that holds them.")
    return BallSettings(
        None if radius is None else int(radius),
        tuple(one_of("measure", name, MEASURES) for name in names),
        int(registers),
        None if exact is None else bool(exact),
        bool(directed),
        None if weight is None else str(weight),
        None if time is None else str(time),
        bool(scale_weights),
        whole_number("random seed", random_seed, 0),
    )


def check_room(node_count: int, counters: int, radius: int) -> None:
    """Refuse a radius at which the table of counts would be too large.

    On a long path, balls can keep growing for as many steps as there are nodes.
    """
    largest = min(max(_MOST_CELLS // max(node_count * counters, 1), RADIUS), LARGEST_RADIUS)
    if radius > largest:
        raise InputError(
            "The balls keep growing, and their table would take too much memory. Choose a "
            f"radius up to {largest:,}, or fewer measures."
        )
