"""The `motiflens` command and its window. Nothing in this package is for import by others."""

import os

# pyqtgraph and qtawesome would each prefer another Qt binding, if one is installed.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
os.environ["QT_API"] = "pyside6"
