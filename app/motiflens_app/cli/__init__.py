"""The command line. Only the window's own command imports Qt."""

import io
import sys

import typer

from motiflens import InputError, __version__
from motiflens_app.cli import cache, info, window
from motiflens_app.common.wording import OUT_OF_MEMORY
from motiflens_app.console.graph_input import reads_graph
from motiflens_app.features.around.commands import cluster
from motiflens_app.features.compare.commands import triadic
from motiflens_app.features.heatmap.commands import balls, seeds
from motiflens_app.features.split.commands import peel

_WINDOW = "window"

_commands = typer.Typer(
    help="Explore a network's communities. With no command, `motiflens [GRAPH]` opens the window.",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_commands.command("info")(reads_graph(info.run))
_commands.command("cluster")(reads_graph(cluster.run))
_commands.command("peel")(reads_graph(peel.run))
_commands.command("balls", context_settings={"allow_extra_args": True})(reads_graph(balls.run))
_commands.command("seeds")(reads_graph(seeds.run))
_commands.command("triadic")(reads_graph(triadic.run))
_commands.command("cache")(cache.run)
_commands.command(_WINDOW, hidden=True)(reads_graph(window.run, optional=True))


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
    named = [command.name for command in _commands.registered_commands if not command.hidden]
    if first not in (*named, "-h", "--help"):
        arguments = [_WINDOW, *arguments]
    try:
        command = typer.main.get_command(_commands)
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
