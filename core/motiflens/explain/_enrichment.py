"""What is over-represented among some nodes: every source's terms, best first."""

from collections.abc import Generator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from motiflens.explain._sources import attribute_sources, set_source
from motiflens.explain._terms import RANK, VALUE, Term, term_nodes
from motiflens.graph import View
from motiflens.results import Cover
from motiflens.runtime import Int32s, Ints

_ALIKE = 0.75  # the Jaccard similarity of their nodes from which two terms are folded together
_MOST_FOLDED = 200  # of a source's best terms; comparing all pairs of more would be slow


def enrichment(
    view: View, members: Ints, sets: Sequence[Cover]
) -> Generator[None, None, tuple[list[Term], int]]:
    """The terms that stand out, and the number of attributes and files that were looked at."""
    # A node table that was added later may have changed which members pass the view's filter.
    if (present := view.present) is not None:
        members = members[present[members]]
    groups = yield from attribute_sources(view)
    groups += [[set_source(view, one)] for one in sets]
    terms = []
    for sources in groups:
        found = _one_reading([source.enriched(members) for source in sources])
        terms += _folded(sorted(found, key=_strength))
        yield
    return sorted(terms, key=_strength), sum(map(bool, groups))


def _strength(term: Term) -> tuple[float, float, str]:
    return term.log10_q, term.log10_p, term.term


def _one_reading(readings: list[list[Term]]) -> list[Term]:
    """Combine the terms from the different ways of reading one attribute.

    Whole numbers are tested both as codes and as amounts. If both ways find terms, the codes are
    kept, unless the amounts' best p-value is over ten times smaller.
    """
    terms = list(chain(*readings))
    if {term.kind for term in terms} == {VALUE, RANK}:
        value, rank = (min(it.log10_p for it in terms if it.kind == kind) for kind in (VALUE, RANK))
        return [term for term in terms if term.kind == (RANK if rank < value - 1 else VALUE)]
    return terms


def _folded(terms: list[Term]) -> list[Term]:
    """Fold each term into the best one that holds nearly the same nodes, if there is one."""
    compared = terms[:_MOST_FOLDED] if len(terms) > 1 else []
    similarities = _similarities([term_nodes(term) for term in compared])
    leaders: dict[int, list[Term]] = {}
    for at, term in enumerate(compared):
        leader = next((one for one in leaders if similarities[one, at] >= _ALIKE), None)
        if leader is None:
            leaders[at] = []
        else:
            leaders[leader].append(term)
    folded = [replace(terms[at], similar=tuple(others)) for at, others in leaders.items()]
    return folded + terms[len(compared) :]


def _similarities(sets: list[Int32s]) -> np.ndarray:
    """The Jaccard similarity of each pair of sets."""
    if not sets:
        return np.zeros((0, 0))
    from scipy.sparse import csr_array  # slow to import

    sizes, nodes = np.array(list(map(len, sets))), np.concatenate(sets)
    holds = csr_array((np.ones(len(nodes), np.int32), nodes, np.append(0, np.cumsum(sizes))))
    shared = (holds @ holds.T).toarray()
    return np.asarray(shared / (sizes[:, None] + sizes - shared))
