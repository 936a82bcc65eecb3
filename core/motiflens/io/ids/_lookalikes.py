"""Noticing distinct ids that look the same to a person."""

from __future__ import annotations

from motiflens.runtime import counted, pl, quoted

_PLAIN = {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"', "\u2013": "-", "\xa0": " "}


def loosely(texts: pl.Series) -> pl.Series:
    """The texts with outer spaces, typographic quotes and dashes, and accents normalised.

    A keyboard, an editor or a spreadsheet may have changed these unasked.
    """
    return texts.str.strip_chars().str.normalize("NFC").str.replace_many(_PLAIN)


def lookalike_notes(ids: pl.Series) -> list[str]:
    if not ids.str.contains(r"[^0-9a-z_.:-]").any():
        return []
    keys = loosely(ids).str.to_lowercase()
    if (again := ~keys.is_first_distinct()).any():
        one, other = ids.filter(keys == keys.filter(again)[0]).head(2)
        return [
            f"Kept apart {counted(int(again.sum()), 'id')} like another but for case, spaces, "
            f"quotes or how an accent is stored, such as {quoted(one)} and {quoted(other)}."
        ]
    return []
