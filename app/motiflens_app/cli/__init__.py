"""The command line. Only the window's own command imports Qt.

This module imports next to nothing: `--version` and `--help` do not wait for the library, and
Ctrl-C is in hand before anything slow is loaded.
"""

import gc
import sys
from importlib.util import find_spec
from pathlib import Path
from runpy import run_path

from motiflens_app.common.process import INTERRUPTED, run_and_exit
from motiflens_app.console.streams import OutputFailed, guarded_streams

_REFUSED = 2
_UNREAD = 1


def main() -> None:
    run_and_exit(lambda: run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Carry out a command line and return its exit status."""
    with guarded_streams():
        try:
            try:
                return _carry_out(arguments)
            finally:
                sys.stdout.flush()
        except OutputFailed as error:
            return _UNREAD if error.reader_has_left else _refuse(str(error))
        except KeyboardInterrupt:
            return INTERRUPTED


def _carry_out(arguments: list[str]) -> int:
    if arguments[:1] == ["--version"]:
        print(f"MotifLens {_version()}")
        return 0
    from motiflens_app.cli import subcommands

    if arguments and arguments[0] in subcommands.HELP:
        return subcommands.invoke(subcommands.summaries(), arguments[:1])
    if not arguments or arguments[0] not in subcommands.listed():
        arguments = [subcommands.WINDOW, *arguments]
        gc.disable()  # for quicker imports; the window then collects on its own thread

    from motiflens import InputError
    from motiflens_app.common.wording import OUT_OF_MEMORY

    try:
        return subcommands.carry_out(arguments)
    except InputError as error:
        return _refuse(str(error))
    except MemoryError:
        return _refuse(OUT_OF_MEMORY)


def _version() -> str:
    """The library's version, read without importing the library."""
    library = find_spec("motiflens")
    assert library is not None
    return str(run_path(str(Path(str(library.origin)).parent / "runtime/_version.py"))["VERSION"])


def _refuse(message: str) -> int:
    print(f"motiflens: {message}", file=sys.stderr)
    return _REFUSED
