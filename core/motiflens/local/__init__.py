"""Seeded methods, which find the cluster around some nodes."""

from motiflens.local._api import cluster, stream_cluster
from motiflens.local._batch import run_batch
from motiflens.local._modules import Modules, run_modules
from motiflens.local._modules_api import find_modules, stream_find_modules
from motiflens.local._query import find_cluster, run_query
from motiflens.local.cuts._ladder import RUNGS
from motiflens.local.methods._diffusion import Method, QuerySettings
from motiflens.local.methods._registry import CUTS, DELTA, METHODS, default_method, query_settings
from motiflens.local.tighten._tighten import tightened, tightened_group

__all__ = [
    "CUTS",
    "DELTA",
    "METHODS",
    "RUNGS",
    "Method",
    "Modules",
    "QuerySettings",
    "cluster",
    "default_method",
    "find_cluster",
    "find_modules",
    "query_settings",
    "run_batch",
    "run_modules",
    "run_query",
    "stream_cluster",
    "stream_find_modules",
    "tightened",
    "tightened_group",
]
