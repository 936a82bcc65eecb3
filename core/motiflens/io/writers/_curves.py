"""Peeling curves as CSV."""

from collections.abc import Iterable, Iterator

from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.peeling import Peeling
from motiflens.runtime import require_polars

_COLUMNS = "curve order method step node remaining conductance cut volume is_estimate".split()  # noqa: SIM905


def write_curves(
    peelings: Peeling | Iterable[Peeling], path: FilePath, *, separator: str = ","
) -> None:
    """Write peeling curves as CSV, with the rows of `Peeling.to_frame`.

    Args:
        peelings: One snapshot of `stream_peel`, or several, which are numbered from 1.
        path: The file to write. An existing one is replaced only once the new one is whole.
        separator: "," or ";". Semicolons come with decimal commas.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> *_, peeling = motiflens.stream_peel(graph)
        >>> motiflens.write_curves(peeling, "curve.csv")
        >>> from pathlib import Path
        >>> Path("curve.csv").read_text().splitlines()[0]
        'curve,order,method,step,node,remaining,conductance,cut,volume,is_estimate'
    """
    require_polars("Writing curves")
    curves = [peelings] if isinstance(peelings, Peeling) else list(peelings)
    plain = not any(one._view.nodes.ids.str.contains(r"[^\x00-\x7f]").any() for one in curves)
    rows = (row for number, one in enumerate(curves, 1) for row in _rows(number, one))
    write_rows(
        _COLUMNS,
        rows,
        path,
        plain=plain,
        separator=separator,
        fractions=["conductance", "cut", "volume"],
    )


def _rows(number: int, peeling: Peeling) -> Iterator[list[str]]:
    run = [str(number), str(peeling.order), peeling.method]
    is_estimate = str(peeling.estimated).lower()
    for row in peeling.to_frame().iter_rows():
        yield [*run, *("" if cell is None else str(cell) for cell in row), is_estimate]
