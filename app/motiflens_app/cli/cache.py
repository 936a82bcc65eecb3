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
    folder, graphs, size, limit, held = cache_usage()
    if as_json:
        fields = {"folder": str(folder), "graphs": graphs, "bytes": size, "limit": limit}
        print(json.dumps(fields | {"held": held}))
    else:
        sizes = f"{size_text(size)}, of at most {size_text(limit)}"
        if held:
            sizes += f"; {size_text(held)} was in use when cleared, and will be removed later"
        print_fields({"Folder": str(folder), "Graphs": str(graphs), "Size": sizes})
