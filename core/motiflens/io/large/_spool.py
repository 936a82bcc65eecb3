"""Rows of edges as they are read: in memory while they are few, and then on disk."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from motiflens.io import _limits as limits
from motiflens.io.ids._ids import alike
from motiflens.io.large._blocks import Blocks, StoredColumns
from motiflens.io.large._cache import Entry
from motiflens.runtime import append_array, pl

LINES = "lines.i64"
Renaming = Callable[["pl.Series"], "pl.Series"]


class Spool:
    """Collects rows of edges, and spills them to disk once the graph is large."""

    def __init__(self, entry: Entry) -> None:
        self.entry, self.count = entry, 0
        self._held = 0
        self._sources, self._targets = list[pl.Series](), list[pl.Series]()
        self._lines: list[pl.Series] = []
        self._cells: dict[str, list[pl.Series]] = {}
        self._stored_ends: Blocks | None = None
        self._stored_cells: dict[str, Blocks] = {}
        self._renamings: list[tuple[Renaming, Renaming]] = []

    @property
    def is_large(self) -> bool:
        return self.count >= limits.LARGE

    def add(
        self,
        sources: pl.Series,
        targets: pl.Series,
        cells: Mapping[str, pl.Series],
        lines: pl.Series | None,
    ) -> None:
        self._sources.append(sources)
        self._targets.append(targets)
        self._lines += [] if lines is None else [lines]
        for name, column in cells.items():
            self._cells.setdefault(name, []).append(column)
        self.count += len(sources)
        self._held += len(sources)
        if self.is_large and self._held * (1 + len(cells)) >= limits.BLOCK:
            self._store()

    def ends(self) -> Iterator[tuple[pl.Series, pl.Series]]:
        """Yield the sources and targets in blocks. A small graph has only one block.

        Within a block, the sources and targets have the same type.
        """
        if not self.is_large:
            yield self._held_ends()
            return
        self._store()
        for frame in self._stored_ends or ():
            sources, targets = frame
            for of_sources, of_targets in self._renamings:
                sources, targets = alike([of_sources(sources), of_targets(targets)])
            yield sources, targets

    def rename(self, of_sources: Renaming, of_targets: Renaming) -> None:
        """Have `ends` translate a large graph's ids by these functions, once all rows are in."""
        self._renamings.append((of_sources, of_targets))

    def discard(self) -> None:
        """Remove what is on disk, for another spool to take this one's place."""
        self.entry.close()

    def cells(self, name: str) -> Iterator[pl.Series]:
        yield from (frame.to_series() for frame in self._stored_cells.get(name, ()))
        yield from self._cells.get(name, ())

    def columns(self, names: list[str]) -> tuple[Mapping[str, pl.Series], pl.Series | None]:
        """These columns in full, and their rows' line numbers unless those are on disk."""
        if not names:
            return {}, None
        if not self.is_large:
            return {name: pl.concat(self._cells[name]) for name in names}, pl.concat(self._lines)
        self._store()
        return StoredColumns({name: self._stored_cells[name] for name in names}, self.count), None

    def _held_ends(self) -> tuple[pl.Series, pl.Series]:
        ends, count = alike(self._sources + self._targets), len(self._sources)
        return pl.concat(ends[:count]), pl.concat(ends[count:])

    def _store(self) -> None:
        if not self._held:
            return
        folder = self.entry.draft()
        self._stored_ends = self._stored_ends or Blocks(folder / "ends.scratch")
        self._stored_ends.add(
            pl.DataFrame(dict(zip(("source", "target"), self._held_ends(), strict=True)))
        )
        for at, (name, parts) in enumerate(self._cells.items()):
            blocks = self._stored_cells.setdefault(name, Blocks(folder / f"cells-{at}.scratch"))
            blocks.add(pl.concat(parts, rechunk=True).to_frame())
        if self._lines:
            append_array(folder / LINES, pl.concat(self._lines).cast(pl.Int64).to_numpy())
        self._sources, self._targets, self._lines, self._cells, self._held = [], [], [], {}, 0
