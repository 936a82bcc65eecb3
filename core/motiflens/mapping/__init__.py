"""Maps: nested partitions of a whole graph. Internal: programs use the names in `motiflens`."""

from motiflens.mapping._api import map_graph, stream_map_graph
from motiflens.mapping._links import MOST_LINKED, Bridges, bridges, leading, links_among
from motiflens.mapping._partitions import STEPS
from motiflens.mapping._steadiness import RERUNS, with_steadiness
from motiflens.mapping._stored import cached_map, keep_in_cache, packed_map, unpacked_map
from motiflens.mapping._stream import MapSettings, map_cost, map_settings, run_map, settings_of

__all__ = [
    "MOST_LINKED",
    "RERUNS",
    "STEPS",
    "Bridges",
    "MapSettings",
    "bridges",
    "cached_map",
    "keep_in_cache",
    "leading",
    "links_among",
    "map_cost",
    "map_graph",
    "map_settings",
    "packed_map",
    "run_map",
    "settings_of",
    "stream_map_graph",
    "unpacked_map",
    "with_steadiness",
]
