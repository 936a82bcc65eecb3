"""Where a graph comes from: a file, a generator's recipe, or one of the samples."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from motiflens.graph import Recipe
from motiflens.io import ReadOptions
from motiflens_app.common.folders import resource


class FileStamp(NamedTuple):
    """What a file looked like at one moment, to notice later that it was written again."""

    path: Path
    version: tuple[int, int, int] | None  # its number on the disk, size and time; None if absent

    @classmethod
    def of(cls, path: Path) -> "FileStamp":
        try:
            status = path.stat()
        except OSError:
            return cls(path.absolute(), None)
        return cls(path.absolute(), (status.st_ino, status.st_size, status.st_mtime_ns))

    @property
    def is_outdated(self) -> bool:
        return self != FileStamp.of(self.path)


@dataclass(frozen=True)
class GraphSource:
    """Where a graph comes from, and how to introduce it."""

    title: str
    edges: Path | Recipe
    nodes: tuple[Path, ...] = ()  # node tables, in the order in which they are joined
    options: ReadOptions = field(default_factory=ReadOptions)
    recovered_state: Path | None = None  # a recovery copy's state file; `edges` is its graph
    seed: str | None = None
    motif: str | None = None  # the one to start on
    colour_by: str | None = None
    truth: str | None = None  # the attribute to score clusters against
    hint: str = "Click a node, or search for one, to find its cluster. Shift-click adds a seed."
    credit: str = ""
    is_complete: bool = True  # False once a node table is added that `nodes` does not name
    keep_edges: tuple[str, ...] = ()  # the tests to open it with, as the user wrote them
    keep_nodes: tuple[str, ...] = ()
    sets: tuple[Path, ...] = ()  # files of sets to explain clusters by

    @property
    def can_be_reread(self) -> bool:
        """Whether its files and options say all about the graph, provided that none changes."""
        is_file = isinstance(self.edges, Path) and self.edges.is_file()
        return is_file and self.recovered_state is None and self.is_complete

    @classmethod
    def file(
        cls, edges: Path, nodes: Path | Sequence[Path] = (), options: ReadOptions | None = None
    ) -> "GraphSource":
        tables = (nodes,) if isinstance(nodes, Path) else tuple(nodes)
        return cls(edges.name, edges, tables, options or ReadOptions())


def samples() -> list[GraphSource]:
    """The sample graphs. The first is the one that the window opens on."""
    entries = tomllib.loads(resource("samples", "samples.toml").read_text("utf-8"))["sample"]
    for entry in entries:
        entry["edges"] = resource("samples", entry["edges"])
        entry["options"] = ReadOptions(**entry.get("options", {}))
        for key in entry.keys() & {"nodes", "sets"}:
            entry[key] = (resource("samples", entry[key]),)
    return [GraphSource(**entry) for entry in entries]
