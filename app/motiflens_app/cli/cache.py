"""`motiflens cache`."""

from typing import Annotated

import typer

from motiflens._memory import size_text
from motiflens.io.large import _cache
from motiflens_app.console import printing as shared


def run(
    clear: Annotated[bool, typer.Option("--clear", help="Remove every imported graph.")] = False,
    as_json: shared.JsonOption = False,
) -> None:
    """Show or clear the cache of large graphs."""
    if clear:
        _cache.clear()
    folder, graphs, size, limit = _cache.usage()
    if as_json:
        shared.print_json({"folder": str(folder), "graphs": graphs, "bytes": size, "limit": limit})
    else:
        sizes = f"{size_text(size)}, of at most {size_text(limit)}"
        shared.print_fields({"Folder": str(folder), "Graphs": str(graphs), "Size": sizes})
