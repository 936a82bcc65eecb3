"""What stands out in clusters, as CSV."""

from collections.abc import Iterable, Iterator, Mapping

from motiflens.explain import Explanation, term_frame
from motiflens.io._options import FilePath
from motiflens.io.writers._csv import write_rows
from motiflens.runtime import chance_text, distinct_name

_HEADER = ("cluster", "source", "kind", "term", "inside", "total", "fold", "p", "q", "log10_q")


def write_terms(
    explanations: Explanation | Iterable[Explanation] | Mapping[str, Explanation],
    path: FilePath,
    *,
    separator: str = ",",
) -> None:
    """Write what stands out in clusters as CSV, with a row for each term.

    Args:
        explanations: One or several, which go by their own names; or a dict of them by name.
        path, separator: As for `write_csv`.

    Example:
        >>> graph = motiflens.lfr("LFR-1")
        >>> about = motiflens.explain_cluster(motiflens.cluster(graph, graph.ids()[0]))
        >>> motiflens.write_terms(about, "terms.csv")
        >>> from pathlib import Path
        >>> Path("terms.csv").read_text().splitlines()[0]
        'cluster,source,kind,term,inside,total,fold,p,q,log10_q,folded_into'
    """
    if not isinstance(explanations, Mapping):
        listed = [explanations] if isinstance(explanations, Explanation) else explanations
        explanations = by_own_names(listed)
    rows = [row for name, one in explanations.items() for row in _rows(str(name), one)]
    plain = all(cell.isascii() for row in rows for cell in row)
    header, fractions = (*_HEADER, "folded_into"), _HEADER[-4:]
    write_rows(header, rows, path, plain=plain, separator=separator, fractions=fractions)


def by_own_names(explanations: Iterable[Explanation]) -> dict[str, Explanation]:
    """The explanations by their names, with a number after one that comes again."""
    named: dict[str, Explanation] = {}
    for one in explanations:
        named[distinct_name(one.name, named)] = one
    return named


def _rows(name: str, explanation: Explanation) -> Iterator[list[str]]:
    for row in term_frame(explanation.enriched).iter_rows(named=True):
        counts = (str(row[key]) for key in _HEADER[1:6])
        chances = (chance_text(row[key], digits=6) for key in ("log10_p", "log10_q"))
        fold, log_q = (f"{row[key]:.6g}" for key in ("fold", "log10_q"))
        yield [name, *counts, fold, *chances, log_q, row["folded_into"] or ""]
