"""A snapshot of a layout."""

from __future__ import annotations

from dataclasses import dataclass

from motiflens.runtime import Float32s, counted, own_fields, pl, restore_frozen


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """How far a layout has come.

    Attributes:
        positions: A row (x, y) for each node, in the order of `graph.ids()`; None until the first
            picture.
        progress: The share of the work that is done, from 0 to 1.
        final: Whether this is the last snapshot.
    """

    positions: Float32s | None
    progress: float
    final: bool = False
    _ids: pl.Series | None = None  # node ids, in the order of the positions

    __getstate__, __setstate__ = own_fields, restore_frozen

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the positions.

        Returns:
            A row for each node: `node`, `x` and `y`. It is empty until the first picture.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> *_, layout = motiflens.stream_layout(graph)
            >>> layout.to_frame().columns
            ['node', 'x', 'y']
        """
        if self.positions is None or self._ids is None:
            return pl.DataFrame(schema={"node": pl.String, "x": pl.Float32, "y": pl.Float32})
        x, y = self.positions.T
        return pl.DataFrame({"node": self._ids, "x": x, "y": y})

    def __repr__(self) -> str:
        nodes = "no picture yet" if self.positions is None else counted(len(self.positions), "node")
        return f"<Layout: {nodes}, {'final' if self.final else f'{self.progress:.0%} done'}>"
