"""Progress bars, tables, fields and JSON lines on the terminal."""

import json
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from motiflens import Graph, __version__
from motiflens.graph import COLUMNS_ARE_KEPT, view_of
from motiflens.runtime import last, printable

_Snapshot = TypeVar("_Snapshot")


def run_to_end(
    title: str, snapshots: Iterable[_Snapshot], done: Callable[[_Snapshot], float]
) -> _Snapshot:
    """Run a stream and return its last snapshot, with a progress bar if stderr is a terminal."""
    if not sys.stderr.isatty():
        return last(snapshots)
    from rich.console import Console  # slow to import
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task(title, total=1.0)
        for snapshot in snapshots:
            bar.update(task, completed=done(snapshot))
    return snapshot


def print_reading_notes(graph: Graph, *, simple: bool = True) -> None:
    """Print the notes on how the graph was read.

    A run that does not use the `simple` graph keeps directions or repeats, so the notes that these
    were dropped are left out.
    """
    edges = view_of(graph).dataset.edge_list
    losses = () if simple or edges is None else edges.losses
    if view_of(graph).digest:  # the columns are in use, so there is no need to offer them
        losses += tuple(note for note in graph.notes if note.endswith(COLUMNS_ARE_KEPT))
    print_notes(note for note in graph.notes if note not in losses)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


def print_table(rows: list[list[str]], *, texts: int = 1) -> None:
    """Print rows in columns. The first `texts` columns align left, and the others right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if at < texts else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def json_line(record: Mapping[str, object]) -> str:
    """A result, with the version that found it."""
    return json.dumps({**record, "version": __version__}, allow_nan=False)


def print_json(record: Mapping[str, object]) -> None:
    print(json_line(record))


def field_lines(fields: Mapping[str, str | list[str]], notes: Iterable[str] = ()) -> str:
    """A line for each field, or one for each entry of a list."""
    rows = [*fields.items(), *(("Note", note) for note in notes)]
    return "\n".join(
        f"{'' if at else name + ':':<13}{printable(line)}"
        for name, value in rows
        for at, line in enumerate([value] if isinstance(value, str) else value)
    )


def print_fields(fields: Mapping[str, str | list[str]], notes: Iterable[str] = ()) -> None:
    print(field_lines(fields, notes))
