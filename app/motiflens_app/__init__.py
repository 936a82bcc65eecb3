"""The `motiflens` command and its window. Nothing in this package is for import by others."""

import os

# pyqtgraph would prefer another Qt binding, if one is installed.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
