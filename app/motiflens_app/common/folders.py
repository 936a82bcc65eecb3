"""Where the window keeps what it remembers: settings, the log, and copies of unsaved work."""

import os
from pathlib import Path

from platformdirs import user_config_path, user_state_path


def state_folder() -> Path:
    return Path(os.environ.get("MOTIFLENS_STATE") or user_state_path("motiflens", appauthor=False))


def settings_file() -> Path:
    folder = os.environ.get("MOTIFLENS_STATE") or user_config_path("motiflens", appauthor=False)
    return Path(folder, "settings.ini")
