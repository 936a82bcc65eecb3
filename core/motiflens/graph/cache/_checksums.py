"""Checksums of a cache folder's files, so that damage is noticed before a number rests on it."""

import hashlib
import json
import zlib
from collections.abc import Generator, Sequence
from pathlib import Path

from motiflens.runtime import StreamPool, relay

_SEAL = "checksum.json"
_PIECE = 1 << 24  # bytes with one CRC, which one thread reads without a pause
_BUFFER = 1 << 18


def seal(folder: Path) -> Generator[float, None, None]:
    """Record the checksum of the files in a finished folder. Yields the share done."""
    names = sorted(file.name for file in folder.iterdir())
    checksum = yield from _checksum(folder, names)
    (folder / _SEAL).write_text(json.dumps({"files": names, "checksum": checksum}))


def is_intact(folder: Path) -> Generator[float, None, bool]:
    """Whether every byte is as it was when the folder was sealed. Yields the share read."""
    try:
        sealed = json.loads((folder / _SEAL).read_text())
        return bool(sealed["checksum"] == (yield from _checksum(folder, sealed["files"])))
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _checksum(folder: Path, names: Sequence[str]) -> Generator[float, None, str]:
    """A hash of the files' names, sizes and CRCs. Those are computed on all cores."""
    sizes = [(name, (folder / name).stat().st_size) for name in names]
    pieces = [(name, start) for name, size in sizes for start in range(0, size, _PIECE)]
    crcs: dict[tuple[str, int], int] = {}

    def read(share: Sequence[tuple[str, int]]) -> Generator[None, None, None]:
        for name, start in share:
            crcs[name, start] = _crc(folder / name, start)
            yield

    with StreamPool() as pool:
        threads = pool.threads_for(sum(size for _, size in sizes))
        reading = pool.advance_together([read(pieces[at::threads]) for at in range(threads)])
        yield from relay(reading, lambda _: len(crcs) / max(len(pieces), 1))
    return hashlib.sha256(ascii([sizes, sorted(crcs.items())]).encode()).hexdigest()


def _crc(path: Path, start: int) -> int:
    """The CRC of one piece. It is read and not mapped, so it takes no memory of ours."""
    crc = 0
    with path.open("rb") as file:
        file.seek(start)
        for _ in range(_PIECE // _BUFFER):
            crc = zlib.crc32(file.read(_BUFFER), crc)
    return crc
