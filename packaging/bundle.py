"""Build `dist/motiflens` with PyInstaller, then check it as a user without Python would run it."""

import compileall
import json
import os
import py_compile
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import polars as pl
from numba.core.codegen import get_host_cpu_features
from scipy.io import savemat

import motiflens

ROOT = Path(__file__).resolve().parents[1]
BUNDLE = ROOT / "dist" / "motiflens"
WORK = ROOT / "dist" / "work"
# What the kernels may use: x86-64-v3, which most processors have had since 2015, and ARM's vectors.
_COMMON_FEATURES = {
    *("sse2", "sse3", "ssse3", "sse4.1", "sse4.2", "popcnt", "cx16", "movbe", "xsave"),
    *("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "neon"),
}
_KEPT_VARIABLES = ("SYSTEMROOT", "TEMP", "TMP")
_PATIENCE = 180  # seconds


def compile_kernels() -> None:
    """Compile for a plain processor, and list its features: one that lacks any compiles its own."""
    ours = get_host_cpu_features().split(",")
    features = [it for it in ours if it.startswith("+") and it[1:] in _COMMON_FEATURES]
    environment = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ",".join(features)}
    environment["MOTIFLENS_CACHE"] = str(WORK / "cache")
    command = [sys.executable, "-P", "-m", "motiflens_app.shell.compile_kernels"]
    subprocess.run(command, env=os.environ | environment, check=True)
    (folder,) = (WORK / "cache" / "kernels").iterdir()
    (folder / "features").write_text("\n".join(features))
    folder.rename(WORK / "kernels")


def build() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    compile_kernels()
    places = ["--distpath", str(BUNDLE.parent), "--workpath", str(WORK)]
    spec = str(ROOT / "packaging" / "motiflens.spec")
    options = ["--noconfirm", "--clean", "--log-level", "WARN", *places]
    subprocess.run([sys.executable, "-P", "-m", "PyInstaller", *options, spec], check=True)
    shutil.rmtree(WORK)
    for package in ("motiflens", "motiflens_app"):  # or every start would compile them
        mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
        compileall.compile_dir(BUNDLE / "_internal" / package, quiet=1, invalidation_mode=mode)
    if sys.platform == "linux":
        desktop = shutil.copytree(ROOT / "packaging" / "linux", BUNDLE / "desktop")
        shutil.copy(ROOT / "resources" / "icons" / "motiflens.svg", desktop)


def check(home: Path) -> None:
    """With an empty PATH and a new home folder. Nothing in the bundle may change."""
    before = _contents()
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    environment |= {"PATH": "", "HOME": str(home), "QT_QPA_PLATFORM": "offscreen"}
    environment |= {"MOTIFLENS_CACHE": str(home / "cache"), "MOTIFLENS_STATE": str(home / "state")}
    sample = ROOT / "resources" / "samples" / "miserables.csv"
    graph = motiflens.read(sample)

    def run(*arguments: object) -> list[dict[str, object]]:
        command = [str(BUNDLE / "motiflens"), *map(str, arguments), "--json"]
        printed = subprocess.check_output(command, env=environment, cwd=home, timeout=_PATIENCE)
        return list(map(json.loads, printed.splitlines()))

    sources = [
        it.relative_to(top) for top in (ROOT / "core", ROOT / "app") for it in top.rglob("*.py")
    ]
    _expect(all((BUNDLE / "_internal" / it).exists() for it in sources), "holds every source file")
    found = run("cluster", sample, "--seed", "Fantine")[0]["members"]
    _expect(found == motiflens.cluster(graph, "Fantine").members, f"finds a cluster: {found}")
    _expect(run("peel", sample)[0]["members"] == motiflens.peel(graph).members, "peels")
    _expect(run("map", sample)[0]["levels"] == motiflens.map_graph(graph).levels, "maps")
    _expect(bool(run("peel", sample, "--order", 4)[0]["members"]), "peels by 4-cliques")
    compiled = [path.name for path in (home / "cache").rglob("*.kernel")]
    _expect(not compiled, f"has every kernel for those {compiled or 'at hand'}")
    pl.read_csv(sample).write_parquet(home / "edges.parquet")
    _expect(run("info", "edges.parquet")[0]["edges"] == graph.edge_count, "reads Parquet")
    savemat(home / "matrix.mat", {"A": [[0, 1], [1, 0]]})
    _expect(run("info", "matrix.mat")[0]["edges"] == 1, "reads MATLAB's files")
    _expect(_opens_a_window(environment, home), "opens a graph in its window")
    _expect(_contents() == before, "writes nothing to its own folder")


def _opens_a_window(environment: dict[str, str], home: Path) -> bool:
    """The file turns up among the recent ones once it is open."""
    settings, deadline = home / "state" / "settings.ini", time.monotonic() + _PATIENCE
    (home / "triangle.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    command = [str(BUNDLE / "motiflens"), "triangle.csv"]
    with subprocess.Popen(command, env=environment, cwd=home) as window:
        while not settings.exists() and window.poll() is None and time.monotonic() < deadline:
            time.sleep(0.2)
        window.terminate()
    is_quiet = not (home / "state" / "motiflens.log").exists()
    return is_quiet and settings.exists() and "triangle.csv" in settings.read_text()


def _contents() -> dict[Path, int]:
    return {path: path.lstat().st_mtime_ns for path in BUNDLE.rglob("*")}


def _expect(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"The bundle fails the check that it {claim}.")
    print(f"The bundle {claim}.", flush=True)


if __name__ == "__main__":
    build()
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder))
    print(f"It is in {BUNDLE}.")
