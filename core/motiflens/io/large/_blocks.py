"""Files that grow a block at a time, so that none of them need fit in memory."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from motiflens.graph import BlockedTable
from motiflens.runtime import mapped_array, pl, release_pages, require_memory

_BYTES_A_CELL = 40  # memory per cell of text, while a column is put together


class Blocks:
    """A table stored as compressed blocks of rows, one after another in one file."""

    def __init__(self, path: Path, ends: Iterable[int] = ()) -> None:
        self.path, self.ends = path, list(ends)
        # A finished file is mapped, so that it stays readable if the cache is cleared.
        self._content = mapped_array(path, np.uint8) if self.ends else None

    def add(self, frame: pl.DataFrame) -> None:
        packed = io.BytesIO()
        frame.write_ipc(packed, compression="lz4")
        with self.path.open("ab") as file:
            file.write(packed.getbuffer())
            self.ends.append(file.tell())

    def __iter__(self) -> Iterator[pl.DataFrame]:
        for start, end in pairwise([0, *self.ends]):
            if self._content is None:
                packed = np.fromfile(self.path, np.uint8, end - start, offset=start)
            else:
                packed = self._content[start:end].copy()
                release_pages(self._content)
            yield pl.read_ipc(packed.tobytes())


class StoredColumns(BlockedTable):
    """The edges' columns on disk. Each is read when it is asked for, and not kept."""

    def __init__(self, blocks: Mapping[str, Blocks], rows: int) -> None:
        self.blocks, self._rows = blocks, rows

    def __getitem__(self, name: str) -> pl.Series:
        require_memory(_BYTES_A_CELL * self._rows, "Reading a column of the edges")
        return pl.concat(self.blocks_of(name))

    def blocks_of(self, name: str) -> Iterator[pl.Series]:
        return (block.to_series().alias(name) for block in self.blocks[name])

    def __contains__(self, name: object) -> bool:
        return name in self.blocks

    def __iter__(self) -> Iterator[str]:
        return iter(self.blocks)

    def __len__(self) -> int:
        return len(self.blocks)
