"""Reading and writing files. Internal: programs use the names in `motiflens` itself."""

from motiflens.io.writers._triad_table import COLUMNS
from motiflens.io.writers._clusters import Clusters
from motiflens.io._formats import FORMATS
from motiflens.io.writers._graphs import GRAPH_WRITERS
from motiflens.io.writers._xml import NOT_IN_XML
from motiflens.io._preview import Preview
from motiflens.io.project._project import Project
from motiflens.io._options import ReadOptions
from motiflens.io._read import Reading
from motiflens.io._options import SEPARATORS
from motiflens.io.writers._graphs import SPACING
from motiflens.io.project._archive import SUFFIX
from motiflens.io._formats import TABLES
from motiflens.io._options import Unclear
from motiflens.io._read import add_node_table
from motiflens.io.large._cache import cache_usage
from motiflens.io.large._cache import clear_cache
from motiflens.io.writers._csv import csv_path
from motiflens.io.project._archive import expect
from motiflens.io._id_lists import ids_on
from motiflens.io._source import is_node_table_name
from motiflens.io import _limits as limits
from motiflens.io.project._project import load_project
from motiflens.io._source import opened
from motiflens.io._preview import previewing
from motiflens.io._read import project_of
from motiflens.io._api import read
from motiflens.io._communities import read_communities
from motiflens.io._communities import read_cover
from motiflens.io._id_lists import read_queries
from motiflens.io.writers._triad_table import records
from motiflens.io._replacing import replacing
from motiflens.io._read import run_read
from motiflens.io._api import stream_read
from motiflens.io.project._archive import typed
from motiflens.io.writers._ball_table import write_balls
from motiflens.io.writers._clusters import write_csv
from motiflens.io.writers._curves import write_curves
from motiflens.io.writers._graphs import write_graph
from motiflens.io.project._project import write_project
from motiflens.io.writers._triad_table import write_triads

__all__ = ['COLUMNS', 'Clusters', 'FORMATS', 'GRAPH_WRITERS', 'NOT_IN_XML', 'Preview', 'Project', 'ReadOptions', 'Reading', 'SEPARATORS', 'SPACING', 'SUFFIX', 'TABLES', 'Unclear', 'add_node_table', 'cache_usage', 'clear_cache', 'csv_path', 'expect', 'ids_on', 'is_node_table_name', 'limits', 'load_project', 'opened', 'previewing', 'project_of', 'read', 'read_communities', 'read_cover', 'read_queries', 'records', 'replacing', 'run_read', 'stream_read', 'typed', 'write_balls', 'write_csv', 'write_curves', 'write_graph', 'write_project', 'write_triads']
