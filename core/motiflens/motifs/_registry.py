"""Every motif by its name, and the choice of one by `motif=` or `order=`."""

from numbers import Integral
from typing import Any

from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._motif import Motif
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import InputError, one_of

MOTIFS = {motif.name: motif for motif in CLIQUES}
_BY_ORDER = {motif.size: motif for motif in CLIQUES}


class _DefaultOrder(int):
    """Marks the default `order`, which a given `motif` overrides without an error."""


DEFAULT_ORDER: int = _DefaultOrder(TRIANGLE.size)


def choose_motif(name: str | None, order: int | None) -> Motif | None:
    """The motif chosen by name, by order, or by both if they agree; None if neither is given."""
    motif = None if name is None else MOTIFS[one_of("motif", name, tuple(MOTIFS))]
    if order is None or (motif is not None and isinstance(order, _DefaultOrder)):
        return motif
    clique = clique_of_order(order)
    if motif is not None and motif.size != order:
        raise InputError(
            f"The motif {motif.name} has order {motif.size}, but order {order} was asked for too. "
            "Give only one of the two."
        )
    return motif or clique


def clique_of_order(order: object) -> Motif:
    """The clique with this many nodes. Any other order is an error."""
    if not isinstance(order, Integral) or int(order) not in _BY_ORDER:
        limits = f"from {min(_BY_ORDER)} (edges) to {max(_BY_ORDER)}"
        raise InputError(f"The order must be a whole number {limits}, not {order!r}.")
    return _BY_ORDER[int(order)]


def motif_argument(motif: Motif) -> dict[str, Any]:
    """The argument that asks for a motif, as projects and copied commands spell it."""
    return {"order": motif.size} if motif in CLIQUES else {"motif": motif.name}
