"""The parameters of a seeded query, their defaults and their ranges."""

from dataclasses import dataclass

from motiflens.motifs import checked_order
from motiflens.runtime import InputError, fraction, one_of, whole_number


@dataclass(frozen=True)
class Method:
    title: str
    orders: tuple[int, ...]  # the default first
    alpha: float
    epsilon: float
    smallest_epsilon: float


METHODS = {
    "blend": Method("Blended PageRank", (3,), alpha=0.01, epsilon=1.5e-4, smallest_epsilon=1e-12),
    "tglc": Method("TGLC+", (3,), alpha=0.2, epsilon=0.05, smallest_epsilon=1e-5),
    "mappr": Method(
        "MAPPR", (3, 2, 4, 5, 6, 7, 8), alpha=0.1, epsilon=1e-4, smallest_epsilon=1e-12
    ),
    "nibble": Method("PageRank-Nibble", (2,), alpha=0.1, epsilon=1e-4, smallest_epsilon=1e-12),
    "walkers": Method(
        "Multi-Walker Chain", (2, 3, 4, 5, 6, 7, 8), alpha=0.2, epsilon=1e-4, smallest_epsilon=1e-12
    ),
}
CUTS = ("auto", "first", "lowest")
DELTA = 0.01
SMALLEST_ALPHA = 0.001
_METHOD_FOR_ORDER = {2: "nibble", 3: "blend"}


@dataclass(frozen=True)
class QuerySettings:
    """Checked, and with every default filled in. Make one with `query_settings`."""

    method: str
    order: int
    cut: str
    alpha: float
    epsilon: float
    delta: float
    random_seed: int
    tighten: bool = False


def query_settings(
    *,
    method: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
) -> QuerySettings:
    order = None if order is None else checked_order(order)
    if method is None:
        method = _METHOD_FOR_ORDER.get(order or 3, "mappr")
    spec = METHODS[one_of("method", method, tuple(METHODS))]
    if order is not None and order not in spec.orders:
        raise InputError(
            f"The method {method} works at order {spec.orders[0]} only. "
            f"For order {order}, use {_METHOD_FOR_ORDER.get(order, 'mappr')}."
        )
    return QuerySettings(
        method,
        int(order or spec.orders[0]),
        one_of("cut", cut, CUTS),
        fraction("alpha", spec.alpha if alpha is None else alpha, SMALLEST_ALPHA),
        fraction("epsilon", spec.epsilon if epsilon is None else epsilon, spec.smallest_epsilon),
        fraction("delta", delta, 1e-12),
        whole_number("random seed", random_seed, 0),
        bool(tighten),
    )
