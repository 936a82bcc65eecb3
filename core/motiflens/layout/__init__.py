"""Node positions for drawing. Internal: programs use the names in `motiflens` itself."""

from motiflens.layout._api import lay_out, stream_layout
from motiflens.layout._grid import SpatialGrid, build_grid
from motiflens.layout._layout import Layout
from motiflens.layout._stream import run_layout

__all__ = ["Layout", "SpatialGrid", "build_grid", "lay_out", "run_layout", "stream_layout"]
