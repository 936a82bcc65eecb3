"""The result of a comparison."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from motiflens.graph import View
from motiflens.results import Cover
from motiflens.runtime import (
    Floats,
    InputError,
    Int64s,
    counted,
    listed,
    one_of,
    own_fields,
    pl,
    quoted,
    restore_frozen,
)


@dataclass(frozen=True, eq=False, repr=False)
class Triads:
    """Each group's mean coefficients. Arrays follow `groups`, and are empty until those are made.

    Attributes:
        coefficients: The coefficients that were asked for.
        samples: How many sampled edges the estimates rest on; 0 if they are exact.
        is_exact: Whether the values are exact.
        q: For each coefficient, the share of a triangle that a sampled edge's ends get.
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
        seconds: The time spent in the method, not between its snapshots.
        notes: What the user should know about how it came about.
    """

    _view: View
    _groups: Cover
    coefficients: tuple[str, ...]
    _values: Floats  # indexed as in `values_of`
    samples: int = 0
    is_exact: bool = False
    q: tuple[float, ...] = ()
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()

    __getstate__, __setstate__ = own_fields, restore_frozen

    @property
    def groups(self) -> list[str]:
        """The groups' names."""
        return self._groups.names.to_list()

    @property
    def sizes(self) -> Int64s:
        """The number of nodes in each group."""
        return self._groups.sizes

    def members(self, group: str) -> list[str]:
        """List one group's nodes.

        Args:
            group: One of `groups`.

        Returns:
            Their ids.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> triads = motiflens.triadic(graph, "degree")
            >>> triads.members("2")
            ['1', '2']
        """
        nodes = self._groups.members(group_number(self._groups, group))
        return self._view.listed_ids(nodes)

    def estimates(self, coefficient: str = "clustering") -> Floats:
        """Get the groups' means.

        Args:
            coefficient: One of `coefficients`.

        Returns:
            A value for each group; NaN in an early snapshot, where nothing is known yet.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> triads = motiflens.triadic(graph, "degree")
            >>> triads.estimates("closure").round(2).tolist()
            [0.0, 0.67, 1.0]
        """
        return self._values[0, :, self._column(coefficient)]

    def interval(self, coefficient: str = "clustering") -> tuple[Floats, Floats]:
        """Get the intervals around `estimates`.

        Args:
            coefficient: One of `coefficients`.

        Returns:
            The low ends and the high ends. With a chance of 1 - eta, all of them hold in all of a
            run's snapshots.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> triads = motiflens.triadic(graph, "degree")
            >>> low, high = triads.interval()
            >>> float(low[1]), float(high[1])
            (1.0, 1.0)
        """
        column = self._column(coefficient)
        return self._values[1, :, column], self._values[2, :, column]

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the means.

        Returns:
            A row for each group and coefficient: `group`, `size`, `coefficient`, `estimate`, `low`,
            `high` and `samples`.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> triads = motiflens.triadic(graph, "degree")
            >>> triads.to_frame().row(2)
            ('2', 2, 'clustering', 1.0, 1.0, 1.0, 0)
        """
        groups = np.repeat(np.arange(len(self._groups)), len(self.coefficients))
        estimate, low, high = self._values.reshape(3, -1)
        columns = {
            "group": self._groups.names.gather(groups),
            "size": self.sizes[groups],
            "coefficient": pl.Series(self.coefficients * len(self._groups), dtype=pl.String),
            "estimate": estimate,
            "low": low,
            "high": high,
            "samples": np.full(len(groups), self.samples),
        }
        return pl.DataFrame(columns, nan_to_null=True)

    def __repr__(self) -> str:
        how = "exact" if self.is_exact else f"from {counted(self.samples, 'sample')}"
        groups = counted(len(self._groups), "group")
        return f"<Mean {' and '.join(self.coefficients)} of {groups}, {how}>"

    def _column(self, coefficient: str) -> int:
        return self.coefficients.index(one_of("coefficient", coefficient, self.coefficients))


def group_number(groups: Cover, name: str) -> int:
    number = groups.names.index_of(str(name))
    if number is None:
        known = listed(groups.names.to_list(), most=8)
        raise InputError(f"No group is called {quoted(str(name))}. There are: {known}.")
    return number


def groups_of(triads: Triads) -> Cover:
    """The groups that are compared. All snapshots of a run that have groups share them."""
    return triads._groups


def values_of(triads: Triads) -> Floats:
    """A snapshot's values, indexed by (estimate, low, high), then by group, then by coefficient."""
    return triads._values


def compared_view(triads: Triads) -> View:
    """The view whose groups are compared."""
    return triads._view
