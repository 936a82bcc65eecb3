"""What the methods find: clusters, the sweeps that they are cut from, and groups of nodes."""

from motiflens.results._cluster import Cluster, Curve
from motiflens.results._groups import Groups, by_value, cover, partition, with_rest
from motiflens.results._sweep import Sweep

__all__ = ["Cluster", "Curve", "Groups", "Sweep", "by_value", "cover", "partition", "with_rest"]
