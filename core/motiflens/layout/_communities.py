"""Keeping communities together under forces: they start gathered, and links out pull less."""

from collections.abc import Sequence

import numpy as np

from motiflens.runtime import Float32s, Int32s

_GATHERED = 0.4  # each level shrinks a node's distance from its community's centre to this share
# Per level, the factor for an edge's pull if its ends are in different communities there.
_LOOSE = (0.25, 0.5, 0.7)


def centres_of(positions: Float32s, numbers: Int32s) -> Float32s:
    """The mean position of each community."""
    sizes = np.bincount(numbers).clip(min=1)
    return np.column_stack([np.bincount(numbers, axis) / sizes for axis in positions.T]).astype(
        "f4"
    )


def gathered(positions: Float32s, levels: Sequence[Int32s]) -> Float32s:
    for numbers in levels[: len(_LOOSE)]:
        centres = centres_of(positions, numbers).take(numbers, axis=0)
        positions = centres + np.float32(_GATHERED) * (positions - centres)
    return positions


def loosening(levels: Sequence[Int32s], tails: Int32s, heads: Int32s) -> Float32s:
    """The factor for the pull of each of these arcs."""
    factors = np.ones(len(tails), np.float32)
    for numbers, factor in zip(levels, _LOOSE, strict=False):
        factors[numbers.take(tails) != numbers.take(heads)] *= factor
    return factors
