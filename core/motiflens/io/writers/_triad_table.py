"""Groups' coefficients as CSV."""

from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.triads import Triads


def write_triads(triads: Triads, path: FilePath, *, separator: str = ",") -> None:
    """Write compared groups as CSV, with the rows of `Triads.to_frame`.

    Args:
        triads: What `triadic` gave.
        path: The file to write. An existing one is replaced only once the new one is whole.
        separator: "," or ";". Semicolons come with decimal commas.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> motiflens.write_triads(motiflens.triadic(graph), "groups.csv")
        >>> from pathlib import Path
        >>> Path("groups.csv").read_text().splitlines()[0]
        'group,size,coefficient,estimate,low,high,samples'
    """
    table = triads.to_frame()
    rows = (["" if cell is None else str(cell) for cell in row] for row in table.iter_rows())
    plain = all(map(str.isascii, triads.groups))
    write_rows(
        table.columns,
        rows,
        path,
        plain=plain,
        separator=separator,
        fractions=("estimate", "low", "high"),
    )
