"""The order in which nodes are numbered, which does not depend on the order of the rows."""

import polars as pl


def natural_order(ids: pl.Series) -> pl.Series:
    """The ids sorted: whole numbers by value, then text."""
    return ids.gather(natural_ranking(ids))


def natural_ranking(ids: pl.Series) -> pl.Series:
    """The places of the ids, in their natural order."""
    numbers = ids.cast(pl.Int64, strict=False)
    by = [numbers.alias("number")] * bool(numbers.count()) + [ids.alias("id")]
    return (
        pl.DataFrame(by)
        .select(pl.arg_sort_by([one.name for one in by], nulls_last=True))
        .to_series()
    )
