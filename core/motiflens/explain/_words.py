"""The words of a text, as enrichment and names take them."""

from __future__ import annotations

from motiflens.runtime import Int32s, pl

WORD_PATTERN = r"[\p{L}\p{M}\p{N}]+"
_GLUE = (
    "an and are as at be but by for from has have in into is it its not of on or that the their "
    "this to was were which with"
)
FILLERS = _GLUE.split()


def words_of(cells: pl.Series) -> tuple[Int32s, pl.Series]:
    """Split cells into words. Returns the row of each word, and the words as they are spelt."""
    words = cells.str.extract_all(WORD_PATTERN).to_frame("word").with_row_index("row")
    words = words.explode("word", empty_as_null=True).drop_nulls()
    return words["row"].cast(pl.Int32).to_numpy(), words["word"]


def is_telling(words: pl.Series) -> pl.Series:
    """Flags the words that are no plain number, single Latin letter or English filler."""
    is_empty = words.str.to_lowercase().is_in(FILLERS) | (words.str.len_bytes() == 1)
    return words.str.contains(r"\p{L}") & ~is_empty
