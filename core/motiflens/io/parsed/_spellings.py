"""One id spelt in two ways: `2.0` and `1e+05` among whole numbers."""

from __future__ import annotations

import re
from dataclasses import replace

from motiflens.io.ids._ids import compact
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._source import Origin
from motiflens.runtime import pl, quoted

MISSING_WORDS = ("na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "?")
"""How tools write an empty cell, in lower case."""
_PLAIN = r"^(0|-?[1-9]\d*)$"
_POINT = r"^(-?\d+)(?:\.0+|,00?)$"
_EXPONENT = r"^\d(\.\d+)?(e\+\d\d|E\+0\d)$"  # a spreadsheet writes E, and rounds the long ones
_LARGEST_EXACT = 1e15


def as_whole(ids: pl.Series) -> pl.Series:
    """The ids, with whole numbers that are written as floats in their plain form."""
    if ids.dtype != pl.String:
        return ids
    value = pl.first().cast(pl.Float64, strict=False)
    is_whole = pl.first().str.contains(_EXPONENT) & (value % 1 == 0) & (value < _LARGEST_EXACT)
    whole = value.cast(pl.Int64, strict=False).cast(pl.String)
    plain = pl.when(is_whole).then(whole).otherwise(pl.first().str.replace(_POINT, "${1}"))
    return ids.to_frame().select(plain.alias(ids.name)).to_series()


def respelt(origin: Origin, parsed: Parsed) -> Parsed:
    """Read an id such as `2.0` as `2`, in a file whose other ids are whole numbers.

    The two spellings stay different nodes if the file plainly means that: if it also has ids that
    are words, fractions or padded with zeros, or if an edge joins `2.0` to `2`. Those signs are
    ignored if one column is all floats, which is how pandas writes a column with a gap.
    """
    example, has_plain = None, False
    for sources, targets in parsed.ends():
        if sources.dtype != pl.String:
            has_plain = True
            continue
        if not all(any(map(_could_be_whole, end.head(3))) for end in (sources, targets)):
            return parsed
        ids = pl.concat([sources, targets]).unique()
        ids = ids.filter(~ids.str.to_lowercase().is_in(MISSING_WORDS))
        whole = as_whole(ids)
        odd = int((~whole.str.contains(_PLAIN)).sum())
        if 4 * odd > len(ids) or (
            (odd or _joins_twins(sources, targets)) and not _is_by_column(sources, targets)
        ):
            return parsed
        example = example or ids.filter(ids != whole).min()
        has_plain |= ids.str.contains(_PLAIN).any()
    if example is None or not has_plain:
        return parsed
    plain = as_whole(pl.Series([example]))[0]
    origin.notes.append(
        f"Read ids such as {quoted(str(example))} as whole numbers, such as {plain}."
    )
    if (sides := parsed.sides) is not None:
        sides = replace(sides, sources=as_whole(sides.sources), targets=as_whole(sides.targets))
    nodes = None if parsed.nodes is None else as_whole(parsed.nodes).unique()
    return replace(parsed, nodes=nodes, sides=sides).with_ids(_compact_whole, _compact_whole)


def _compact_whole(ids: pl.Series) -> pl.Series:
    return compact(as_whole(ids))


def _could_be_whole(first: str) -> bool:
    return re.fullmatch(r"[-+.,\deE]+", first) is not None or first.lower() in MISSING_WORDS


def _joins_twins(sources: pl.Series, targets: pl.Series) -> bool:
    return ((as_whole(sources) == as_whole(targets)) & (sources != targets)).any()


def _is_by_column(sources: pl.Series, targets: pl.Series) -> bool:
    return len(sources) > 2 and not all(
        end.str.contains(_PLAIN).any() for end in (sources, targets)
    )
