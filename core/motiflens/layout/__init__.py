"""Node positions for drawing. Internal: programs use the names in `motiflens` itself."""

from motiflens.layout._stream import Layout
from motiflens.layout._grid import SpatialGrid
from motiflens.layout._grid import build_grid
from motiflens.layout._api import lay_out
from motiflens.layout._api import stream_layout

__all__ = ['Layout', 'SpatialGrid', 'build_grid', 'lay_out', 'stream_layout']
