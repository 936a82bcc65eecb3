"""Peeling methods, which find the best split of a whole graph."""

from motiflens.peeling._api import peel, stream_peel
from motiflens.peeling._contest import PATIENCE, Contest, Entry, run_contest
from motiflens.peeling._method import PeelSettings
from motiflens.peeling._methods import PEEL_METHODS, SCOPES, peel_settings
from motiflens.peeling._peeling import (
    Peeling,
    activity_of,
    cluster_after,
    islands_of,
    peeled_view,
    peeling_on,
    rewound,
    trace_of,
)
from motiflens.peeling._stored import packed_peeling, unpacked_peeling
from motiflens.peeling._stream import check_scope, run_peel
from motiflens.peeling._trace import Trace

__all__ = [
    "PATIENCE",
    "PEEL_METHODS",
    "SCOPES",
    "Contest",
    "Entry",
    "PeelSettings",
    "Peeling",
    "Trace",
    "activity_of",
    "check_scope",
    "cluster_after",
    "islands_of",
    "packed_peeling",
    "peel",
    "peel_settings",
    "peeled_view",
    "peeling_on",
    "rewound",
    "run_contest",
    "run_peel",
    "stream_peel",
    "trace_of",
    "unpacked_peeling",
]
