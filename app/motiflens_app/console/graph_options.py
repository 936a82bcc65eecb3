"""The options that say how to read a command's GRAPH."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from motiflens import InputError
from motiflens.io import FORMATS, SEPARATORS, TABLES, ReadOptions
from motiflens_app.console.graph_input import GraphInput


def _text(metavar: str, about: str) -> Any:
    return Annotated[str | None, typer.Option(metavar=metavar, help=about)]


def _tests(about: str) -> Any:
    return Annotated[list[str] | None, typer.Option(metavar="TEST", help=about)]


_PATH = typer.Argument(metavar="GRAPH", help="A table, a graph file or a project.")
_OPTIONS = {
    "nodes": Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A table of node attributes. Repeat it for more."),
    ],
    "format": _text("NAME", f"{', '.join([*TABLES, *FORMATS])}.  [default: detect]"),
    "header": Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether the first row names columns."),
    ],
    "source": _text("COLUMN", "The edges' first ends, by name or number."),
    "target": _text("COLUMN", "The edges' second ends; or several, as in 2-5."),
    "separator": _text("MARK", f"Between GRAPH's cells: {', '.join(SEPARATORS)} or a character."),
    "skip": Annotated[int | None, typer.Option(metavar="N", help="Lines to skip at the top.")],
    "encoding": _text("NAME", "Such as utf-8, cp1250 or shift-jis."),
    "sheet": _text("NAME", "Which sheet of a workbook."),
    "member": _text("NAME", "Which file of an archive, or which array."),
    "two_mode": Annotated[
        bool | None, typer.Option("--two-mode", help="The two ends are different kinds of node.")
    ],
    "project": _text("SIDE", "source or target: link the nodes of that kind by what they share."),
    "split": _text("MARK", "Cells hold lists, with this between the names."),
    "keep_edges": _tests("Keep only these rows, as in 'weight>=0.7'. Repeat it for more."),
    "keep_nodes": _tests("Keep only these nodes, as in 'Class=A|B', 'degree>1' or 'component=1'."),
}


def reads_graph(command: Callable[..., Any], *, optional: bool = False) -> Callable[..., Any]:
    """Give a command GRAPH and the reading options, in place of its `graph_input` parameter."""

    @wraps(command)
    def run(path: Path | None, nodes: list[Path] | None, **arguments: Any) -> Any:
        values = {name: arguments.pop(name) for name in _OPTIONS if name != "nodes"}
        values = {name: value for name, value in values.items() if value is not None}
        if path is None and (named := [*["nodes"] * bool(nodes), *values]):
            raise InputError(f"--{named[0].replace('_', '-')} needs a GRAPH to go with it.")
        tests = [tuple(values.pop(name, ())) for name in ("keep_edges", "keep_nodes")]
        graph_input = GraphInput(path, tuple(nodes or ()), ReadOptions(**values), *tests)
        return command(graph_input=graph_input, **arguments)

    keyword, empty = inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.empty
    own = inspect.signature(command).parameters.values()
    default = None if optional else empty
    parameters = [
        inspect.Parameter(
            "path", keyword, annotation=Annotated[Path | None, _PATH], default=default
        ),
        *(one.replace(kind=keyword) for one in own if one.name != "graph_input"),
        *(
            inspect.Parameter(name, keyword, annotation=it, default=None)
            for name, it in _OPTIONS.items()
        ),
    ]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run
