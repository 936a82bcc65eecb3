"""The list of subcommands. A subcommand's module is imported only when it is to run."""

from __future__ import annotations

import ast
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from motiflens_app import features

if TYPE_CHECKING:  # the window may start without it
    import typer

HELP = ["-h", "--help"]
WINDOW = "window"
_CACHE = "cache"


def listed() -> dict[str, str]:
    """The module of each subcommand that `--help` lists, by its name."""
    return {"info": _own("info"), **features.subcommands(), _CACHE: _own(_CACHE)}


def commands(only: str | None = None) -> typer.Typer:
    """The command line, with all of its subcommands or `only` one."""
    from motiflens_app.console.graph_options import reads_graph

    app = _without_commands()
    for name, module_name in (listed() | {WINDOW: _own(WINDOW)}).items():
        if only in (None, name):
            module, is_window = import_module(module_name), name == WINDOW
            run = module.run if name == _CACHE else reads_graph(module.run, optional=is_window)
            settings = getattr(module, "CONTEXT_SETTINGS", None)
            app.command(name, context_settings=settings, hidden=is_window)(run)
    return app


def summaries() -> typer.Typer:
    """A command line that can only give its own help, which it reads from the modules' source."""
    app = _without_commands()
    for name, module_name in listed().items():
        spec = find_spec(module_name)
        assert spec is not None
        source = ast.parse(Path(str(spec.origin)).read_bytes())
        (run,) = (it for it in source.body if isinstance(it, ast.FunctionDef) and it.name == "run")
        app.command(name, help=ast.get_docstring(run))(lambda: None)
    return app


def carry_out(arguments: list[str]) -> int:
    """Run a subcommand. The window alone, or with just a file, is spared the parser's start-up."""
    name, *rest = arguments
    if name != WINDOW or len(rest) > 1 or any(word.startswith("-") for word in rest):
        return invoke(commands(only=name), arguments)
    from motiflens.io import ReadOptions
    from motiflens_app.cli import window
    from motiflens_app.console.graph_input import GraphInput

    return window.run(GraphInput(Path(rest[0]) if rest else None, (), ReadOptions()))


def invoke(app: typer.Typer, arguments: list[str]) -> int:
    """Run a command line, and leave its errors alone: typer would take an `EOFError` for Ctrl-C."""
    import typer

    group = typer.main.get_group(app)
    try:
        with group.make_context("motiflens", list(arguments)) as context:
            return int(group.invoke(context) or 0)
    except typer.Exit as end:
        return end.exit_code
    except typer.TyperException as error:
        from motiflens import InputError

        raise InputError(error.format_message()) from error


def _without_commands() -> typer.Typer:
    import typer

    return typer.Typer(
        help="Explore a network's communities. "
        "With no command, `motiflens [GRAPH]` opens the window.",
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": HELP},
    )


def _own(name: str) -> str:
    return f"{__package__}.{name}"
