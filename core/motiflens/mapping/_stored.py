"""A map as plain arrays, for projects and for the cache of large graphs."""

import hashlib
import json
import os
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.mapping._links import leading
from motiflens.mapping._partitions import STEPS
from motiflens.motifs import Motif, motif_named
from motiflens.results import HUBS, Level, Map
from motiflens.runtime import VERSION, Amounts, frozen

_KEPT = 3  # maps of one graph
_DAMAGE = OSError, ValueError, LookupError, TypeError, EOFError, RuntimeError, zipfile.BadZipFile


def packed_map(found: Map) -> tuple[dict[str, Any], dict[str, Amounts]]:
    """A description as JSON, and the arrays by names that end in their types."""
    kind = "f64" if found._levels[0].cuts.dtype.kind == "f" else "i64"
    arrays: dict[str, Amounts | None] = {"links.f64": found._links}
    for at, level in enumerate(found._levels):
        arrays |= {
            f"{at}/numbers.i32": level.numbers,
            f"{at}/hubs.i32": level.hubs,
            f"{at}/cuts.{kind}": level.cuts,
            f"{at}/volumes.{kind}": level.volumes,
            f"{at}/minor.flags": level.is_minor,
            f"{at}/steadiness.f64": level.steadiness,
        }
    levels = [
        {"step": one.step, "surprise": one.surprise, "is_rated": one.steadiness is not None}
        for one in found._levels
    ]
    about = {"motif": found.motif, "random_seed": found._random_seed, "amounts": kind}
    about |= {"levels": levels, "notes": found.notes, "found_with": found._version}
    return about, {name: array for name, array in arrays.items() if array is not None}


def unpacked_map(view: View, about: dict[str, Any], array: Callable[[str], Amounts]) -> Map:
    """The reverse of `packed_map`. It raises a ValueError, or the like, if they do not fit."""
    levels: list[Level] = []
    for at, own in enumerate(about["levels"]):
        cuts, volumes = (array(f"{at}/{name}.{about['amounts']}") for name in ("cuts", "volumes"))
        level = Level(
            array(f"{at}/numbers.i32").reshape(view.node_count),
            array(f"{at}/hubs.i32").reshape(len(cuts), HUBS),
            cuts,
            volumes.reshape(len(cuts)),
            array(f"{at}/minor.flags").reshape(len(cuts)),
            range(STEPS).index(own["step"]),
            float(own["surprise"]),
            array(f"{at}/steadiness.f64").reshape(len(cuts)) if own["is_rated"] else None,
        )
        _check(level, levels[-1] if levels else level)
        levels.append(level)
    side, seed = len(leading(levels[0])), range(1 << 62).index(int(about["random_seed"]))
    links, notes = array("links.f64").reshape(2, side, side), tuple(map(str, about["notes"]))
    motif, version = motif_named(about["motif"]), str(about["found_with"])
    return Map(view, motif, seed, tuple(levels), links, 1.0, True, 0.0, notes, version)


def _check(level: Level, coarser: Level) -> None:
    numbers, hubs, count = level.numbers, level.hubs, len(level)
    holds = (
        -1 <= numbers.min() <= numbers.max() < count
        and -1 <= hubs.min() <= hubs.max() < len(numbers)
        and np.array_equal(numbers[hubs[:, 0]], np.arange(count))
        and np.array_equal(np.append(level.within(coarser), -1)[numbers], coarser.numbers)
    )
    if not holds:
        raise ValueError("the map contradicts itself")


def _cache_file(view: View, motif: Motif, random_seed: int) -> Path | None:
    if (reference := view.dataset.reference) is None:
        return None
    edges, present = sorted(map(str, view.filters.edges)), view.present
    text = ascii([VERSION, view.node_count, edges, view.weighting, view.is_weighted])
    digest = hashlib.sha256(f"{text} {motif.name} {random_seed}".encode())
    digest.update(b"" if present is None else present.tobytes())
    return reference.folder / f"map-{digest.hexdigest()[:32]}.npz"


def cached_map(view: View, motif: Motif, random_seed: int) -> Map | None:
    """A large graph's map, if the cache has it intact. The view must be built."""
    if (path := _cache_file(view, motif, random_seed)) is not None:
        with suppress(*_DAMAGE), path.open("rb") as file, np.load(file) as stored:
            if not _is_intact(stored.zip):
                return None
            about = json.loads(stored["about"].tobytes())
            return unpacked_map(view, about, lambda name: frozen(stored[name]))
    return None


def _is_intact(archive: zipfile.ZipFile) -> bool:
    """Test the members' CRCs. Loading would skip that of an array whose header is damaged."""
    is_plain = all(one.compress_type == zipfile.ZIP_STORED for one in archive.infolist())
    return is_plain and archive.testzip() is None


def keep_in_cache(found: Map) -> None:
    """Store a large graph's map. If that fails, it is only found anew next time."""
    if (path := _cache_file(found._view, found._motif, found._random_seed)) is None:
        return
    (about, arrays), draft = packed_map(found), path.with_suffix(f".{os.getpid()}.draft")
    members: dict[str, Any] = arrays | {"about": np.frombuffer(json.dumps(about).encode(), "B")}
    with suppress(OSError):
        with draft.open("wb") as file:
            np.savez(file, **members)
        draft.replace(path)
        for old in sorted(path.parent.glob("map-*"), key=lambda it: -it.stat().st_mtime)[_KEPT:]:
            old.unlink()
    with suppress(OSError):
        draft.unlink()
