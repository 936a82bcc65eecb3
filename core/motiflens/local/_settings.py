"""The parameters of a seeded query, their defaults and their ranges."""

from dataclasses import dataclass
from numbers import Integral, Real

from motiflens._errors import InputError
from motiflens._wording import quoted
from motiflens.motifs._index import MOTIF_NAMES


@dataclass(frozen=True)
class Method:
    title: str
    orders: tuple[int, ...]  # the default first
    alpha: float
    epsilon: float
    smallest_epsilon: float


METHODS = {
    "tglc": Method("TGLC+", (3,), alpha=0.2, epsilon=0.05, smallest_epsilon=1e-5),
    "mappr": Method("MAPPR", (3, 2), alpha=0.1, epsilon=1e-4, smallest_epsilon=1e-12),
    "nibble": Method("PageRank-Nibble", (2,), alpha=0.1, epsilon=1e-4, smallest_epsilon=1e-12),
}
CUTS = ("auto", "first", "lowest")
DELTA = 0.01
SMALLEST_ALPHA = 0.001
_METHOD_FOR_ORDER = {2: "nibble", 3: "tglc"}


@dataclass(frozen=True)
class Settings:
    """Checked, and with every default filled in. Make one with `settings`."""

    method: str
    order: int
    cut: str
    alpha: float
    epsilon: float
    delta: float
    random_seed: int


def settings(
    *,
    method: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
) -> Settings:
    if order is not None and order not in MOTIF_NAMES:
        raise InputError(f"The order must be 2 (edges) or 3 (triangles), not {order!r}.")
    if method is None:
        method = _METHOD_FOR_ORDER[order or 3]
    spec = METHODS[_one_of("method", method, tuple(METHODS))]
    if order is not None and order not in spec.orders:
        raise InputError(
            f"The method {method} works at order {spec.orders[0]} only. "
            f"For order {order}, use {_METHOD_FOR_ORDER[order]} or mappr."
        )
    if not isinstance(random_seed, Integral) or random_seed < 0:
        raise InputError(f"The random seed must be a whole number from 0 up, not {random_seed!r}.")
    return Settings(
        method,
        int(order or spec.orders[0]),
        _one_of("cut", cut, CUTS),
        _fraction("alpha", spec.alpha if alpha is None else alpha, SMALLEST_ALPHA),
        _fraction("epsilon", spec.epsilon if epsilon is None else epsilon, spec.smallest_epsilon),
        _fraction("delta", delta, 1e-12),
        int(random_seed),
    )


def _one_of(name: str, value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(
            f"The {name} must be one of {', '.join(choices)}, not {quoted(str(value))}."
        )
    return value


def _fraction(name: str, value: object, smallest: float) -> float:
    if not isinstance(value, Real) or not smallest <= float(value) < 1:
        raise InputError(f"{name} must be at least {smallest:g} and below 1, not {value!r}.")
    return float(value)
