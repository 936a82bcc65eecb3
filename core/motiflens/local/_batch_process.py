"""The script that starts a worker process of `_batch`."""

import json
import sys
from importlib import import_module
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.path[:] = json.loads((folder / "path.json").read_text())
    import_module("motiflens.local._batch").serve(folder)
