"""Find communities by the motifs that hold them together.

The names here are the whole public interface, and later releases keep them. The subpackages, the
constructors of results, and anything with a leading underscore are internal.
"""

from motiflens.explain import Details, Explanation, Match, Term, describe, explain_cluster
from motiflens.graph import (
    Filtering,
    Graph,
    filter_graph,
    from_edges,
    from_igraph,
    from_networkx,
    from_scipy,
    lfr,
    stream_filter_graph,
)
from motiflens.hyperball import (
    Balls,
    Suggestion,
    Survey,
    Trial,
    balls,
    find_clusters,
    stream_balls,
    stream_find_clusters,
    suggest_seeds,
)
from motiflens.io import (
    Project,
    Reading,
    read,
    read_communities,
    read_project,
    read_sets,
    stream_read,
    write_balls,
    write_csv,
    write_curves,
    write_graph,
    write_map,
    write_terms,
    write_triads,
)
from motiflens.layout import Layout, lay_out, stream_layout
from motiflens.local import Modules, cluster, find_modules, stream_cluster, stream_find_modules
from motiflens.mapping import map_graph, stream_map_graph
from motiflens.motifs import count_motif, count_triangles, islands
from motiflens.peeling import Peeling, peel, stream_peel
from motiflens.results import Cluster, Curve, Groups, Map, edit_cluster
from motiflens.runtime import VERSION, InputError, UnknownNodeError
from motiflens.triads import Triads, node_coefficients, stream_triadic, triadic

__version__ = VERSION

__all__ = [
    "Balls",
    "Cluster",
    "Curve",
    "Details",
    "Explanation",
    "Filtering",
    "Graph",
    "Groups",
    "InputError",
    "Layout",
    "Map",
    "Match",
    "Modules",
    "Peeling",
    "Project",
    "Reading",
    "Suggestion",
    "Survey",
    "Term",
    "Triads",
    "Trial",
    "UnknownNodeError",
    "balls",
    "cluster",
    "count_motif",
    "count_triangles",
    "describe",
    "edit_cluster",
    "explain_cluster",
    "filter_graph",
    "find_clusters",
    "find_modules",
    "from_edges",
    "from_igraph",
    "from_networkx",
    "from_scipy",
    "islands",
    "lay_out",
    "lfr",
    "map_graph",
    "node_coefficients",
    "peel",
    "read",
    "read_communities",
    "read_project",
    "read_sets",
    "stream_balls",
    "stream_cluster",
    "stream_filter_graph",
    "stream_find_clusters",
    "stream_find_modules",
    "stream_layout",
    "stream_map_graph",
    "stream_peel",
    "stream_read",
    "stream_triadic",
    "suggest_seeds",
    "triadic",
    "write_balls",
    "write_csv",
    "write_curves",
    "write_graph",
    "write_map",
    "write_terms",
    "write_triads",
]
