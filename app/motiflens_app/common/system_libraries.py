"""The system libraries that Qt needs on Linux: which are missing, and how to install them.

The launchers use this before anything is installed, so it imports only the standard library.
"""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

FONT = "a font"
# Debian names most packages after their library: libxcb-icccm.so.4 is in libxcb-icccm4.
_APT_NAMES = {
    FONT: "fonts-dejavu-core",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}
_PACMAN_NAMES = {
    FONT: "ttf-dejavu",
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


def advice_on_qt() -> str | None:
    """What to install so that this Python's Qt can open a window, or None if nothing is missing."""
    package = find_spec("PySide6")
    if sys.platform != "linux" or package is None or package.origin is None:
        return None
    missing = missing_libraries(Path(package.origin).with_name("Qt"), on_screen=True)
    return advice(install_commands(missing), ", ".join(missing)) if missing else None


def missing_libraries(qt_folder: Path, *, on_screen: bool) -> list[str]:
    parts = ["lib/libQt6Widgets.so.6", "lib/libQt6OpenGLWidgets.so.6"]
    parts.append(f"plugins/platforms/libq{'xcb' if on_screen else 'offscreen'}.so")
    if not shutil.which("ldd"):
        return []
    command = ["ldd", *(str(qt_folder / part) for part in parts)]
    report = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"}
    )
    return sorted(set(re.findall(r"(\S+) => not found", report.stdout)))


def advice(commands: list[list[str]], what: str) -> str:
    """Tell the user what is missing, and to run the commands that install it."""
    if not commands:
        return f"this system lacks {what}. Install that with its package manager, then try again."
    line = " && ".join(shlex.join([*as_root(), *command]) for command in commands)
    return f"this system lacks {what}. Run this, then try again:\n\n    {line}\n"


def as_root() -> list[str]:
    """What goes before a command that only root may run."""
    return [] if os.geteuid() == 0 else ["sudo"]


def install_commands(missing: list[str]) -> list[list[str]]:
    """For this system's package manager; none if it is not a known one."""
    if shutil.which("apt-get"):
        return apt_commands([_APT_NAMES.get(name) or _debian_name(name) for name in missing])
    if shutil.which("pacman"):
        known = _PACMAN_NAMES.items()
        names = [next((v for k, v in known if name.startswith(k)), name) for name in missing]
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted(set(names))]]
    for manager, font in (("dnf", "dejavu-sans-fonts"), ("zypper", "dejavu-fonts")):
        if shutil.which(manager):
            names = [font if name == FONT else f"{name}()(64bit)" for name in missing]
            return [[manager, "install", "-y", *names]]
    return []


def apt_commands(packages: list[str]) -> list[list[str]]:
    return [["apt-get", "update"], ["apt-get", "install", "-y", *sorted(set(packages))]]


def _debian_name(library: str) -> str:
    stem, _, version = library.lower().partition(".so.")
    return f"{stem}{'-' * stem[-1].isdigit()}{version}"
