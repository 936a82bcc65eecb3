"""Find communities by the motifs that hold them together.

The names here are the whole public interface. Anything with a leading underscore is internal.
"""

from motiflens._cluster import Cluster
from motiflens._convert import from_edges, from_igraph, from_networkx, from_scipy
from motiflens._errors import InputError, UnknownNodeError
from motiflens._graph import Graph
from motiflens._lfr import lfr
from motiflens.hyperball._balls import Balls
from motiflens.hyperball._seeds import Suggestion, suggest_seeds
from motiflens.hyperball._stream import balls, stream_balls
from motiflens.hyperball._survey import Survey, Trial, find_clusters, stream_find_clusters
from motiflens.io._ball_table import write_balls
from motiflens.io._curves import write_curves
from motiflens.io._export import write_csv
from motiflens.io._read import Reading, read, stream_read
from motiflens.layout._stream import Layout, lay_out, stream_layout
from motiflens.local._query import cluster, stream_cluster
from motiflens.motifs._index import count_triangles
from motiflens.motifs._islands import islands
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._stream import peel, stream_peel

__version__ = "0.1.0"

__all__ = [
    "Balls",
    "Cluster",
    "Graph",
    "InputError",
    "Layout",
    "Peeling",
    "Reading",
    "Suggestion",
    "Survey",
    "Trial",
    "UnknownNodeError",
    "balls",
    "cluster",
    "count_triangles",
    "find_clusters",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "islands",
    "lay_out",
    "lfr",
    "peel",
    "read",
    "stream_balls",
    "stream_cluster",
    "stream_find_clusters",
    "stream_layout",
    "stream_peel",
    "stream_read",
    "suggest_seeds",
    "write_balls",
    "write_csv",
    "write_curves",
]
