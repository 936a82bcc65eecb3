"""`motiflens cache`."""

import json
from typing import Annotated

import typer

from motiflens.io import cache_usage, clear_cache
from motiflens.runtime import size_text
from motiflens_app.console.options import JsonOption
from motiflens_app.console.printing import print_fields


def run(
    clear: Annotated[bool, typer.Option("--clear", help="Remove every imported graph.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show or clear the cache of large graphs."""
    if clear:
        clear_cache()
    folder, graphs, size, limit = cache_usage()
    if as_json:
        print(json.dumps({"folder": str(folder), "graphs": graphs, "bytes": size, "limit": limit}))
    else:
        sizes = f"{size_text(size)}, of at most {size_text(limit)}"
        print_fields({"Folder": str(folder), "Graphs": str(graphs), "Size": sizes})
