"""Installing with pip from wheels alone, at the pinned versions wherever this system has them.

Users have no compiler, and not every release has a wheel for every system. When a pin cannot be
met, pip names it. That pin alone is then let go and pip is asked again, until it succeeds.
"""

import os
import platform
import re
import subprocess
import tempfile
from pathlib import Path

_BLAMED_PIN = re.compile(r"The user requested \(constraint\) ([\w.-]+)")
_NO_WHEEL = re.compile(r"^ERROR: No matching distribution found for (\S+)", re.MULTILINE)
_NO_CONNECTION = "WARNING: Retrying"  # without its index, pip reports every wheel as missing


class InstallError(Exception):
    """Nothing could be installed. The text says why."""


def read_pins(path: Path) -> list[str]:
    """The `name==version` lines of a constraints file."""
    return re.findall(r"^[\w.-]+==\S+", path.read_text(encoding="utf-8"), re.MULTILINE)


def install(pip_install: list[str], pins: list[str]) -> list[str]:
    """Run a `pip install` command, and return the pins that had to be let go."""
    held = pins
    while (complaint := _attempt(pip_install, held)) is not None:
        blamed = {_name(one) for one in _BLAMED_PIN.findall(complaint)}
        remaining = [pin for pin in held if _name(pin) not in blamed]
        if remaining == held:
            raise InstallError(_explanation(complaint))
        held = remaining
    return [pin for pin in pins if pin not in held]


def _attempt(pip_install: list[str], pins: list[str]) -> str | None:
    """All that pip printed if it failed, or else None."""
    with tempfile.TemporaryDirectory() as folder:
        constraints = Path(folder, "constraints.txt")
        constraints.write_text("\n".join(pins), encoding="utf-8")
        done = subprocess.run(
            [*pip_install, "--only-binary", ":all:", "--constraint", str(constraints)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            env=os.environ | {"PIP_QUIET": "0", "PIP_NO_COLOR": "1"},  # whatever the user has set
        )
    return done.stdout if done.returncode else None


def _name(pin: str) -> str:
    """A package's name, in which case and the kind of separator do not count."""
    return re.sub(r"[-_.]+", "-", pin.partition("==")[0]).lower()


def _explanation(complaint: str) -> str:
    missing = _NO_WHEEL.search(complaint)
    if missing is None or _NO_CONNECTION in complaint:
        return f"the installation failed. pip said:\n\n{complaint.rstrip()}"
    return (
        f"it needs {missing[1]}, of which there is no ready-made build (a wheel) for Python "
        f"{platform.python_version()} on {platform.platform(terse=True)}, {platform.machine()}. "
        'Another version of Python may have one: see "Which systems" in '
        "resources/manual/installing.md."
    )
