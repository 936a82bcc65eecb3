"""The four things that a user can ask."""

from enum import Enum


class Question(Enum):
    AROUND = "around"
    SPLIT = "split"
    HEAT = "heat"
    COMPARE = "compare"
