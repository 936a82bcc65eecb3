"""Peeling methods, which find the best split of a whole graph."""

from motiflens.peeling._methods import PEEL_METHODS
from motiflens.peeling._method import PeelSettings
from motiflens.peeling._peeling import Peeling
from motiflens.peeling._methods import SCOPES
from motiflens.peeling._trace import Trace
from motiflens.peeling._peeling import activity_of
from motiflens.peeling._stream import check_scope
from motiflens.peeling._peeling import cluster_after
from motiflens.peeling._peeling import islands_of
from motiflens.peeling._api import peel
from motiflens.peeling._methods import peel_settings
from motiflens.peeling._peeling import rewound
from motiflens.peeling._stream import run_peel
from motiflens.peeling._api import stream_peel
from motiflens.peeling._peeling import trace_of

__all__ = ['PEEL_METHODS', 'PeelSettings', 'Peeling', 'SCOPES', 'Trace', 'activity_of', 'check_scope', 'cluster_after', 'islands_of', 'peel', 'peel_settings', 'rewound', 'run_peel', 'stream_peel', 'trace_of']
