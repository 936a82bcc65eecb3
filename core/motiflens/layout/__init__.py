"""Node positions for drawing. Internal: programs use the names in `motiflens` itself."""

from motiflens.layout._grid import SpatialGrid, build_grid
from motiflens.layout._stream import Layout, lay_out, stream_layout

__all__ = ["Layout", "SpatialGrid", "build_grid", "lay_out", "stream_layout"]
