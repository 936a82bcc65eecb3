"""What the methods find: clusters, the sweeps that they are cut from, and groups of nodes."""

from motiflens.results._cluster import (
    Cluster,
    Curve,
    WalkRound,
    member_nodes,
    part_size,
    refreshed,
    rungs_of,
    seed_nodes,
    stacked_frames,
    sweep_of,
    version_of,
    walk_rounds,
)
from motiflens.results._colours import cluster_colour
from motiflens.results._cover import Cover, among, build_cover, by_value, partition, with_rest
from motiflens.results._editing import edit_cluster, editing
from motiflens.results._groups import Groups, cover_of
from motiflens.results._level import HUBS, Level
from motiflens.results._map import (
    MAP,
    Map,
    as_cluster,
    is_reproducible,
    level_columns,
    level_name,
    level_of,
    levels_of,
    mapped_view,
)
from motiflens.results._sweep import Sweep, settle, sweep_in_order

__all__ = [
    "HUBS",
    "MAP",
    "Cluster",
    "Cover",
    "Curve",
    "Groups",
    "Level",
    "Map",
    "Sweep",
    "WalkRound",
    "among",
    "as_cluster",
    "build_cover",
    "by_value",
    "cluster_colour",
    "cover_of",
    "edit_cluster",
    "editing",
    "is_reproducible",
    "level_columns",
    "level_name",
    "level_of",
    "levels_of",
    "mapped_view",
    "member_nodes",
    "part_size",
    "partition",
    "refreshed",
    "rungs_of",
    "seed_nodes",
    "settle",
    "stacked_frames",
    "sweep_in_order",
    "sweep_of",
    "version_of",
    "walk_rounds",
    "with_rest",
]
