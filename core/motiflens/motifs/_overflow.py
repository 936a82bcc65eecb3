"""The largest count that is kept exactly, and the error beyond it."""

from motiflens.runtime import InputError

LARGEST_VOLUME = 2**62 - 1
"""Twice a volume must still fit 64 bits."""


def overflow(plural: str) -> InputError:
    """The error for a motif with too many instances to count exactly."""
    return InputError(
        f"There are too many {plural} to count exactly: their volume would overflow "
        f"the limit of {LARGEST_VOLUME:.1e}. Choose a lower order."
    )
