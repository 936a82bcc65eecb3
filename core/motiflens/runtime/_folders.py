"""The cache folder, for files that MotifLens can make again."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(kind: str) -> Path:
    """The cache's subfolder for this kind of file.

    MOTIFLENS_CACHE overrides the cache's location.
    """
    root = os.environ.get("MOTIFLENS_CACHE") or user_cache_path("motiflens", appauthor=False)
    return Path(root, kind)
