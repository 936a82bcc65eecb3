"""The command line. Only the window's own command imports Qt."""

import io
import sys

import typer

from motiflens import InputError, __version__
from motiflens_app.cli import cache, info, window
from motiflens_app.common.wording import OUT_OF_MEMORY
from motiflens_app.console.graph_input import reads_graph
from motiflens_app.features import subcommands

_WINDOW = "window"


def commands() -> typer.Typer:
    """Build the command line from the app's own subcommands and those of each feature."""
    app = typer.Typer(
        help="Explore a network's communities. "
        "With no command, `motiflens [GRAPH]` opens the window.",
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.command("info")(reads_graph(info.run))
    for name, module in subcommands():
        context_settings = getattr(module, "CONTEXT_SETTINGS", None)
        app.command(name, context_settings=context_settings)(reads_graph(module.run))
    app.command("cache")(cache.run)
    app.command(_WINDOW, hidden=True)(reads_graph(window.run, optional=True))
    return app


def main() -> None:
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Carry out a command line and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # ids may not fit the console's encoding
    first = arguments[0] if arguments else None
    if first == "--version":
        print(f"MotifLens {__version__}")
        return 0
    app = commands()
    named = [command.name for command in app.registered_commands if not command.hidden]
    if first not in (*named, "-h", "--help"):
        arguments = [_WINDOW, *arguments]
    try:
        command = typer.main.get_command(app)
        return int(command.main(arguments, "motiflens", standalone_mode=False) or 0)
    except InputError as error:
        return _refuse(str(error))
    except MemoryError:
        return _refuse(OUT_OF_MEMORY)
    except typer.TyperException as error:
        return _refuse(error.format_message())
    except (KeyboardInterrupt, typer.Abort):
        return 130


def _refuse(message: str) -> int:
    print(f"motiflens: {message}", file=sys.stderr)
    return 2
