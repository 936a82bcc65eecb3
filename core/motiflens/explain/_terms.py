"""A term that is over-represented in a cluster."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from motiflens.runtime import Int32s, pl

VALUE, WORD, SET, RANK = "value", "word", "set", "rank"
_COLUMNS = {
    **dict.fromkeys(("source", "kind", "term"), str),
    **dict.fromkeys(("inside", "total"), int),
    **dict.fromkeys(("fold", "p", "q", "log10_p", "log10_q"), float),
}


@dataclass(frozen=True, eq=False)
class Term:
    """Something that more of a cluster's members have than chance would give.

    Attributes:
        source: The attribute's name, or that of the file of sets.
        kind: "value", "word", "set", or "rank" for numbers and times.
        term: The value, the word or the set's name; or "high", "low", "late" or "early".
        inside: The members that have it. For a rank, those on that side of the median.
        total: The nodes of the graph, as filtered, that have it.
        fold: Its share among the members over its share among all nodes. Both count only the nodes
            that have any value in the source.
        log10_p: The logarithm of `p`, which never underflows.
        log10_q: The logarithm of `q`.
        similar: Weaker terms of the same source that hold nearly the same nodes.
    """

    source: str
    kind: str
    term: str
    inside: int
    total: int
    fold: float
    log10_p: float
    log10_q: float
    _nodes: Callable[[], Int32s] = field(repr=False)
    similar: tuple[Term, ...] = ()

    @property
    def p(self) -> float:
        """The chance of so many members or more having it, but at least the smallest float."""
        return max(math.pow(10, self.log10_p), sys.float_info.min)

    @property
    def q(self) -> float:
        """`p`, corrected for all of the source's terms by Benjamini and Hochberg's rule."""
        return max(math.pow(10, self.log10_q), sys.float_info.min)


def term_nodes(term: Term) -> Int32s:
    """All the nodes that have a term, ascending."""
    return term._nodes()


def term_title(term: Term) -> str:
    """A term in words that can stand alone, such as "proteasome", "high age" or "class 4"."""
    if term.kind == RANK:
        return f"{term.term} {term.source}"
    source = "class" if re.fullmatch(r"column \d+", term.source) else term.source  # no header
    joint = ": " if source[-1:].isdigit() else " "
    return f"{source}{joint}{term.term}" if is_code(term) else term.term


def is_code(term: Term) -> bool:
    """Whether it is a value that says nothing without its attribute's name."""
    is_answer = term.term.lower() in ("yes", "true", "false", "none", "null", "other", "unknown")
    return term.kind == VALUE and (is_answer or sum(map(str.isalpha, term.term)) < 3)


def term_record(term: Term) -> dict[str, Any]:
    return {name: getattr(term, name) for name in _COLUMNS}


def term_frame(terms: Iterable[Term]) -> pl.DataFrame:
    """A row for each term, followed by rows for those that were folded into it."""
    rows = [
        term_record(one) | {"folded_into": None if one is term else term.term}
        for term in terms
        for one in (term, *term.similar)
    ]
    return pl.DataFrame(rows, _COLUMNS | {"folded_into": str})
