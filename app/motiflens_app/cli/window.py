"""`motiflens [GRAPH]`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from motiflens import InputError
from motiflens_app.cli import shared


def run(
    path: Annotated[Path | None, typer.Argument(metavar="[GRAPH]")] = None,
    nodes: shared.NodesOption = None,
    header: shared.HeaderOption = None,
) -> int:
    """Open the window, on a graph or on a sample."""
    if path is None and nodes is not None:
        raise InputError("--nodes needs a GRAPH to go with it.")
    if not _has_display():
        raise InputError(
            "There is no display to open the window on. The subcommands work without one, "
            "such as `info GRAPH` and `cluster GRAPH --seed ID`; `--help` lists them."
        )
    from motiflens_app.launch import launch

    return launch(path, nodes, header)


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    screenless = bool(platform) and not platform.startswith(("xcb", "wayland"))
    return screenless or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
