"""Make an environment and work in it: `launcher.py run|test|bundle`.

It needs only the standard library. The scripts of those names beside it find a Python and call it.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pinned_wheels
import system_packages

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "packaging" / "constraints.txt"
_FEATURE_COMMANDS = ROOT.glob("app/motiflens_app/features/*/commands/[!_]*.py")
NO_WINDOW = {"info", "cache", "-h", "--help", "--version", *(it.stem for it in _FEATURE_COMMANDS)}


def say(message: str) -> None:
    print(f"MotifLens: {message}", file=sys.stderr, flush=True)


def environment(name: str, extras: str) -> Path:
    """The environment's Python. It is set up again whenever what it depends on changes."""
    folder = ROOT / f".venv-{name}"
    if not os.access(ROOT, os.W_OK):
        folder = Path.home() / ".cache" / "motiflens" / f"venv-{name}"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    recipe = [PINS.read_bytes(), (ROOT / "pyproject.toml").read_bytes(), os.fsencode(ROOT)]
    wanted, stamp = hashlib.sha256(b"\0".join(recipe)).hexdigest(), folder / "installed"
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return python

    say(f"setting up {folder}. This takes a minute or two, once.")
    if not system_packages.ensure_venv(say):
        sys.exit(1)
    create = [sys.executable, "-m", "venv", "--clear", str(folder)]
    if subprocess.call(create, stdout=sys.stderr):  # stdout is for the app's own output
        sys.exit(1)
    _install(python, extras)
    stamp.write_text(wanted)
    return python


def _install(python: Path, extras: str) -> None:
    pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check"]
    pip += ["--editable", f"{ROOT}{extras}"]
    try:
        let_go = pinned_wheels.install(pip, pinned_wheels.read_pins(PINS))
    except pinned_wheels.InstallError as error:
        sys.exit(f"MotifLens: {error}")
    if let_go:
        say(f"this system needed other versions than the tested {', '.join(let_go)}.")


def compile_kernels(python: Path) -> None:
    """Try once for each new environment. The app makes up for whatever is left undone."""
    try:
        (python.parents[1] / "tried-compiling").touch(exist_ok=False)
    except OSError:
        return
    say("compiling the numerical code. This takes about a minute, once. Ctrl-C skips it.")
    command = [str(python), "-P", "-m", "motiflens_app.shell.compile_kernels"]
    try:
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    except (KeyboardInterrupt, OSError, subprocess.CalledProcessError):
        say("the compiling did not finish. The rest is compiled when it is needed.")


def run(arguments: list[str]) -> list[str]:
    python = environment("run", "")
    has_screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    opens_window = has_screen and not NO_WINDOW.intersection(arguments[:1])
    if opens_window and not system_packages.ensure_qt(python, say, on_screen=True):
        sys.exit(1)
    compile_kernels(python)  # last, since the kernels that draw need Qt's libraries
    return [str(python), "-P", "-m", "motiflens_app", *arguments]


def test(arguments: list[str]) -> list[str]:
    python = environment("test", "[test,lint]")
    if not system_packages.ensure_qt(python, say, on_screen=False):
        sys.exit(1)
    os.chdir(ROOT)
    # The whole suite runs on every core. Given arguments, pytest does just what they say.
    return [
        str(python),
        "-P",
        "-m",
        "pytest",
        *(arguments or ["-n", "auto", "--dist", "worksteal"]),
    ]


def bundle(_arguments: list[str]) -> list[str]:
    python = environment("bundle", "[bundle]")
    if not system_packages.ensure_qt(python, say, on_screen=True):  # they go into the bundle
        sys.exit(1)
    return [str(python), "-P", str(ROOT / "packaging" / "bundle.py")]


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - an older Python may be what started this
        sys.exit("MotifLens needs Python 3.11 or newer.")
    tasks = {"run": run, "test": test, "bundle": bundle}
    if not sys.argv[1:] or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    try:
        command = tasks[sys.argv[1]](sys.argv[2:])
    except KeyboardInterrupt:
        sys.exit(130)
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
