"""The registry of peeling methods, and the checks on a peel's parameters."""

from motiflens.motifs import TRIANGLE, choose_motif
from motiflens.peeling._cores import PSMC_C
from motiflens.peeling._estimated import PSMC_PLUS
from motiflens.peeling._exact import PSMC
from motiflens.peeling._method import PeelSettings
from motiflens.peeling._spectral import SPECTRAL
from motiflens.runtime import InputError, one_of, whole_number

PEEL_METHODS = {method.name: method for method in (PSMC, PSMC_PLUS, PSMC_C, SPECTRAL)}
SCOPES = ("largest", "all")


def peel_settings(
    *,
    motif: str | None = None,
    order: int | None = None,
    method: str = PSMC.name,
    scope: str = "largest",
    starts: int | None = None,
    random_seed: int = 0,
) -> PeelSettings:
    """Check the arguments of `peel`."""
    chosen = PEEL_METHODS[one_of("method", method, tuple(PEEL_METHODS))]
    wanted = choose_motif(motif, order) or TRIANGLE
    if (
        starts is not None
        and whole_number("number of starts", starts, 1) > 1
        and not chosen.tries_starts
    ):
        raise InputError(f"Only {PSMC.name} tries several starts; {method} does not.")
    if not chosen.takes(wanted):
        raise InputError(
            f"The method {method} works on cliques only. For {wanted.plural}, use {PSMC.name}."
        )
    return PeelSettings(
        wanted,
        chosen,
        one_of("scope", scope, SCOPES),
        None if starts is None else int(starts),
        whole_number("random seed", random_seed, 0),
    )
