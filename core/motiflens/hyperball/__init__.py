"""HyperBall: measures of the ball around every node, and the seeds that they suggest."""

from motiflens.hyperball._table import BALL
from motiflens.hyperball._settings import BallSettings
from motiflens.hyperball._table import BallTable
from motiflens.hyperball._balls import Balls
from motiflens.hyperball._measures import CONFIDENCE
from motiflens.hyperball._seeds import COUNT
from motiflens.hyperball._measures import INEQUALITIES
from motiflens.hyperball._settings import LARGEST_RADIUS
from motiflens.hyperball._settings import MEASURES
from motiflens.hyperball._settings import RADIUS
from motiflens.hyperball._measures import RATIOS
from motiflens.hyperball._settings import REGISTERS
from motiflens.hyperball._settings import REGISTER_COUNTS
from motiflens.hyperball._seeds import RULES
from motiflens.hyperball._seeds import Suggestion
from motiflens.hyperball._survey import Survey
from motiflens.hyperball._survey import Trial
from motiflens.hyperball._columns import WeightError
from motiflens.hyperball._settings import ball_settings
from motiflens.hyperball._balls import ball_table
from motiflens.hyperball._api import balls
from motiflens.hyperball._stream import compile_ball_kernels
from motiflens.hyperball._api import find_clusters
from motiflens.hyperball._seeds import measures_for
from motiflens.hyperball._survey import merged_trials
from motiflens.hyperball._ball_graph import prepare_ball_graph
from motiflens.hyperball._stream import run_balls
from motiflens.hyperball._survey import run_survey
from motiflens.hyperball._measures import standard_errors
from motiflens.hyperball._api import stream_balls
from motiflens.hyperball._api import stream_find_clusters
from motiflens.hyperball._api import suggest_seeds
from motiflens.hyperball._seeds import suggested_node
from motiflens.hyperball._seeds import suggesting

__all__ = ['BALL', 'BallSettings', 'BallTable', 'Balls', 'CONFIDENCE', 'COUNT', 'INEQUALITIES', 'LARGEST_RADIUS', 'MEASURES', 'RADIUS', 'RATIOS', 'REGISTERS', 'REGISTER_COUNTS', 'RULES', 'Suggestion', 'Survey', 'Trial', 'WeightError', 'ball_settings', 'ball_table', 'balls', 'compile_ball_kernels', 'find_clusters', 'measures_for', 'merged_trials', 'prepare_ball_graph', 'run_balls', 'run_survey', 'standard_errors', 'stream_balls', 'stream_find_clusters', 'suggest_seeds', 'suggested_node', 'suggesting']
