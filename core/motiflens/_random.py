"""Random numbers for kernels (SplitMix64), with the state held by the caller."""

import numpy as np
from numpy.typing import NDArray

from motiflens._jit import kernel

RandomState = NDArray[np.uint64]


def random_state(seed: int) -> RandomState:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@kernel
def uniform(state: RandomState) -> float:
    """A number in [0, 1)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@kernel
def below(state: RandomState, limit: int) -> int:
    """An integer in [0, limit)."""
    return int(uniform(state) * limit)
