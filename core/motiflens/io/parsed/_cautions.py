"""Notes on what was read rightly but may mislead. Most end with the filter that helps."""

from __future__ import annotations

import re
from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motiflens.graph import (
    STRENGTHS,
    Condition,
    Dataset,
    EdgeData,
    Filters,
    parse_filters,
    without_thousands,
)
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.parsed._spellings import MISSING_WORDS
from motiflens.io.source._source import Origin
from motiflens.runtime import counted, listed, pl, quoted

_CAUTION = "Caution: "
_FILTER = re.compile(r' To ([a-z ]+), filter with --keep-(edges|nodes) "(.+)"\.$')
_SPREADSHEET = r"^\d(\.\d+)?E\+[1-9]\d$|^\d(\.\d+)?e\+(1[5-9]|[2-9]\d)$"
_WEIGHT_NAMES = {*STRENGTHS, "score", "value", "correlation", "corr", "cor", "r", "rho", "sign"}
_FEWEST_FULL = 5  # nodes, from which it is worth saying that every pair is linked


class Caution(NamedTuple):
    """A caution, with the filter that it suggests apart from its text."""

    text: str
    remedy: str = ""  # what the filter does, such as "leave it out"
    filters: Filters = Filters()


def cautions_of(dataset: Dataset) -> list[Caution]:
    found = []
    for note in (it.removeprefix(_CAUTION) for it in dataset.notes if it.startswith(_CAUTION)):
        if (match := _FILTER.search(note)) is None:
            found.append(Caution(note))
        else:
            tests = ([match[3]] * (match[2] == kind) for kind in ("edges", "nodes"))
            found.append(
                Caution(
                    note[: match.start()],
                    match[1],
                    parse_filters(dataset, next(tests), next(tests)),
                )
            )
    return found


def id_cautions(ids: pl.Series, are_texts: bool) -> list[str]:
    """Warn of ids that a spreadsheet seems to have rounded, and of ids that may mean "missing"."""
    notes = []
    if len(rounded := _rounded(ids, are_texts)):
        notes.append(
            f"{_CAUTION}Long ids such as {quoted(rounded[0])} seem to have been rounded by a "
            "spreadsheet, so different nodes may have merged. Export them again as text."
        )
    short = ids.filter(ids.str.len_bytes() <= 4) if are_texts else ids.clear()
    missing = short.filter(
        short.str.to_lowercase().is_in(MISSING_WORDS) & (short != "Na")
    ).to_list()
    # These three spellings are also names or words in their own right.
    if missing := [it for it in missing if it not in ("Nan", "none", "na")]:
        test = Condition("id", "!=", tuple(missing))
        notes.append(
            f"{_CAUTION}Kept {listed(missing)} as a node, though it may stand for a missing "
            f'value. To leave it out, filter with --keep-nodes "{test}".'
        )
    return notes


def _rounded(ids: pl.Series, are_texts: bool) -> pl.Series:
    """Find the ids that a spreadsheet seems to have rounded.

    These are ids in a spreadsheet's exponent notation, or very long numbers if none of those has
    more significant digits than a spreadsheet keeps.
    """
    if are_texts and len(found := ids.filter(ids.str.contains(_SPREADSHEET))):
        return found
    if not are_texts and len(ids[-1] if len(ids) else "") < 16:
        return ids.clear()
    long = ids.filter(ids.str.contains(r"^[1-9]\d{16,24}$")).head(200)
    are_cut = all(not it[15:].strip("0") or int(float(it)) == int(it) for it in long)
    return long if are_cut and len(long) > 1 else ids.clear()


def with_plain_weights(origin: Origin, parsed: Parsed) -> Parsed:
    """Take the commas out of the edges' numbers where they mark thousands."""
    columns, plain = parsed.data.columns, dict[str, pl.Series]()
    for name, cells in columns.items() if parsed.spool is None else ():
        if (cells[0] or "0")[-1].isdigit() and cells.str.contains(",", literal=True).any():
            found = without_thousands(cells, has_decimal_point=origin.has_decimal_point)
            plain |= {} if found is None else {name: found}
    if not plain:
        return parsed
    name = next(iter(plain))
    at = (plain[name] != columns[name]).arg_max() or 0
    origin.notes.append(f"Read {quoted(columns[name][at])} in {quoted(name)} as {plain[name][at]}.")
    return replace(parsed, data=replace(parsed.data, columns={**columns, **plain}))


def weight_cautions(data: EdgeData, nodes: int, rows: int) -> Generator[None, None, list[str]]:
    """Warn of weights of 0 or less, and of a table that links every pair of nodes."""
    names = [it for it in data.columns if re.sub("[^a-z]", "", it.lower()) in _WEIGHT_NAMES]
    names = names or [it for it in data.columns if len(data.columns) == 1 and it == "column 3"]
    if not names:
        return []
    column = data.typed_columns[names[0]]
    zeros = negatives = 0
    for block in column.blocks():
        values = block.numbers.values
        zeros += int((values == 0).sum())
        negatives += int((values < 0).sum())
        yield
    pairs = nodes * (nodes - 1) // 2
    is_full = nodes >= _FEWEST_FULL and rows in (pairs, pairs + nodes, 2 * pairs, nodes * nodes)
    facts = []
    if is_full:
        facts.append("Every pair of nodes is linked, so only the weights can show groups.")
    kinds = {"a weight of 0": zeros, "a negative weight": negatives}
    facts += [
        f"{counted(n, 'edge')} ha{'ve' if n > 1 else 's'} {it}." for it, n in kinds.items() if n
    ]
    if not facts or (some := column.head.numbers.values.drop_nans().drop_nulls()).n_unique() < 2:
        return []
    test, aim = Condition(column.name, ">", ("0",)), "leave those out"
    if not (zeros or negatives):
        least = np.quantile(some.to_numpy(), 0.75, method="higher")
        test, aim = Condition(column.name, ">=", (repr(float(least)),)), "keep the heaviest"
    return [f'{_CAUTION}{" ".join(facts)} To {aim}, filter with --keep-edges "{test}".']
