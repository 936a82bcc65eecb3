"""The features. Each is one question of the window, with its state, panel, plot and subcommands.

A feature is a folder here and an entry in `FEATURES`. The folder holds:

- `feature.py`, whose `FEATURE` is a subclass of `base.Feature`;
- optionally a package `commands`, with a module for each subcommand. The module has the
  subcommand's name, and a function `run` that takes `graph_input` and typer's options.

The command line imports this module and `commands`, so neither may import Qt.
"""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

FEATURES = [  # in the window's order; the first is the question that it starts on
    "around",
    "split",
    "heatmap",
    "compare",
    "map",
]


def subcommands() -> Iterator[tuple[str, ModuleType]]:
    """Yield the name and module of every feature's subcommands."""
    for feature in FEATURES:
        (folder,) = import_module(f"{__name__}.{feature}").__path__
        for path in sorted(Path(folder, "commands").glob("[!_]*.py")):
            yield path.stem, import_module(f"{__name__}.{feature}.commands.{path.stem}")
