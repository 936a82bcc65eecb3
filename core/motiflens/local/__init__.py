"""Seeded methods, which find the cluster around some nodes."""

from motiflens.local._batch import run_batch
from motiflens.local._query import answer, cluster, run_query, stream_cluster
from motiflens.local._settings import CUTS, DELTA, METHODS, QuerySettings, query_settings
from motiflens.local._sweep import sweep_by_edges
from motiflens.local._tighten import tightened
from motiflens.local._workspace import WorkspacePool

__all__ = [
    "CUTS",
    "DELTA",
    "METHODS",
    "QuerySettings",
    "WorkspacePool",
    "answer",
    "cluster",
    "query_settings",
    "run_batch",
    "run_query",
    "stream_cluster",
    "sweep_by_edges",
    "tightened",
]
