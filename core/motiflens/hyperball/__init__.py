"""HyperBall: measures of the ball around every node, and the seeds that they suggest."""

from motiflens.hyperball._ball_graph import prepare_ball_graph
from motiflens.hyperball._balls import BALL, Balls
from motiflens.hyperball._columns import WeightError
from motiflens.hyperball._measures import CONFIDENCE, INEQUALITIES, RATIOS, standard_errors
from motiflens.hyperball._seeds import (
    COUNT,
    RULES,
    Suggestion,
    measures_for,
    suggest_seeds,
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
from motiflens.hyperball._stream import balls, load_kernels, run_balls, stream_balls
from motiflens.hyperball._survey import (
    Survey,
    Trial,
    find_clusters,
    run_survey,
    stream_find_clusters,
)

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
    "Balls",
    "Suggestion",
    "Survey",
    "Trial",
    "WeightError",
    "ball_settings",
    "balls",
    "find_clusters",
    "load_kernels",
    "measures_for",
    "prepare_ball_graph",
    "run_balls",
    "run_survey",
    "standard_errors",
    "stream_balls",
    "stream_find_clusters",
    "suggest_seeds",
    "suggesting",
]
