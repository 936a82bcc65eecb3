"""The registry of seeded methods, and the checks on a query's parameters."""

from itertools import chain

from motiflens.local.methods._blend import BLEND
from motiflens.local.methods._diffusion import Method, QuerySettings
from motiflens.local.methods._push import MAPPR, NIBBLE
from motiflens.local.methods._tglc import TGLC
from motiflens.local.methods._walkers import WALKER_CHAIN
from motiflens.motifs import TRIANGLE, Motif, choose_motif
from motiflens.runtime import InputError, fraction, one_of, whole_number

METHODS = {method.name: method for method in (BLEND, TGLC, MAPPR, NIBBLE, WALKER_CHAIN)}
CUTS = ("auto", "first", "lowest")
DELTA = 0.01
SMALLEST_ALPHA = 0.001


def default_method(motif: Motif) -> Method:
    """The first method that is made for this motif, or else the first that takes any."""
    methods = METHODS.values()
    general = (method for method in methods if method.takes_any_motif)
    return next(chain((method for method in methods if method.motif == motif), general))


def query_settings(
    *,
    method: str | None = None,
    motif: str | None = None,
    order: int | None = None,
    cut: str = "auto",
    alpha: float | None = None,
    epsilon: float | None = None,
    delta: float = DELTA,
    random_seed: int = 0,
    tighten: bool = False,
) -> QuerySettings:
    """Check the arguments of `cluster`, and fill in the method's defaults."""
    wanted = choose_motif(motif, order)
    if method is None:
        chosen = default_method(wanted or TRIANGLE)
    else:
        chosen = METHODS[one_of("method", method, tuple(METHODS))]
    if wanted is not None and not chosen.takes(wanted):
        raise InputError(
            f"The method {chosen.name} works on {chosen.motif.plural} only"
            f"{', directed or not' * chosen.takes_directed}. "
            f"For {wanted.plural}, use {default_method(wanted).name}."
        )
    return QuerySettings(
        chosen,
        wanted or chosen.motif,
        one_of("cut", cut, CUTS),
        fraction("alpha", chosen.alpha if alpha is None else alpha, SMALLEST_ALPHA),
        fraction(
            "epsilon", chosen.epsilon if epsilon is None else epsilon, chosen.smallest_epsilon
        ),
        fraction("delta", delta, 1e-12),
        whole_number("random seed", random_seed, 0),
        bool(tighten),
    )
