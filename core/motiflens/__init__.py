"""Find communities by the motifs that hold them together.

The names here are the whole public interface. The subpackages, the constructors of results, and
anything with a leading underscore are internal.
"""

from motiflens._cluster import Cluster, Curve
from motiflens._convert import from_edges, from_igraph, from_networkx, from_scipy
from motiflens._errors import InputError, UnknownNodeError
from motiflens._graph import Graph
from motiflens._groups import Groups
from motiflens._lfr import lfr
from motiflens.hyperball._balls import Balls
from motiflens.hyperball._seeds import Suggestion, suggest_seeds
from motiflens.hyperball._stream import balls, stream_balls
from motiflens.hyperball._survey import Survey, Trial, find_clusters, stream_find_clusters
from motiflens.io._communities import read_communities
from motiflens.io._read import Reading, read, stream_read
from motiflens.io.writers._ball_table import write_balls
from motiflens.io.writers._clusters import write_csv
from motiflens.io.writers._curves import write_curves
from motiflens.io.writers._graphs import write_graph
from motiflens.io.writers._triad_table import write_triads
from motiflens.layout._stream import Layout, lay_out, stream_layout
from motiflens.local._query import cluster, stream_cluster
from motiflens.motifs._index import count_triangles
from motiflens.motifs._islands import islands
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._stream import peel, stream_peel
from motiflens.triads._counts import node_coefficients
from motiflens.triads._details import Details, Match, describe
from motiflens.triads._stream import stream_triadic, triadic
from motiflens.triads._triads import Triads

__version__ = "0.1.0"

__all__ = [
    "Balls",
    "Cluster",
    "Curve",
    "Details",
    "Graph",
    "Groups",
    "InputError",
    "Layout",
    "Match",
    "Peeling",
    "Reading",
    "Suggestion",
    "Survey",
    "Triads",
    "Trial",
    "UnknownNodeError",
    "balls",
    "cluster",
    "count_triangles",
    "describe",
    "find_clusters",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "islands",
    "lay_out",
    "lfr",
    "node_coefficients",
    "peel",
    "read",
    "read_communities",
    "stream_balls",
    "stream_cluster",
    "stream_find_clusters",
    "stream_layout",
    "stream_peel",
    "stream_read",
    "stream_triadic",
    "suggest_seeds",
    "triadic",
    "write_balls",
    "write_csv",
    "write_curves",
    "write_graph",
    "write_triads",
]
