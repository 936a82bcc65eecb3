"""The launchers, the desktop entry, and a read-only install."""

import configparser
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import launcher
import system_packages
from motiflens_app.cli import subcommands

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
    commands = set(subcommands.listed())
    assert commands == {name for name in launcher.NO_WINDOW if not name.startswith("-")}


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_desktop_entry_starts_the_program_and_knows_its_types(tmp_path):
    program = tmp_path / "my $apps" / "motif lens"
    program.parent.mkdir()
    program.touch(0o755)
    script, data = Path(launcher.ROOT, "packaging", "linux", "add-to-desktop"), tmp_path / "data"
    environment = os.environ | {"XDG_DATA_HOME": str(data)}
    subprocess.run([script, program], env=environment, check=True)
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(data / "applications" / "motiflens.desktop")
    assert entry["Desktop Entry"]["Exec"] == f'"{tmp_path}/my \\\\$apps/motif lens" %f'
    types = ElementTree.parse(data / "mime" / "packages" / "motiflens.xml").getroot()
    assert {one.get("type") for one in types} < set(entry["Desktop Entry"]["MimeType"].split(";"))
    assert (data / "icons" / "hicolor" / "scalable" / "apps" / "motiflens.svg").is_file()
    subprocess.run([script, "--remove"], env=environment, check=True)
    assert not [*data.rglob("motiflens.*")]


def test_the_window_writes_nothing_to_its_install(tmp_path):
    """Root may write anywhere, so this compares the files too."""
    install = tmp_path / "install"
    for source, name in (
        ("core/motiflens", "motiflens"),
        ("app/motiflens_app", "motiflens_app"),
        ("resources", "motiflens_resources"),
    ):
        shutil.copytree(launcher.ROOT / source, install / name)
    before = {path: path.stat().st_mtime_ns for path in install.rglob("*")}
    for path in (install, *before):
        path.chmod(0o555)
    script = (
        "from PySide6.QtWidgets import QApplication\n"
        "from motiflens_app.shell import launch\n"
        "application, window = QApplication([]), launch.start(None)\n"
        "while not window.workspace.jobs.idle: application.processEvents()\n"
        "window.help.manual.open_at('tour')\n"
        "workspace = window.workspace\n"
        "print(workspace.document.opened.source.edges, workspace.current.cluster.seeds)\n"
        "window.close()\n"
    )
    environment = os.environ | {"PYTHONPATH": str(install), "MOTIFLENS_STATE": str(tmp_path)}
    environment["NUMBA_OPT"] = "0"  # the copy compiles its kernels anew, which is quicker so
    environment["MOTIFLENS_CACHE"] = str(tmp_path / "cache")
    try:
        command = [sys.executable, "-B", "-c", script]
        printed = subprocess.check_output(command, env=environment, cwd=install, text=True)
        sample = install / "motiflens_resources" / "samples" / "miserables.csv"
        assert printed.strip() == f"{sample} ['Enjolras']"
        assert {path: path.stat().st_mtime_ns for path in install.rglob("*")} == before
    finally:
        for path in (install, *before):
            path.chmod(0o755)
