"""What pip cannot bring on Linux: Qt's system libraries, a font, and Debian's venv module."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

Say = Callable[[str], None]

_FONT = "a font"
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts")
# Debian names most packages after their library: libxcb-icccm.so.4 is in libxcb-icccm4.
_APT_NAMES = {
    _FONT: "fonts-dejavu-core",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}
_PACMAN_NAMES = {
    _FONT: "ttf-dejavu",
    "libEGL": "libglvnd",
    "libGL": "libglvnd",
    "libdbus": "dbus",
    "libfontconfig": "fontconfig",
    "libfreetype": "freetype2",
    "libglib": "glib2",
    "libgthread": "glib2",
    "libX11": "libx11",
    "libxcb-cursor": "xcb-util-cursor",
    "libxcb-icccm": "xcb-util-wm",
    "libxcb-image": "xcb-util-image",
    "libxcb-keysyms": "xcb-util-keysyms",
    "libxcb-render-util": "xcb-util-renderutil",
    "libxcb-util": "xcb-util",
    "libxcb": "libxcb",
    "libxkbcommon": "libxkbcommon-x11",
}


def ensure_venv(say: Say) -> bool:
    """Debian and Ubuntu ship Python without the part that puts pip in an environment."""
    if importlib.util.find_spec("ensurepip") is not None or not shutil.which("apt-get"):
        return True
    return _install(_apt([f"python3.{sys.version_info.minor}-venv"]), "Python's venv module", say)


def ensure_qt(python: Path, say: Say, *, on_screen: bool) -> bool:
    """Install what the environment's Qt lacks or, with no right to, say how."""
    if sys.platform != "linux":
        return True
    missing = _missing_libraries(python, on_screen)
    if not any(next(Path(folder).rglob("*.[ot]t[fc]"), None) for folder in _FONT_FOLDERS):
        missing.append(_FONT)
    if not missing:
        return True
    needs_only_font = missing == [_FONT]  # there may be one where we did not look
    return _install(install_commands(missing), ", ".join(missing), say) or needs_only_font


def install_commands(missing: list[str]) -> list[list[str]]:
    """For this system's package manager; none if it is not a known one."""
    if shutil.which("apt-get"):
        return _apt([_APT_NAMES.get(name) or _debian_name(name) for name in missing])
    if shutil.which("pacman"):
        known = _PACMAN_NAMES.items()
        names = [next((v for k, v in known if name.startswith(k)), name) for name in missing]
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted(set(names))]]
    for manager, font in (("dnf", "dejavu-sans-fonts"), ("zypper", "dejavu-fonts")):
        if shutil.which(manager):
            names = [font if name == _FONT else f"{name}()(64bit)" for name in missing]
            return [[manager, "install", "-y", *names]]
    return []


def _apt(packages: list[str]) -> list[list[str]]:
    return [["apt-get", "update"], ["apt-get", "install", "-y", *sorted(set(packages))]]


def _debian_name(library: str) -> str:
    stem, _, version = library.lower().partition(".so.")
    return f"{stem}{'-' * stem[-1].isdigit()}{version}"


def _missing_libraries(python: Path, on_screen: bool) -> list[str]:
    parts = ["lib/libQt6Widgets.so.6", "lib/libQt6OpenGLWidgets.so.6"]
    parts.append(f"plugins/platforms/libq{'xcb' if on_screen else 'offscreen'}.so")
    roots = list(python.parents[1].glob("lib/python*/site-packages/PySide6/Qt"))
    if not roots or not shutil.which("ldd"):
        return []
    command = ["ldd", *(str(roots[0] / part) for part in parts)]
    report = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"}
    )
    return sorted(set(re.findall(r"(\S+) => not found", report.stdout)))


def _install(commands: list[list[str]], what: str, say: Say) -> bool:
    if not commands:
        say(f"this system lacks {what}. Install that with its package manager, then try again.")
        return False
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    if not sudo or (shutil.which("sudo") and _quietly(["sudo", "-n", "true"])):
        say(f"installing {what}.")
        # A failed update, as from one dead source, need not stop the installation.
        if [_quietly([*sudo, *command]) for command in commands][-1]:
            return True
    line = " && ".join(shlex.join([*sudo, *command]) for command in commands)
    say(f"this system lacks {what}. Run this, then try again:\n\n    {line}\n")
    return False


def _quietly(command: list[str]) -> bool:
    unattended = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, env=unattended)
    return done.returncode == 0
