"""Columns of ids: the natural order in which nodes are numbered, and look-up by id."""

from __future__ import annotations

from motiflens.runtime import pl


def natural_order(ids: pl.Series) -> pl.Series:
    """The ids sorted: whole numbers by value, then text."""
    return ids.gather(natural_ranking(ids))


def natural_ranking(ids: pl.Series) -> pl.Series:
    """The indices that sort the ids into their natural order."""
    numbers = ids.cast(pl.Int64, strict=False)
    by = [numbers.alias("number")] * bool(numbers.count()) + [ids.alias("id")]
    return (
        pl.DataFrame(by)
        .select(pl.arg_sort_by([one.name for one in by], nulls_last=True))
        .to_series()
    )


def rows_of(wanted: pl.Series, ids: pl.Series) -> pl.Series:
    """The row of each wanted id among the distinct `ids`; null where it is absent."""
    numbered = ids.to_frame("id").with_row_index("row")
    return wanted.to_frame("id").join(numbered, on="id", how="left", maintain_order="left")["row"]
