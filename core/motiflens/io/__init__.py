"""Reading and writing files. Internal: programs use the names in `motiflens` itself."""

from motiflens.io import _limits as limits
from motiflens.io._api import read, read_project, stream_read
from motiflens.io._options import SEPARATORS, ReadOptions, Unclear
from motiflens.io._replacing import replacing
from motiflens.io.formats._arrays import ARRAY_SUFFIXES
from motiflens.io.groups._communities import read_communities, read_cover
from motiflens.io.groups._id_lists import match_list, read_list, read_queries
from motiflens.io.groups._sets import read_sets, reading_sets
from motiflens.io.large._cache import cache_usage, clear_cache
from motiflens.io.parsed._cautions import cautions_of
from motiflens.io.project._archive import SUFFIX, expect, typed
from motiflens.io.project._file import FARTHEST, ProjectFile, load_project, write_project
from motiflens.io.project._project import Project
from motiflens.io.reading._formats import FORMATS, TABLES
from motiflens.io.reading._preview import Choice, Preview, previewing
from motiflens.io.reading._read import Reading, add_node_table, project_of, run_read
from motiflens.io.source._source import is_node_table_name, opened
from motiflens.io.writers._ball_table import write_balls
from motiflens.io.writers._clusters import Clusters, write_csv
from motiflens.io.writers._csv import csv_path
from motiflens.io.writers._curves import write_curves
from motiflens.io.writers._graphs import GRAPH_WRITERS, SPACING, write_graph
from motiflens.io.writers._maps import write_communities, write_map
from motiflens.io.writers._terms import by_own_names, write_terms
from motiflens.io.writers._triad_table import write_triads
from motiflens.io.writers._xml import NOT_IN_XML

__all__ = [
    "ARRAY_SUFFIXES",
    "FARTHEST",
    "FORMATS",
    "GRAPH_WRITERS",
    "NOT_IN_XML",
    "SEPARATORS",
    "SPACING",
    "SUFFIX",
    "TABLES",
    "Choice",
    "Clusters",
    "Preview",
    "Project",
    "ProjectFile",
    "ReadOptions",
    "Reading",
    "Unclear",
    "add_node_table",
    "by_own_names",
    "cache_usage",
    "cautions_of",
    "clear_cache",
    "csv_path",
    "expect",
    "is_node_table_name",
    "limits",
    "load_project",
    "match_list",
    "opened",
    "previewing",
    "project_of",
    "read",
    "read_communities",
    "read_cover",
    "read_list",
    "read_project",
    "read_queries",
    "read_sets",
    "reading_sets",
    "replacing",
    "run_read",
    "stream_read",
    "typed",
    "write_balls",
    "write_communities",
    "write_csv",
    "write_curves",
    "write_graph",
    "write_map",
    "write_project",
    "write_terms",
    "write_triads",
]
