"""Running a script in a process of its own: for code that holds the GIL, or that could crash."""

import subprocess
import sys
import tempfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from motiflens.runtime._errors import InputError

_PAUSE = 0.03  # seconds


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder for a `with` block. An `OSError` in the block becomes an `InputError`."""
    try:
        with tempfile.TemporaryDirectory(prefix="motiflens-") as name:
            yield Path(name)
    except OSError as error:
        raise InputError(f"Cannot use the folder for temporary files: {error.strerror}.") from error


def command_for(script: Path, *arguments: object) -> list[str]:
    """The command that runs a script. multiprocessing would run the user's own script again."""
    return [sys.executable, "-P", str(script), *map(str, arguments)]


def run_script(script: Path, folder: Path, *arguments: object) -> Generator[None, None, str | None]:
    """Run a script, pausing while it works.

    Returns why it failed, or None. Cancelling ends the process.
    """
    command = command_for(script, folder, *arguments)
    with (
        (folder / "log").open("wb") as log,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process,
    ):
        try:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_PAUSE)
                yield
        finally:
            process.kill()
    if not process.returncode:
        return None
    said = (folder / "log").read_text(errors="replace").strip().rpartition("\n")[2]
    return said or "its process was ended, perhaps for lack of memory."
