"""The library's calls that read graphs and projects."""

from collections.abc import Iterator
from pathlib import Path

from motiflens.graph import Graph
from motiflens.io._options import FilePath, ReadOptions
from motiflens.io._read import Reading, run_read
from motiflens.runtime import last


def read(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    separator: str | None = None,
    skip: int = 0,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
) -> Graph:
    """To do."""
    found = last(
        stream_read(
            path,
            nodes=nodes,
            format=format,
            header=header,
            source=source,
            target=target,
            separator=separator,
            skip=skip,
            encoding=encoding,
            sheet=sheet,
            member=member,
        )
    ).graph
    assert found is not None
    return found


def stream_read(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    separator: str | None = None,
    skip: int = 0,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
) -> Iterator[Reading]:
    """`read`, with progress. Stop iterating to cancel."""
    options = ReadOptions(format, header, source, target, separator, skip, encoding, sheet, member)
    return run_read(Path(path), None if nodes is None else Path(nodes), options)
