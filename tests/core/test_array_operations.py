"""The stand-ins for numpy's functions that hold the GIL give what numpy gives."""

import numpy as np
import pytest

from motiflens.runtime import distinct, ranges, repeated


@pytest.mark.parametrize("count", [0, 1, 7, 20_000, 20_001, 65_000])
def test_they_agree_with_numpy(count):
    random = np.random.default_rng(count)
    values, times = random.integers(-50, count + 1, count, np.int32), random.integers(0, 4, count)
    points = random.integers(0, 30, (count, 2)).astype(np.float64)
    for ours, theirs in (
        (repeated(values, times), np.repeat(values, times)),
        (repeated(points, times), np.repeat(points, times, axis=0)),
        (distinct(values), np.unique(values)),
        (distinct(points.view(np.complex128)), np.unique(points.view(np.complex128))),
    ):
        np.testing.assert_array_equal(ours, theirs, strict=True)
    spans = zip(values.tolist(), times.tolist(), strict=True)
    assert ranges(values, times).tolist() == [at + k for at, size in spans for k in range(size)]
