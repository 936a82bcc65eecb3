"""A large graph's subgraphs, kept beside it in the cache so that each is built only once."""

import os
import shutil
import tempfile
from collections.abc import Callable, Generator
from contextlib import suppress
from pathlib import Path

from motiflens.graph._subgraph import Subgraph, mapped_subgraph
from motiflens.runtime import InputError

_KEPT = 3  # subgraphs of one graph
_Build = Callable[[Path], Generator[float, None, Subgraph]]


def stored_subgraph(
    graph_folder: Path, digest: str, build: _Build
) -> Generator[float, None, Subgraph]:
    """Map the subgraph with this digest, building it first if need be. Yields the share done."""
    folder = graph_folder / f"view-{digest}"
    with suppress(OSError, ValueError, TypeError, KeyError):
        subgraph = mapped_subgraph(folder)
        with suppress(OSError):
            os.utime(folder)
        return subgraph
    draft = None
    try:
        draft = _draft(graph_folder)
        subgraph = yield from build(draft)
        with suppress(OSError):  # then it serves only until it is let go
            _make_room(folder)
            return mapped_subgraph(draft.rename(folder))
        return subgraph
    except OSError as error:
        raise InputError(
            f"Cannot filter or weigh this graph in {graph_folder.parent}: {error.strerror}. "
            "Make room there, or set MOTIFLENS_CACHE to another folder."
        ) from error
    finally:
        if draft is not None:
            shutil.rmtree(draft, ignore_errors=True)


def _draft(graph_folder: Path) -> Path:
    """A folder to build in. The cache removes drafts whose process has ended."""
    name = f"draft-{os.getpid()}-"
    try:
        return Path(tempfile.mkdtemp(prefix=name, dir=graph_folder.parent))
    except OSError:
        return Path(tempfile.mkdtemp(prefix=f"motiflens-{name}"))


def _make_room(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    others = sorted(folder.parent.glob("view-*"), key=lambda other: -other.stat().st_mtime)
    for other in others[_KEPT - 1 :]:
        shutil.rmtree(other, ignore_errors=True)
