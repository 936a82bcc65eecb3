"""A large graph's subgraphs, kept beside it in the cache so that each is built only once."""

from collections.abc import Callable, Generator
from contextlib import suppress
from pathlib import Path

from motiflens.graph.cache._cache_folders import (
    discard,
    find_intact,
    is_discarded,
    last_used,
    new_draft,
    publish,
)
from motiflens.graph.cache._checksums import seal
from motiflens.graph.structure._subgraph import Subgraph, mapped_subgraph
from motiflens.runtime import InputError, meanwhile

_KEPT = 3  # subgraphs of one graph
_Build = Callable[[Path], Generator[float, None, Subgraph]]


def stored_subgraph(
    graph_folder: Path, digest: str, build: _Build
) -> Generator[float, None, Subgraph]:
    """Map the subgraph with this digest, building it first if need be. Yields the share done."""
    folder = graph_folder / f"view-{digest}"
    with suppress(OSError):  # the cache may be cleared meanwhile
        if (found := (yield from find_intact(folder))) is not None:
            return mapped_subgraph(found)
    draft = None
    try:
        draft = new_draft(graph_folder.parent)
        yield from build(draft)
        yield from meanwhile(seal(draft), 1.0)
        others = [it for it in graph_folder.glob("view-*") if not is_discarded(it)]
        for old in sorted(others, key=last_used, reverse=True)[_KEPT - 1 :]:
            discard(old)
        return mapped_subgraph(publish(draft, folder))
    except OSError as error:
        raise InputError(
            f"Cannot filter or weigh this graph in {graph_folder.parent}: {error.strerror}. "
            "Make room there, or set MOTIFLENS_CACHE to another folder."
        ) from error
    finally:
        if draft is not None:
            discard(draft)
