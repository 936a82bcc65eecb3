"""Sources of terms: an attribute's values, its words or its ranks, and files of sets.

Each is indexed once for a dataset and counted once for a view. A test then reads only the members.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from motiflens.explain._statistics import (
    Ranking,
    log_false_discovery_rates,
    log_hypergeometric_tail,
)
from motiflens.explain._terms import RANK, SET, VALUE, WORD, Term
from motiflens.explain._words import is_telling, words_of
from motiflens.graph import Column, Kind, View, rows_of
from motiflens.results import Cover, build_cover
from motiflens.runtime import Flags, Int32s, Ints, pl

FALSE_DISCOVERY_RATE = 0.05
_LN_10 = math.log(10)
_SAMPLE = 2000  # cells that say whether a column holds phrases


class TermSource(Protocol):
    """Terms that are tested, and corrected for, together."""

    def enriched(self, members: Ints) -> list[Term]:
        """The terms that stand out among these nodes of the view."""


class _Memberships:
    """Terms that a node has or lacks, counted in a view. They get the hypergeometric test."""

    def __init__(self, name: str, kind: str, cover: Cover, known: Flags, view: View) -> None:
        self._name, self._kind, self._cover, self._known = name, kind, cover, known
        self._present = present = view.present
        self._totals, self._population = cover.sizes, int(np.count_nonzero(known))
        if present is not None:
            self._totals = np.bincount(cover.numbers[present[cover.owners]], minlength=len(cover))
            self._population = int(np.count_nonzero(known & present))
        self._tests = int(np.count_nonzero(self._totals))
        if len(cover):
            cover.members(0)  # lists every term's nodes now, and not during some later test

    def enriched(self, members: Ints) -> list[Term]:
        numbers, inside = np.unique(self._cover.around(members), return_counts=True)
        drawn, totals = int(np.count_nonzero(self._known[members])), self._totals[numbers]
        if len(numbers) == 0:
            return []
        log_p = log_hypergeometric_tail(inside, totals, drawn, self._population)
        log_q = log_false_discovery_rates(log_p, self._tests)
        folds = inside / drawn / (totals / self._population)
        chosen = np.flatnonzero((log_q <= math.log(FALSE_DISCOVERY_RATE)) & (inside > 1))
        names = self._cover.names.gather(numbers[chosen])
        columns = inside, totals, folds, log_p / _LN_10, log_q / _LN_10, numbers
        rows = zip(names, *(column[chosen].tolist() for column in columns), strict=True)
        return [
            Term(self._name, self._kind, name, k, total, fold, p, q, partial(self._nodes, number))
            for name, k, total, fold, p, q, number in rows
        ]

    def _nodes(self, number: int) -> Int32s:
        nodes = self._cover.members(number)
        return nodes if self._present is None else nodes[self._present[nodes]]


class _Ranks:
    """Numbers or times, ranked in a view. Its two terms are that the members' are high or low."""

    def __init__(self, name: str, terms: tuple[str, str], levels: Int32s, view: View) -> None:
        self._name, self._terms = name, terms
        self._levels = levels if view.present is None else np.where(view.present, levels, -1)
        self._ranking = ranking = Ranking(np.bincount(self._levels + 1, minlength=2)[1:])
        middle = (ranking.count + 1) / 2
        self._sides = ranking.midranks > middle, ranking.midranks < middle

    def enriched(self, members: Ints) -> list[Term]:
        levels, ranking = self._levels[members], self._ranking
        levels, found = levels[levels >= 0], []
        log_p = np.array(ranking.log_chances(levels))
        log_q = log_false_discovery_rates(log_p, 2)
        for term, side, p, q in zip(self._terms, self._sides, log_p, log_q, strict=True):
            if q <= math.log(FALSE_DISCOVERY_RATE) and (inside := int(side[levels].sum())) > 1:
                total = int(ranking.ties[side].sum())
                fold = inside / len(levels) / (total / ranking.count)
                chances, nodes = (float(p / _LN_10), float(q / _LN_10)), partial(self._nodes, side)
                found.append(Term(self._name, RANK, term, inside, total, fold, *chances, nodes))
        return found

    def _nodes(self, side: Flags) -> Int32s:
        return np.flatnonzero(np.append(side, False)[self._levels]).astype(np.int32)


class _Index(NamedTuple):
    """The ways in which one attribute can be read. Those that make no sense for it are None."""

    known: Flags
    values: Cover | None
    words: Cover | None = None
    levels: Int32s | None = None  # each node's place among the distinct values; -1 for none
    ends: tuple[str, str] = ("high", "low")


def attribute_sources(view: View) -> Generator[None, None, list[list[TermSource]]]:
    """List each attribute's sources of terms, pausing after each attribute.

    Positions and computed attributes are left out.
    """
    nodes, sources = view.dataset.nodes, []
    for name in nodes.columns:
        if name.lower() not in ("x", "y") or nodes.positions is None:
            sources.append(view.cached(_attribute_sources, name))
            yield
    return sources


def set_source(view: View, sets: Cover) -> TermSource:
    return _Memberships(sets.title, SET, sets, np.diff(sets.starts) > 0, view)


def _attribute_sources(view: View, name: str) -> list[TermSource]:
    index = view.unfiltered.cached(_index, name)
    sources: list[TermSource] = [
        _Memberships(name, kind, cover, index.known, view)
        for kind, cover in ((VALUE, index.values), (WORD, index.words))
        if cover is not None
    ]
    if index.levels is not None:
        sources.append(_Ranks(name, index.ends, index.levels, view))
    return sources


def _index(view: View, name: str) -> _Index:
    column = view.nodes.column(name)
    if column.kind in (Kind.NUMBER, Kind.TIME):
        return _index_amounts(column)
    text = column.text
    sample = text.drop_nulls().gather_every(1 + text.count() // _SAMPLE)
    has_phrases = column.kind is Kind.TEXT and len(words_of(sample)[1]) > len(sample)
    return _Index(
        text.is_not_null().to_numpy(), _values(text), _words(text) if has_phrases else None
    )


def _index_amounts(column: Column) -> _Index:
    """Index a column of numbers or times. Whole numbers are indexed as codes and as ranks."""
    keys = column.sort_keys
    is_time = column.kind is Kind.TIME
    keys = keys if is_time else keys.fill_nan(None)
    levels = (keys.rank("dense").cast(pl.Int32) - 1).fill_null(-1).to_numpy()
    are_codes = not is_time and ((keys % 1 == 0).all() or levels.max() < 2)
    values = None
    if are_codes:
        nodes = np.flatnonzero(levels >= 0)
        spelt = np.empty(levels.max() + 1, np.int64)
        spelt[levels[nodes]] = nodes
        values = build_cover(column.text.gather(spelt), nodes, levels[nodes], len(levels))
    ends = ("late", "early") if is_time else ("high", "low")
    return _Index(
        levels >= 0, values, None, None if are_codes and levels.max() < 2 else levels, ends
    )


def _values(text: pl.Series) -> Cover | None:
    """Group the nodes by their value. None if no value repeats, since then none can stand out."""
    names = text.drop_nulls().unique(maintain_order=True)
    if len(names) == text.count():
        return None
    nodes = text.is_not_null().arg_true().to_numpy()
    return build_cover(names, nodes, rows_of(text.drop_nulls(), names).to_numpy(), len(text))


def _words(text: pl.Series) -> Cover:
    """Group the nodes by the words in their text.

    Words that differ only in case are one term, which takes the commonest spelling.
    """
    nodes, words = words_of(text)
    spellings = words.value_counts().sort("count", "word", descending=[True, False])["word"]
    spellings = spellings.filter(is_telling(spellings))
    folded = spellings.str.to_lowercase()
    is_first = folded.is_first_distinct()
    numbers = rows_of(folded, folded.filter(is_first)).gather(rows_of(words, spellings))
    nodes = nodes[numbers.is_not_null().to_numpy()]
    return build_cover(
        spellings.filter(is_first), nodes, numbers.drop_nulls().to_numpy(), len(text)
    )
