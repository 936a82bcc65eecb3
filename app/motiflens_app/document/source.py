"""The files that ship with the app, and the catalogue of sample graphs among them."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from motiflens._lfr import Recipe
from motiflens.io._options import ReadOptions


def resource(*parts: str) -> Path:
    root = Path(__file__).resolve().parents[2]
    checkout = root.parent / "resources"
    in_checkout = (checkout / "samples" / "samples.toml").exists()
    return Path(checkout if in_checkout else root / "motiflens_resources", *parts)


@dataclass(frozen=True)
class Source:
    """Where a graph comes from, and how to introduce it."""

    title: str
    edges: Path | Recipe
    nodes: Path | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    work: Path | None = None  # a project without its graph, which `edges` then holds
    seed: str | None = None
    colour_by: str | None = None
    truth: str | None = None  # the attribute to score clusters against
    hint: str = "Click a node, or search for one, to find its cluster. Shift-click adds a seed."
    credit: str = ""
    is_whole: bool = True  # not so once a node table is added that `nodes` cannot stand for

    @property
    def is_lasting(self) -> bool:
        """Whether reading these files again would give the graph."""
        is_file = isinstance(self.edges, Path) and self.edges.is_file()
        return is_file and self.work is None and self.is_whole

    @classmethod
    def file(
        cls, edges: Path, nodes: Path | None = None, options: ReadOptions | None = None
    ) -> "Source":
        return cls(edges.name, edges, nodes, options or ReadOptions())


def samples() -> list[Source]:
    """The one to open on comes first."""
    entries = tomllib.loads(resource("samples", "samples.toml").read_text("utf-8"))["sample"]
    for entry in entries:
        for key in entry.keys() & {"edges", "nodes"}:
            entry[key] = resource("samples", entry[key])
    return [Source(**entry) for entry in entries]
