"""The features. Each is one question of the window, with its state, panel, plot and subcommands.

A feature is a folder here and an entry in `FEATURES`. The folder holds:

- `feature.py`, whose `FEATURE` is a subclass of `base.Feature`;
- optionally a package `commands`, with a module for each subcommand. The module has the
  subcommand's name, and a function `run` that takes `graph_input` and typer's options.

The command line imports this module and `commands`, so neither may import Qt.
"""

from importlib import import_module
from pathlib import Path

FEATURES = [  # in the window's order; the first is the question that it starts on
    "around",
    "split",
    "heatmap",
    "compare",
    "map",
]


def subcommands() -> dict[str, str]:
    """The module of every feature's subcommands, by name. None of them is imported."""
    return {
        path.stem: f"{__name__}.{feature}.commands.{path.stem}"
        for feature in FEATURES
        for folder in import_module(f"{__name__}.{feature}").__path__
        for path in sorted(Path(folder, "commands").glob("[!_]*.py"))
    }
