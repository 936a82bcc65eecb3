"""Peeling curves as CSV."""

from collections.abc import Iterable, Iterator

import numpy as np

from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.peeling import Peeling

_COLUMNS = "curve order method step node remaining conductance cut volume is_estimate".split()  # noqa: SIM905
_BATCH = 2000


def write_curves(
    peelings: Peeling | Iterable[Peeling], path: FilePath, *, separator: str = ","
) -> None:
    """Write one row a step: the node that goes, and the smaller side's measures after it."""
    curves = [peelings] if isinstance(peelings, Peeling) else list(peelings)
    plain = not any(one._view.nodes.ids.str.contains(r"[^\x00-\x7f]").any() for one in curves)
    rows = (row for number, one in enumerate(curves, 1) for row in _rows(number, one))
    write_rows(_COLUMNS, rows, path, plain=plain, separator=separator, fractions=["conductance"])


def _rows(number: int, peeling: Peeling) -> Iterator[list[str]]:
    if (trace := peeling._trace) is None:
        return
    run, estimated = [str(number), str(peeling.order), peeling.method], trace.estimated
    for start in range(0, len(trace), _BATCH):
        part = slice(start, start + _BATCH)
        nodes = peeling._view.nodes.ids.gather(trace.nodes[part]).to_list()
        columns = (
            array[part].tolist() for array in (trace.conductances, trace.cuts, trace.volumes)
        )
        for step, (node, conductance, *counts) in enumerate(
            zip(nodes, *columns, strict=True), start + 1
        ):
            measures = ["" if np.isnan(conductance) else repr(conductance)]
            measures += [str(count) if measures[0] and not estimated else "" for count in counts]
            yield [
                *run,
                str(step),
                node,
                str(len(trace.scope) - step),
                *measures,
                str(estimated).lower(),
            ]
