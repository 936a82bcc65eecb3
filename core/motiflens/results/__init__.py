"""What the methods find: clusters, the sweeps that they are cut from, and groups of nodes."""

from motiflens.results._cluster import (
    Cluster,
    Curve,
    good_sizes,
    member_nodes,
    part_size,
    refreshed,
    seed_nodes,
    sweep_of,
)
from motiflens.results._cover import Cover, among, build_cover, by_value, partition, with_rest
from motiflens.results._groups import Groups, cover_of
from motiflens.results._sweep import Sweep, settle, sweep_in_order

__all__ = [
    "Cluster",
    "Cover",
    "Curve",
    "Groups",
    "Sweep",
    "among",
    "build_cover",
    "by_value",
    "cover_of",
    "good_sizes",
    "member_nodes",
    "part_size",
    "partition",
    "refreshed",
    "seed_nodes",
    "settle",
    "sweep_in_order",
    "sweep_of",
    "with_rest",
]
