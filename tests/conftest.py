import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # there, Qt finds no font by itself when it has no screen
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
pytest.register_assert_rewrite("invariants", "monkey", "sessions", "unread")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


def pytest_make_parametrize_id(val, argname):
    """Archives hold the time of their making, and parallel workers must agree on tests' names."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs and queries."""
    folder = os.environ.get("MOTIFLENS_DATA")
    if not folder:
        pytest.skip("MOTIFLENS_DATA is not set, so the public graphs are not available")
    return Path(folder)


@pytest.fixture
def cache(monkeypatch, tmp_path):
    """A cache of its own, for which 40 rows are a large graph. Returns its folder."""
    monkeypatch.setenv("MOTIFLENS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("motiflens.io._limits.LARGE", 40)
    monkeypatch.setattr("motiflens.io._limits.BLOCK", 32)
    monkeypatch.setattr("motiflens.io.source._source._CHUNK", 100)
    return tmp_path / "cache" / "graphs"


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a new file, and return its path."""

    def write(content, name="graph.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(autouse=True, scope="session")
def _usual_kernel_folder():
    """A process chooses it once, which must not happen in a test that has moved the cache."""
    from motiflens.runtime import kernel_folder

    kernel_folder()
