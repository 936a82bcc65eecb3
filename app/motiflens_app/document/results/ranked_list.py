"""A ranked list of clusters, such as a map's communities. It is columnar, and so can be long."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from motiflens import Cluster
from motiflens.runtime import Ints, pl
from motiflens_app.common.wording import number_text
from motiflens_app.document.results.provenance import Result

_FORMATS: dict[str, Callable[[Any], str]] = {
    "count": "{:,}".format,
    "ratio": number_text,
    "share": "{:.0%}".format,
    "text": str,
}


@dataclass(frozen=True, eq=False)
class Figure:
    """One column of a ranked list."""

    title: str
    values: pl.Series  # null where a cluster has none
    kind: Literal["count", "ratio", "share", "text"] = "ratio"
    about: str = ""
    # Words a row's value, if its kind cannot. Projects do not store this.
    text_of: Callable[[int], str] | None = field(default=None, metadata={"stored": False})

    @classmethod
    def of_ratios(cls, title: str, values: Any, about: str = "") -> Figure:
        """Make a column of real numbers, in which NaN and None both mean no value."""
        return cls(title, pl.Series(np.asarray(values, np.float64), nan_to_null=True), about=about)

    @property
    def text(self) -> Callable[[Any], str]:
        return _FORMATS[self.kind]


@dataclass(frozen=True, eq=False)
class RankedList:
    """Named clusters, the best first, with a column for each of their figures.

    A short list holds its `results`, and a project can store it. A long one holds only the columns
    and each cluster's number in the map or the grouping, from which its owner makes the cluster
    when the user chooses it.
    """

    title: str  # of the names' column
    names: pl.Series
    figures: tuple[Figure, ...] = ()
    results: tuple[Result, ...] = ()
    numbers: Ints | None = field(default=None, metadata={"stored": False})  # None: 0, 1, 2…
    colour_of: Callable[[int], str] | None = field(default=None, metadata={"stored": False})

    def __post_init__(self) -> None:
        lengths = {len(self.results or self.names), *(len(it.values) for it in self.figures)}
        if lengths != {len(self.names)}:
            raise ValueError("the columns of a ranked list differ in length")

    @classmethod
    def of(cls, title: str, named: Sequence[tuple[str, Result]], *figures: Figure) -> RankedList:
        """List some results with their sizes, and then any further figures."""
        names = pl.Series([name for name, _ in named], dtype=pl.String)
        sizes = pl.Series([result.cluster.size for _, result in named], dtype=pl.Int64)
        results = tuple(result for _, result in named)
        return cls(title, names, (Figure("Size", sizes, "count"), *figures), results)

    def __len__(self) -> int:
        return len(self.names)

    @property
    def by_name(self) -> dict[str, Cluster]:
        """The clusters that it holds. If two share a name, all names get their rank in front."""
        names = self.names.to_list()
        if len(set(names)) < len(names):
            names = [f"{rank}. {name}" for rank, name in enumerate(names, 1)]
        return {name: result.cluster for name, result in zip(names, self.results, strict=True)}

    def place_of(self, result: Result | None) -> int | None:
        """Return the place of a result that it holds, or None."""
        return next((at for at, own in enumerate(self.results) if own.is_same(result)), None)
