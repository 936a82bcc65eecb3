"""The parameters of a comparison, their defaults and their ranges."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real

from motiflens.runtime import InputError, fraction, one_of, quoted, whole_number

COEFFICIENTS = ("clustering", "closure")
INTERVALS = {"plug-in": "Predictable plug-in", "bernstein": "Empirical Bernstein"}
EPSILON = 0.01
ETA = 0.01
FILTER_BUDGET = 150
_SMALLEST_EPSILON = 1e-9


@dataclass(frozen=True)
class TriadSettings:
    """The checked parameters of `triadic`. Make one with `triad_settings`."""

    coefficients: tuple[str, ...]
    epsilon: float | None  # None: the user did not ask for an estimate
    group_epsilon: dict[str, float]
    eta: float
    samples: int | None
    exact: bool | None
    interval: str
    filter_budget: int | None
    q: float | None
    random_seed: int


def triad_settings(
    *,
    coefficients: str | Iterable[str] = COEFFICIENTS,
    epsilon: float | None = None,
    group_epsilon: Mapping[str, float] | None = None,
    eta: float = ETA,
    samples: int | None = None,
    exact: bool | None = None,
    interval: str = "plug-in",
    filter_budget: int | None = None,
    q: float | None = None,
    random_seed: int = 0,
) -> TriadSettings:
    """Check the arguments of `triadic`."""
    names = dict.fromkeys([coefficients] if isinstance(coefficients, str) else coefficients)
    if not names:
        raise InputError("Give at least one coefficient.")
    if exact and samples is not None:
        raise InputError("Ask for the exact answer or for a number of samples, not both.")
    if q is not None and not (isinstance(q, Real) and 0 <= q <= 0.5):
        raise InputError(f"q must be from 0 to 0.5, not {q!r}.")
    return TriadSettings(
        tuple(one_of("coefficient", name, COEFFICIENTS) for name in names),
        None if epsilon is None else fraction("epsilon", epsilon, _SMALLEST_EPSILON),
        {
            str(name): fraction(f"The epsilon of {quoted(str(name))}", value, _SMALLEST_EPSILON)
            for name, value in (group_epsilon or {}).items()
        },
        fraction("eta", eta, 1e-12),
        None if samples is None else whole_number("number of samples", samples, 1),
        None if exact is None else bool(exact),
        one_of("interval", interval, tuple(INTERVALS)),
        None if filter_budget is None else whole_number("filter budget", filter_budget, 0),
        None if q is None else float(q),
        whole_number("random seed", random_seed, 0),
    )
