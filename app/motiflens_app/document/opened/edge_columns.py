"""What a graph's edge columns can serve for, so that each is offered only there."""

from dataclasses import dataclass

import numpy as np

from motiflens.graph import Dataset, Weighting, plain_strength, weight_columns


@dataclass(frozen=True)
class EdgeColumns:
    """The names of the edges' columns, by what they hold."""

    names: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    ordered: tuple[str, ...] = ()  # numbers and dates
    has_repeats: bool = False  # whether an edge may have several rows
    strength: Weighting | None = None  # by a column that is plainly meant as a weight
    signed: tuple[str, ...] = ()  # `abs(NAME)` of those with negative numbers, for filters

    @classmethod
    def of(cls, dataset: Dataset) -> "EdgeColumns":
        """This parses the columns, so it is for a worker. A large graph is judged by its start."""
        if (edges := dataset.edge_list) is None:
            return cls()
        columns, numbers = edges.data.typed_columns, tuple(weight_columns(dataset))
        ordered = tuple(
            name for name in columns if name in numbers or columns[name].head.times.values.count()
        )
        signed = tuple(
            columns[name].absolute.name
            for name in numbers
            if (columns[name].head.numbers.values < 0).any()
        )
        spare_rows = len(edges.tails) - dataset.adjacency.edge_count
        if spare_rows and dataset.reference is None:
            spare_rows -= int(np.count_nonzero(edges.tails == edges.heads))
        return cls(
            tuple(columns), numbers, ordered, spare_rows > 0, plain_strength(dataset), signed
        )
