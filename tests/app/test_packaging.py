"""The launchers' advice on system packages."""

import shutil

import pytest

import launcher
import system_packages
from motiflens_app import cli

MISSING = ["libEGL.so.1", "libdbus-1.so.3", "libxcb-cursor.so.0", "libxkbcommon-x11.so.0"]


def only(monkeypatch, program):
    monkeypatch.setattr(shutil, "which", lambda name: name if name == program else None)


@pytest.mark.parametrize(
    ("manager", "packages"),
    [
        ("apt-get", ["libdbus-1-3", "libegl1", "libxcb-cursor0", "libxkbcommon-x11-0"]),
        ("pacman", ["dbus", "libglvnd", "libxkbcommon-x11", "xcb-util-cursor"]),
        ("dnf", [f"{name}()(64bit)" for name in MISSING]),
    ],
)
def test_libraries_are_named_as_each_system_packs_them(monkeypatch, manager, packages):
    only(monkeypatch, manager)
    command = system_packages.install_commands(MISSING)[-1]
    assert (command[0], command[-4:]) == (manager, packages)


def test_with_no_right_to_install_the_exact_command_is_printed(monkeypatch, tmp_path):
    only(monkeypatch, "apt-get")
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(system_packages, "_missing_libraries", lambda *_: ["libEGL.so.1"])
    monkeypatch.setattr(system_packages, "_FONT_FOLDERS", [tmp_path])
    said = []
    assert not system_packages.ensure_qt(tmp_path, said.append, on_screen=True)
    assert "sudo apt-get update && sudo apt-get install -y fonts-dejavu-core libegl1" in said[0]


def test_the_launcher_knows_which_commands_need_no_window():
    commands = {one.name for one in cli._commands.registered_commands if not one.hidden}
    assert commands == {name for name in launcher.NO_WINDOW if not name.startswith("-")}
