"""`motiflens cache`."""

from typing import Annotated

import typer

from motiflens._memory import size_text
from motiflens.io.large import _cache
from motiflens_app.console.options import JsonOption
from motiflens_app.console.printing import print_fields, print_json


def run(
    clear: Annotated[bool, typer.Option("--clear", help="Remove every imported graph.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show or clear the cache of large graphs."""
    if clear:
        _cache.clear()
    folder, graphs, size, limit = _cache.usage()
    if as_json:
        print_json({"folder": str(folder), "graphs": graphs, "bytes": size, "limit": limit})
    else:
        sizes = f"{size_text(size)}, of at most {size_text(limit)}"
        print_fields({"Folder": str(folder), "Graphs": str(graphs), "Size": sizes})
