"""Where MotifLens keeps what it can make again."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(kind: str) -> Path:
    root = os.environ.get("MOTIFLENS_CACHE") or user_cache_path("motiflens", appauthor=False)
    return Path(root, kind)
