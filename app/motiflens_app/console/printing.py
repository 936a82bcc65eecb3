"""What all commands share: options, reading the graph, progress and output."""

import json
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Annotated, TypeVar

import typer
from rich.console import Console
from rich.progress import Progress

from motiflens import Graph, InputError
from motiflens._streams import last
from motiflens._wording import printable
from motiflens.io.writers._csv import csv_path
from motiflens.io.writers._graphs import GRAPH_WRITERS

SemicolonsOption = Annotated[
    bool, typer.Option("--semicolons", help="Write CSV with semicolons and decimal commas.")
]
TableOption = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write the table as CSV.")
]
ExactOption = Annotated[
    bool | None,
    typer.Option("--exact/--estimate", help="[default: exact wherever that is cheaper]"),
]
ORDER_HELP = "The motif: 2 for edges, 3 for triangles, up to 8 for cliques of that size."
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]

_Snapshot = TypeVar("_Snapshot")


def drain(
    title: str, snapshots: Iterable[_Snapshot], done: Callable[[_Snapshot], float]
) -> _Snapshot:
    """Run a stream to its answer, under a progress bar if someone is watching."""
    if not sys.stderr.isatty():
        return last(snapshots)
    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task(title, total=1.0)
        for snapshot in snapshots:
            bar.update(task, completed=done(snapshot))
    return snapshot


def separator(semicolons: bool) -> str:
    return ";" if semicolons else ","


def check_output(output: Path | None, *inputs: Path | None, is_table: bool = False) -> None:
    """Refuse, before any work, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if is_table or output.suffix.lower() not in GRAPH_WRITERS:
        csv_path(output)
    if output.is_dir():
        raise InputError(f"Cannot write {output}: it is a folder.")
    if not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    if output.is_file() and any(
        path and path.exists() and path.samefile(output) for path in inputs
    ):
        raise InputError(f"Will not write over {output}: it is also an input.")


def print_reading_notes(graph: Graph, *, simple: bool = True) -> None:
    """A run that is not on the `simple` graph says for itself what it merged and ignored."""
    losses = () if simple or graph._links is None else graph._links.losses
    print_notes(note for note in graph.notes if note not in losses)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


def print_table(rows: list[list[str]], *, texts: int = 1) -> None:
    """The first `texts` columns are set left, the numbers after them right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if at < texts else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def json_line(record: Mapping[str, object]) -> str:
    return json.dumps(record, allow_nan=False)


def print_json(record: Mapping[str, object]) -> None:
    print(json_line(record))


def field_lines(fields: dict[str, str], notes: Iterable[str] = ()) -> str:
    rows = [*fields.items(), *(("Note", note) for note in notes)]
    return "\n".join(f"{name + ':':<13}{printable(value)}" for name, value in rows)


def print_fields(fields: dict[str, str], notes: Iterable[str] = ()) -> None:
    print(field_lines(fields, notes))
