"""Groups' coefficients as CSV."""

import math
from collections.abc import Iterator

from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.triads import Triads

COLUMNS = ("group", "size", "coefficient", "estimate", "low", "high", "samples")
Record = tuple[str, int, str, float | None, float, float, int]


def records(triads: Triads) -> Iterator[Record]:
    values = triads._values.transpose(1, 2, 0).tolist()
    for group, size, rows in zip(triads.groups, triads.sizes.tolist(), values, strict=True):
        for coefficient, (middle, low, high) in zip(triads.coefficients, rows, strict=True):
            estimate = None if math.isnan(middle) else middle
            yield group, size, coefficient, estimate, low, high, triads.samples


def write_triads(triads: Triads, path: FilePath, *, separator: str = ",") -> None:
    """Write one row a group and coefficient."""
    rows = (["" if cell is None else str(cell) for cell in row] for row in records(triads))
    plain = all(map(str.isascii, triads.groups))
    write_rows(COLUMNS, rows, path, plain=plain, separator=separator, fractions=COLUMNS[3:6])
