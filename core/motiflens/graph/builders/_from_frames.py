"""pandas and polars data frames as columns of text. pandas is not imported here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from motiflens.runtime import InputError, listed, pl, quoted, require_polars

_END_NAMES = (("source", "target"), ("from", "to"))
_ID_NAMES = ("id", "node", "name")


def is_frame(value: object) -> bool:
    return isinstance(value, pl.DataFrame | pl.LazyFrame) or hasattr(value, "itertuples")


def columns_of_frame(frame: Any) -> dict[str, pl.Series]:
    """Each column by its name, null where a value is missing. Numbers keep their type."""
    require_polars("Reading a data frame")
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        columns = frame.lazy().collect().get_columns()
    else:
        columns = [_of_pandas(str(name), column) for name, column in frame.items()]
    names = [column.name for column in columns]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two columns of the frame are called {quoted(repeated[0])}.")
    return {one.name: one.fill_nan(None) if one.dtype.is_float() else one for one in columns}


def end_columns(names: list[str], source: str | None, target: str | None) -> tuple[str, str, bool]:
    """The two columns that hold the edges' ends, and whether that choice is a guess."""
    if source is not None and target is not None and source != target:
        if unknown := [name for name in (source, target) if name not in names]:
            known = listed(names, most=10)
            raise InputError(f"The frame has no column {quoted(unknown[0])}. It has: {known}.")
        return source, target, False
    if source is not None or target is not None:
        raise InputError("Name two different columns as `source` and `target`, or neither.")
    if len(names) < 2:
        raise InputError("A frame of edges needs two columns, one for each end.")
    lowered = {name.lower(): name for name in names}
    for first, second in _END_NAMES:
        if first in lowered and second in lowered:
            return lowered[first], lowered[second], False
    return names[0], names[1], len(names) > 2


def id_column(names: list[str]) -> str:
    """The column of a frame of nodes that is named like an id, or else the first."""
    lowered = {name.lower(): name for name in names}
    return next((lowered[name] for name in _ID_NAMES if name in lowered), names[0])


def ids_in(column: pl.Series) -> pl.Series:
    """A column of ids as text. pandas readily turns integers into floats, so 2.0 is the node 2."""
    if column.has_nulls():
        row = column.is_null().arg_true()[0]
        raise InputError(f"Row {row + 1:,} of the frame has no id in {quoted(column.name)}.")
    text = as_text(column)
    return text.str.strip_suffix(".0") if column.dtype.is_float() else text


def as_text(column: pl.Series) -> pl.Series:
    kind = column.dtype
    if kind.is_numeric() or kind in (pl.String, pl.Categorical, pl.Enum, pl.Date, pl.Datetime):
        return column.cast(pl.String)
    return text_column(column.name, column.to_list())


def text_column(name: object, values: Iterable[Any]) -> pl.Series:
    return pl.Series(str(name), [None if one is None else str(one) for one in values], pl.String)


def _of_pandas(name: str, column: Any) -> pl.Series:
    """Convert a pandas column. polars's own conversion would need pyarrow for text."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return pl.Series(name, column.to_numpy())
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return text_column(name, (None if is_missing else cell for cell, is_missing in cells))
