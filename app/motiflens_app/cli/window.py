"""`motiflens [GRAPH]`."""

import os
import sys
from dataclasses import replace

from motiflens import InputError
from motiflens_app.common.system_libraries import advice_on_qt
from motiflens_app.console.graph_input import GraphInput


def run(graph_input: GraphInput) -> int:
    """Open the window, on a graph or on a sample."""
    if not _has_display():
        raise InputError(
            "There is no display to open the window on. The subcommands work without one, "
            "such as `info GRAPH` and `cluster GRAPH --seed ID`; `--help` lists them."
        )
    try:
        from motiflens_app.document.graph_source import GraphSource
        from motiflens_app.shell.launch import launch
    except ImportError as error:
        if (advice := advice_on_qt()) is None:
            raise
        raise InputError(f"Cannot open the window: {advice}") from error

    if (path := graph_input.path) is None:
        return launch(None)
    options = replace(graph_input.options, must_be_obvious=path.is_file())
    source = GraphSource.file(path, graph_input.nodes, options)
    return launch(
        replace(source, keep_edges=graph_input.keep_edges, keep_nodes=graph_input.keep_nodes)
    )


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    screenless = bool(platform) and not platform.startswith(("xcb", "wayland"))
    return screenless or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
