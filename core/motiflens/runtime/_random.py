"""Random numbers for kernels (SplitMix64), with the state held by the caller."""

import numpy as np
from numpy.typing import NDArray

from motiflens.runtime._intrinsics import as_int
from motiflens.runtime._jit import inner, kernel

RandomState = NDArray[np.uint64]
_STRIDE = 0x9E3779B97F4A7C15


def random_state(seed: int) -> RandomState:
    """A generator state for `uniform` and `below`, made from a seed."""
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@inner
def scramble(seed: int, key: int) -> int:
    """Hash a seed and a key to 64 random bits: SplitMix64's output number `key` from `seed`."""
    bits = np.uint64(seed) + (np.uint64(key) + np.uint64(1)) * np.uint64(_STRIDE)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return as_int(bits ^ (bits >> np.uint64(31)))


@kernel
def uniform(state: RandomState) -> float:
    """Draw a uniform number in [0, 1)."""
    bits = np.uint64(scramble(as_int(state[0]), as_int(0)))
    state[0] += np.uint64(_STRIDE)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@kernel
def below(state: RandomState, limit: int) -> int:
    """Draw a uniform integer in [0, limit)."""
    return int(uniform(state) * limit)
