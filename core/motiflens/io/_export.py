"""Clusters as CSV."""

import csv
import math
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from motiflens._cluster import Cluster
from motiflens._errors import InputError
from motiflens._streams import finish
from motiflens.io._read import FilePath
from motiflens.motifs._index import motif_index

_COLUMNS = ("cluster", "node", "rank", "score", "is_seed", "method", "conductance", "order")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def write_csv(
    clusters: Cluster | Iterable[Cluster] | Mapping[str, Cluster], path: FilePath
) -> None:
    """Write one row a member. Clusters are numbered from 1, or named by the mapping's keys."""
    if isinstance(clusters, Cluster):
        clusters = [clusters]
    if not isinstance(clusters, Mapping):
        clusters = {str(number): one for number, one in enumerate(clusters, 1)}
    found = clusters.values()
    attributes = list(dict.fromkeys(name for one in found for name in one._graph.attribute_names))
    in_parts = any(one._within for one in found)
    rows = [_header([*_COLUMNS, *["within"] * in_parts], attributes)]
    rows += [
        row for name, one in clusters.items() for row in _rows(name, one, attributes, in_parts)
    ]
    write_rows(rows, path, plain=all(cell.isascii() for row in rows for cell in row))


def write_rows(rows: Iterable[list[str]], path: FilePath, *, plain: bool) -> None:
    """Write cells so that a spreadsheet shows them as they are, all or nothing.

    Excel needs a byte-order mark to show accents; `plain` ASCII is better off without it.
    """
    with (
        replacing(Path(path)) as draft,
        draft.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file,
    ):
        csv.writer(file).writerows([_inert(cell) for cell in row] for row in rows)


def _header(names: list[str], attributes: list[str]) -> list[str]:
    for attribute in attributes:
        name = attribute
        while name in names or (name != attribute and name in attributes):
            name = f"node_{name}"
        names.append(name)
    return names


def _rows(
    name: str, cluster: Cluster, attributes: list[str], in_parts: bool
) -> Iterator[list[str]]:
    if cluster.provisional:
        finish(motif_index(cluster._graph, cluster.order).complete())
        cluster = cluster._updated()
    known = cluster._graph._nodes.attributes
    columns = [
        known[key].gather(cluster._nodes).to_list() if key in known else [None] * cluster.size
        for key in attributes
    ]
    conductance = "" if cluster.conductance is None else repr(cluster.conductance)
    run, seeds = [cluster.method, conductance, str(cluster.order)], len(cluster._seeds)
    run += [str(cluster._within or "")] * in_parts
    members = zip(cluster.members, cluster.scores.tolist(), *columns, strict=True)
    for rank, (node, score, *values) in enumerate(members, 1):
        is_seed = "true" if rank <= seeds else "false"
        shown = "" if math.isnan(score) else f"{score:.6g}"
        yield [name, node, str(rank), shown, is_seed, *run, *(v or "" for v in values)]


def inert_column(cells: pl.Series) -> pl.Series:
    """`_inert`, for many cells at once."""
    risky = cells.str.contains(f"^{_FORMULA.pattern}").arg_true()
    return cells.clone().scatter(risky, [_inert(cell) for cell in cells.gather(risky)])


def _inert(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell) else cell


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which replaces the file only once it is whole and on disk."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            yield path
            return
        target = path.resolve()
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
