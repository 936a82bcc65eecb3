"""Every motif by its name, and the choice of one by `motif=` or `order=`."""

from numbers import Integral
from typing import Any

from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._cycles import BIFAN, BUTTERFLY
from motiflens.motifs._directed import DIRECTED_TRIANGLES, sum_of
from motiflens.motifs._motif import Motif
from motiflens.motifs._triangle import TRIANGLE
from motiflens.runtime import InputError, quoted

MOTIFS = {motif.name: motif for motif in (*CLIQUES, *DIRECTED_TRIANGLES, BIFAN, BUTTERFLY)}
MOTIF_NAMES = "edge, triangle, clique4 … clique8, M1 … M7, a sum such as M5+M6, bifan, butterfly"
_BY_ORDER = {motif.size: motif for motif in CLIQUES}


class _DefaultOrder(int):
    """Marks the default `order`, which a given `motif` overrides without an error."""


DEFAULT_ORDER: int = _DefaultOrder(TRIANGLE.size)


def motif_named(name: object) -> Motif:
    """The motif of this name in any case, or the sum of directed triangles that it spells."""
    known = {own.lower(): motif for own, motif in MOTIFS.items()}
    names = [part.strip().lower() for part in str(name).split("+")]
    if not isinstance(name, str) or not all(part in known for part in names):
        raise InputError(f"The motif must be one of {MOTIF_NAMES}, not {name!r}.")
    parts = [known[part] for part in names]
    if len(parts) == 1:
        return parts[0]
    if len(set(parts)) < len(parts) or not set(parts) <= set(DIRECTED_TRIANGLES):
        raise InputError(
            f"The motif {quoted(name)} is not a sum of different directed triangles, M1 to M7."
        )
    return sum_of(parts)


def choose_motif(name: str | None, order: int | None) -> Motif | None:
    """The motif chosen by name, by order, or by both if they agree; None if neither is given."""
    motif = None if name is None else motif_named(name)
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
