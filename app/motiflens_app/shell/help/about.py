"""About MotifLens: its version, its papers, and whose data and code it ships."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QGridLayout, QLabel, QWidget

from motiflens import __version__
from motiflens_app.common.folders import resource
from motiflens_app.document.graph_source import samples
from motiflens_app.shell.help.page import MarkdownView
from motiflens_app.widgets.controls import heading, plain_label

_PAPERS = """\
### Papers

- **TGLC+.** Zhe Yuan, Zhewei Wei and Ji-rong Wen, *Index-adaptive Triangle-Based Graph Local
  Clustering*.
- **PSMC.** Longlong Lin, Zeli Wang, Rong-Hua Li, Qiyu Liu, Hongchao Qin and Jin Zhao, *Provable
  Higher-Order Graph Clustering: The Power of Peeling-Based Approaches*.
- **HyperBall.** Lotte Weedage, *Detecting Local Clusters in Large Networks Using HyperLogLog*.
- **TRIAD.** Ilie Sarpe and Aristides Gionis, *Efficient and Adaptive Estimation of Local Triadic
  Coefficients*.

The manual says where MotifLens departs from each.
"""
_SOFTWARE = """\
### Software

It uses Qt through PySide6 (LGPL), igraph (GPL), pyqtgraph, NumPy, Numba, SciPy and Polars, and the
Material Design Icons through QtAwesome.
"""


class About(QDialog):
    """The About dialog."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About MotifLens")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        data = "\n".join(f"- **{one.title}.** {one.credit}" for one in samples())
        self.page = MarkdownView()
        self.page.show_text(f"{_PAPERS}\n### Sample data\n\n{data}\n\n{_SOFTWARE}", resource())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.addWidget(QLabel(pixmap=QApplication.windowIcon().pixmap(56)), 0, 0, 2, 1)
        layout.addWidget(heading(f"MotifLens {__version__}", 1.5), 0, 1)
        layout.addWidget(plain_label("Find communities by the motifs that hold them."), 1, 1)
        layout.addWidget(self.page, 2, 0, 1, 2)
        layout.addWidget(buttons, 3, 0, 1, 2)
        layout.setColumnStretch(1, 1)
        layout.setRowStretch(2, 1)
        self.resize(700, 640)
