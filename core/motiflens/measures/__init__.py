"""Numbers that can be computed for every node of any view, and so serve as node columns."""

from motiflens.measures._registry import MEASURES, Measure, measured_column

__all__ = ["MEASURES", "Measure", "measured_column"]
