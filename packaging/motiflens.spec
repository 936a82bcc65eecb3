"""PyInstaller's recipe. `packaging/bundle` runs it."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_submodules
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from motiflens import __version__

ROOT = Path(CONF["specpath"]).parent
OPENED = ["graphml", "gexf", "gml", "net", "mtx", "sif", "csv", "tsv"]


def icon() -> str | None:
    """A Linux program holds none: its desktop entry names one."""
    if sys.platform == "linux":
        return None
    reader = QImageReader(str(ROOT / "resources" / "icons" / "motiflens.svg"))
    reader.setScaledSize(QSize(512, 512))
    reader.read().save(path := str(Path(CONF["workpath"], "motiflens.png")))
    return path


analysis = Analysis(
    [str(ROOT / "packaging" / "bundle_entry.py")],
    pathex=[str(ROOT / "core"), str(ROOT / "app")],
    datas=[
        (str(ROOT / "resources"), "motiflens_resources"),
        (str(ROOT / "dist" / "work" / "kernels"), "motiflens/kernels"),  # from bundle.py
    ],
    hiddenimports=[
        "qtawesome",
        *collect_submodules("motiflens"),
        *collect_submodules("motiflens_app"),
    ],
    excludes=["matplotlib", "networkx", "pandas", "PIL", "pyarrow", "pytest", "tkinter"],
    # The kernels' cache, and the scripts that run apart, need the sources as files.
    module_collection_mode={"motiflens": "py", "motiflens_app": "py"},
)
start = PYZ(analysis.pure), analysis.scripts
programs = [EXE(*start, exclude_binaries=True, name="motiflens", icon=icon())]
if sys.platform != "linux":  # there, a program either has a console or has none
    windowed = EXE(
        *start, exclude_binaries=True, name="motiflens-window", console=False, icon=icon()
    )
    programs.append(windowed)
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="motiflens")
if sys.platform == "darwin":
    types = [
        {"CFBundleTypeName": name, "CFBundleTypeExtensions": suffixes, "LSHandlerRank": rank}
        for name, suffixes, rank in (
            ("MotifLens project", ["motiflens"], "Owner"),
            ("Graph", OPENED, "Alternate"),
        )
    ]
    about = {"CFBundleDocumentTypes": types, "CFBundleExecutable": "motiflens-window"}
    BUNDLE(folder, name="MotifLens.app", icon=icon(), version=__version__, info_plist=about)
