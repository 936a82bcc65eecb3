"""What the methods find: clusters, the sweeps that they are cut from, and groups of nodes."""

from motiflens.results._cluster import Cluster
from motiflens.results._cover import Cover
from motiflens.results._cluster import Curve
from motiflens.results._groups import Groups
from motiflens.results._sweep import Sweep
from motiflens.results._cover import build_cover
from motiflens.results._cover import by_value
from motiflens.results._groups import cover_of
from motiflens.results._cluster import good_sizes
from motiflens.results._cluster import member_nodes
from motiflens.results._cluster import part_size
from motiflens.results._cover import partition
from motiflens.results._cluster import refreshed
from motiflens.results._cluster import seed_nodes
from motiflens.results._sweep import settle
from motiflens.results._sweep import sweep_in_order
from motiflens.results._cluster import sweep_of
from motiflens.results._cover import with_rest

__all__ = ['Cluster', 'Cover', 'Curve', 'Groups', 'Sweep', 'build_cover', 'by_value', 'cover_of', 'good_sizes', 'member_nodes', 'part_size', 'partition', 'refreshed', 'seed_nodes', 'settle', 'sweep_in_order', 'sweep_of', 'with_rest']
