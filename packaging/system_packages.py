"""What pip cannot bring on Linux: Qt's system libraries, a font, and Debian's venv module."""

import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "app"))  # nothing is installed yet

from motiflens_app.common.system_libraries import (
    FONT,
    advice,
    apt_commands,
    as_root,
    install_commands,
    missing_libraries,
)

Say = Callable[[str], None]

_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts")


def ensure_venv(say: Say) -> bool:
    """Debian and Ubuntu ship Python without the part that puts pip in an environment."""
    if importlib.util.find_spec("ensurepip") is not None or not shutil.which("apt-get"):
        return True
    return _install(
        apt_commands([f"python3.{sys.version_info.minor}-venv"]), "Python's venv module", say
    )


def ensure_qt(python: Path, say: Say, *, on_screen: bool) -> bool:
    """Install what the environment's Qt lacks or, with no right to, say how."""
    if sys.platform != "linux":
        return True
    missing = _missing_libraries(python, on_screen)
    if not any(next(Path(folder).rglob("*.[ot]t[fc]"), None) for folder in _FONT_FOLDERS):
        missing.append(FONT)
    if not missing:
        return True
    needs_only_font = missing == [FONT]  # there may be one where we did not look
    return _install(install_commands(missing), ", ".join(missing), say) or needs_only_font


def _missing_libraries(python: Path, on_screen: bool) -> list[str]:
    roots = list(python.parents[1].glob("lib/python*/site-packages/PySide6/Qt"))
    return missing_libraries(roots[0], on_screen=on_screen) if roots else []


def _install(commands: list[list[str]], what: str, say: Say) -> bool:
    sudo = as_root()
    if commands and (not sudo or (shutil.which("sudo") and _quietly(["sudo", "-n", "true"]))):
        say(f"installing {what}.")
        # A failed update, as from one dead source, need not stop the installation.
        if [_quietly([*sudo, *command]) for command in commands][-1]:
            return True
    say(advice(commands, what))
    return False


def _quietly(command: list[str]) -> bool:
    unattended = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, env=unattended)
    return done.returncode == 0
