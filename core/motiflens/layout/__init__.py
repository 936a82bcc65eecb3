"""Node positions for drawing. Internal: programs use the names in `motiflens` itself."""

from motiflens.layout._api import lay_out, stream_layout
from motiflens.layout._communities import centres_of
from motiflens.layout._grid import SpatialGrid, build_grid
from motiflens.layout._layout import Layout
from motiflens.layout._packing import packed_discs
from motiflens.layout._stream import run_layout

__all__ = [
    "Layout",
    "SpatialGrid",
    "build_grid",
    "centres_of",
    "lay_out",
    "packed_discs",
    "run_layout",
    "stream_layout",
]
