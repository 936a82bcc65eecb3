"""HyperBall: measures of the ball around every node, and the seeds that they suggest."""

from motiflens.hyperball._api import (
    balls,
    find_clusters,
    stream_balls,
    stream_find_clusters,
    suggest_seeds,
)
from motiflens.hyperball._ball_graph import prepare_ball_graph
from motiflens.hyperball._balls import Balls, ball_table
from motiflens.hyperball._columns import WeightError
from motiflens.hyperball._frame import ball_frame
from motiflens.hyperball._measures import CONFIDENCE, INEQUALITIES, RATIOS, standard_errors
from motiflens.hyperball._seeds import (
    COUNT,
    RULES,
    Suggestion,
    measures_for,
    suggested_node,
    suggesting,
)
from motiflens.hyperball._settings import (
    LARGEST_RADIUS,
    MEASURES,
    RADIUS,
    REGISTER_COUNTS,
    REGISTERS,
    BallSettings,
    ball_settings,
)
from motiflens.hyperball._stream import compile_ball_kernels, run_balls
from motiflens.hyperball._survey import Survey, Trial, merged_trials, run_survey
from motiflens.hyperball._table import BALL, BallTable

__all__ = [
    "BALL",
    "CONFIDENCE",
    "COUNT",
    "INEQUALITIES",
    "LARGEST_RADIUS",
    "MEASURES",
    "RADIUS",
    "RATIOS",
    "REGISTERS",
    "REGISTER_COUNTS",
    "RULES",
    "BallSettings",
    "BallTable",
    "Balls",
    "Suggestion",
    "Survey",
    "Trial",
    "WeightError",
    "ball_frame",
    "ball_settings",
    "ball_table",
    "balls",
    "compile_ball_kernels",
    "find_clusters",
    "measures_for",
    "merged_trials",
    "prepare_ball_graph",
    "run_balls",
    "run_survey",
    "standard_errors",
    "stream_balls",
    "stream_find_clusters",
    "suggest_seeds",
    "suggested_node",
    "suggesting",
]
