"""The launcher's set-up: which versions it installs, and the compiling that follows."""

import json
import os
import subprocess
import sys
import tarfile
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement

import launcher
import pinned_wheels


class Shelf:
    """A folder of tiny packages, which is all that pip can see."""

    def __init__(self, folder):
        self.folder, self.report = folder, folder / "report.json"

    def wheel(self, name, version, *needs, system="any"):
        about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        about += "".join(f"Requires-Dist: {need}\n" for need in needs)
        with zipfile.ZipFile(self.folder / f"{name}-{version}-py3-none-{system}.whl", "w") as wheel:
            wheel.writestr(f"{name}-{version}.dist-info/METADATA", about)
            wheel.writestr(f"{name}-{version}.dist-info/WHEEL", "Wheel-Version: 1.0\n")

    def source(self, name, version):
        """Sources whose build, if it is ever started, leaves a file called `built`."""
        tree = self.folder / f"{name}-{version}"
        tree.mkdir()
        (tree / "pyproject.toml").write_text(
            '[build-system]\nrequires = []\nbuild-backend = "build"\nbackend-path = ["."]\n'
        )
        (tree / "build.py").write_text(f"open({str(self.folder / 'built')!a}, 'w').close()")
        with tarfile.open(f"{tree}.tar.gz", "w:gz") as archive:
            archive.add(tree, tree.name)

    def install(self, wanted, *pins):
        """The versions that pip chose, and the pins that were let go."""
        pip = [sys.executable, "-m", "pip", "install", "--no-index", "--find-links", self.folder]
        pip += ["--dry-run", "--ignore-installed", "--report", self.report, wanted]
        let_go = pinned_wheels.install(list(map(str, pip)), list(pins))
        chosen = [one["metadata"] for one in json.loads(self.report.read_bytes())["install"]]
        return {one["name"]: one["version"] for one in chosen}, let_go


@pytest.fixture
def shelf(monkeypatch, tmp_path):
    """It holds an app that needs a compiler and a plain package. The test adds the compiler."""
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    shelf = Shelf(tmp_path)
    shelf.wheel("app", "1", "jit-compiler>=2", "plain")
    for version in "123":
        shelf.wheel("plain", version)
    yield shelf
    assert not (tmp_path / "built").exists()


def test_pins_that_have_wheels_hold(shelf):
    for version in "23":
        shelf.wheel("jit_compiler", version)
    chosen = shelf.install("app", "Jit_Compiler==2", "plain==2", "unused==9")
    assert chosen == ({"app": "1", "jit_compiler": "2", "plain": "2"}, [])


@pytest.mark.parametrize("with_wheel", ["2", "4"], ids=["older", "newer"])
def test_a_pin_with_no_wheel_here_gives_way_and_the_others_hold(shelf, monkeypatch, with_wheel):
    monkeypatch.setenv("PIP_QUIET", "1")  # which would hide the pin that pip blames
    shelf.source("jit_compiler", "3")
    shelf.wheel("jit_compiler", "3", system="another_system")
    shelf.wheel("jit_compiler", with_wheel)
    chosen, let_go = shelf.install("app", "Jit_Compiler==3", "plain==2")
    assert chosen == {"app": "1", "jit_compiler": with_wheel, "plain": "2"}
    assert let_go == ["Jit_Compiler==3"]


def test_a_pin_also_gives_way_if_the_other_version_needs_that(shelf):
    shelf.source("jit_compiler", "3")
    shelf.wheel("jit_compiler", "2", "arrays<2")
    for version in "12":
        shelf.wheel("arrays", version)
    chosen, let_go = shelf.install("app", "arrays==2", "jit-compiler==3", "plain==2")
    assert chosen == {"app": "1", "arrays": "1", "jit_compiler": "2", "plain": "2"}
    assert let_go == ["arrays==2", "jit-compiler==3"]


def test_with_no_wheel_that_is_new_enough_one_line_names_the_package(shelf):
    shelf.source("jit_compiler", "3")
    shelf.wheel("jit_compiler", "1")
    with pytest.raises(pinned_wheels.InstallError, match="it needs jit-compiler>=2, ") as caught:
        shelf.install("app", "jit-compiler==3", "plain==2")
    assert f"for Python {sys.version.split()[0]} on " in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    "said",
    [
        "ERROR: [Errno 28] No space left on device",
        "WARNING: Retrying after connection broken\nERROR: No matching distribution found for a",
    ],
)
def test_other_failures_are_given_in_pips_words(said):
    with pytest.raises(pinned_wheels.InstallError) as caught:
        pinned_wheels.install([sys.executable, "-c", f"raise SystemExit({said!r})"], ["a==1"])
    assert str(caught.value) == f"the installation failed. pip said:\n\n{said}"


def test_every_dependency_has_a_pin_that_it_allows():
    project = tomllib.loads((launcher.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = pinned_wheels.read_pins(launcher.PINS)
    versions = {pinned_wheels._name(pin): pin.partition("==")[2] for pin in pins}
    for need in map(Requirement, project["dependencies"]):
        assert versions[pinned_wheels._name(need.name)] in need.specifier, need


@pytest.mark.parametrize(
    "ending", [None, KeyboardInterrupt(), OSError(), subprocess.CalledProcessError(1, "python")]
)
def test_the_set_up_compiles_once_and_the_app_starts_however_that_ends(
    monkeypatch, tmp_path, capsys, ending
):
    python = tmp_path / ".venv-run" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    compiled = []

    def make_environment(_command, **_options):
        python.parent.mkdir(parents=True)
        python.touch()

    def compile_kernels(command, **_options):
        compiled.append(command)
        if ending is not None:
            raise ending

    (tmp_path / "pyproject.toml").touch()
    monkeypatch.setattr(launcher, "ROOT", tmp_path)
    monkeypatch.setattr("system_packages.ensure_venv", lambda _say: True)
    monkeypatch.setattr(pinned_wheels, "install", lambda _pip, _pins: ["numba==1"])
    monkeypatch.setattr(subprocess, "call", make_environment)
    monkeypatch.setattr(subprocess, "run", compile_kernels)
    for _ in range(2):
        assert launcher.run(["info"]) == [str(python), "-P", "-m", "motiflens_app", "info"]
    assert compiled == [[str(python), "-P", "-m", "motiflens_app.shell.compile_kernels"]]
    printed, said = capsys.readouterr()
    assert (printed, said.count("Ctrl-C skips it")) == ("", 1)
    assert "other versions than the tested numba==1" in said
    assert ("did not finish" in said) == (ending is not None)
