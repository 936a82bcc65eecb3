"""Where the app finds the files that ship with it, and where it keeps its own."""

import os
from pathlib import Path

from platformdirs import user_config_path, user_state_path


def state_folder() -> Path:
    """The folder for the log and for recovery copies."""
    return Path(os.environ.get("MOTIFLENS_STATE") or user_state_path("motiflens", appauthor=False))


def settings_file() -> Path:
    folder = os.environ.get("MOTIFLENS_STATE") or user_config_path("motiflens", appauthor=False)
    return Path(folder, "settings.ini")


def resource(*parts: str) -> Path:
    """The path of a sample, an icon or a manual page, in a checkout or an install."""
    root = Path(__file__).resolve().parents[2]
    checkout = root.parent / "resources"
    in_checkout = (checkout / "samples" / "samples.toml").exists()
    return Path(checkout if in_checkout else root / "motiflens_resources", *parts)
