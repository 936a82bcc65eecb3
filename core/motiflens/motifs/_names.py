"""The motif orders, what they are called, and the largest count that is kept."""

from numbers import Integral

from motiflens.runtime import InputError

MOTIF_NAMES = {2: "edge", 3: "triangle", **{order: f"{order}-clique" for order in range(4, 9)}}
LARGEST_VOLUME = 2**62 - 1
"""Twice a volume must still fit 64 bits."""


def checked_order(order: object) -> int:
    if not isinstance(order, Integral) or int(order) not in MOTIF_NAMES:
        limits = f"from {min(MOTIF_NAMES)} (edges) to {max(MOTIF_NAMES)}"
        raise InputError(f"The order must be a whole number {limits}, not {order!r}.")
    return int(order)


def overflow(order: int) -> InputError:
    return InputError(
        f"There are too many {MOTIF_NAMES[order]}s to count exactly: their volume would overflow "
        f"the limit of {LARGEST_VOLUME:.1e}. Choose a lower order."
    )
