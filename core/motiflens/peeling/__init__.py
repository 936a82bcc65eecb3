"""Peeling methods, which find the best split of a whole graph."""

from motiflens.peeling._peeling import Peeling
from motiflens.peeling._settings import PEEL_METHODS, SCOPES, PeelSettings, peel_settings
from motiflens.peeling._stream import check_scope, peel, run_peel, stream_peel
from motiflens.peeling._trace import Trace

__all__ = [
    "PEEL_METHODS",
    "SCOPES",
    "PeelSettings",
    "Peeling",
    "Trace",
    "check_scope",
    "peel",
    "peel_settings",
    "run_peel",
    "stream_peel",
]
