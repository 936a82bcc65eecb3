"""The parameters of a peel."""

from dataclasses import dataclass

from motiflens.motifs import checked_order
from motiflens.runtime import InputError, one_of, whole_number

PEEL_METHODS = {"psmc": "PSMC", "psmc+": "PSMC+", "psmc-c": "PSMC-C", "spectral": "Spectral"}
SCOPES = ("largest", "all")


@dataclass(frozen=True)
class PeelSettings:
    """Checked. Make one with `peel_settings`."""

    order: int
    method: str
    scope: str
    starts: int | None  # None: as many as the budget allows
    random_seed: int


def peel_settings(
    *,
    order: int = 3,
    method: str = "psmc",
    scope: str = "largest",
    starts: int | None = None,
    random_seed: int = 0,
) -> PeelSettings:
    one_of("method", method, tuple(PEEL_METHODS))
    if starts is not None and whole_number("number of starts", starts, 1) > 1 and method != "psmc":
        raise InputError(f"Only psmc tries several starts; {method} does not.")
    return PeelSettings(
        checked_order(order),
        method,
        one_of("scope", scope, SCOPES),
        None if starts is None else int(starts),
        whole_number("random seed", random_seed, 0),
    )
