"""A name for some nodes: from what stands out among them, or else from the most central."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Generator, Sequence

from motiflens.explain._roles import most_central
from motiflens.explain._terms import RANK, WORD, Term, is_code, term_title
from motiflens.explain._words import FILLERS, is_telling
from motiflens.graph import View, cells_of
from motiflens.results import HUBS
from motiflens.runtime import Int32s, pl

_SURE = 0.01  # the chance that any source gives a name to nodes that share nothing
# A term is typical if this share of the members has it, not counting those expected by chance.
_TYPICAL = 0.4

_LONGEST_PHRASE = 5  # words
_MOST_READ = 500  # the most members' texts that are searched for a phrase
_PIECE = re.compile(r"[^\s,;:|()\[\]]+|[,;:|()\[\]]")
_Phrase = tuple[str, ...]


def name_of(
    view: View, members: Int32s, terms: Sequence[Term], sources: int, labels: pl.Series
) -> Generator[None, None, str]:
    """Name some nodes after their best term or, failing that, after the most central of them.

    `terms` are those that stand out, best first. `sources` counts the attributes and files tested.
    """
    name = name_by_terms(view, members, terms, sources)
    return name or ", ".join(cells_of(labels, (yield from most_central(view, members, HUBS))))


def name_by_terms(view: View, members: Int32s, terms: Sequence[Term], sources: int) -> str | None:
    """Name some nodes after their best term. None if no term is both significant and typical."""
    sure = math.log10(_SURE / max(sources, 1))
    typical = [it for it in terms if _is_typical(it, len(members)) and it.log10_q <= sure]
    # A few distinct numbers may well be codes, of which none is "high".
    typical = [
        it for it in typical if it.kind != RANK or not view.nodes.column(it.source).has_few_values
    ]
    # A code or a rank says less to a reader than any word does.
    typical.sort(key=lambda term: is_code(term) or term.kind == RANK)
    if not typical:
        return None
    best, *others = typical
    name = _wording(view, members, best)
    for other in () if " " in name else (*best.similar, *others):
        if other.kind == WORD and other.source == best.source:
            more = _wording(view, members, other)
            if set(more.lower().split()).isdisjoint(name.lower().split()):
                return f"{name}, {more}"
    return name


def _is_typical(term: Term, size: int) -> bool:
    expected = term.inside / term.fold
    return term.inside - expected >= _TYPICAL * (size - expected)


def _wording(view: View, members: Int32s, term: Term) -> str:
    if term.kind != WORD:
        return " ".join(term_title(term).split())
    sample = members[:: 1 + len(members) // _MOST_READ]
    texts = filter(None, cells_of(view.nodes.column(term.source).text, sample))
    return _phrase_around(term.term, [_PIECE.findall(text) for text in texts])


def _phrase_around(word: str, texts: list[list[str]]) -> str:
    """Extend a word to the longest phrase that over half of the texts with that word share."""
    whole = re.compile(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", re.IGNORECASE)
    places = [
        (text, at)
        for text in texts
        for at in [at for at, piece in enumerate(text) if whole.search(piece)][:1]
    ]
    best: _Phrase = (word,)
    fillers = set(FILLERS)  # "subunit of the ARP2/3 complex" is named by its last two words
    for length in range(1, _LONGEST_PHRASE + 1):
        runs = [
            tuple(text[start : start + length])
            for text, at in places
            for start in range(max(at - length + 1, 0), min(at, len(text) - length) + 1)
            if fillers.isdisjoint(map(str.lower, text[start:at]))
        ]
        counts = Counter(_folded(run) for run in runs)
        shared = [run for run in runs if 2 * counts[_folded(run)] > max(len(places), 2)]
        shared = [run for run in dict.fromkeys(shared) if _reads_well(run)]
        best = max(shared, key=lambda run: counts[_folded(run)], default=best)
    return " ".join(best)


def _folded(run: _Phrase) -> str:
    return " ".join(run).lower()


def _reads_well(run: _Phrase) -> bool:
    """Whether a run of words can serve as a name.

    The run must not span punctuation, nor begin or end with a filler word. It may end in capitals
    or a number, as "complex I" does.
    """
    first, last = is_telling(pl.Series([run[0], run[-1]]))
    is_unbroken = all(any(map(str.isalnum, piece)) for piece in run)
    return is_unbroken and first and (last or run[-1].isupper() or run[-1].isdigit())
