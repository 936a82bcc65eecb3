"""What else can be said of a cluster."""

from motiflens.explain._details import (
    GROUP,
    Details,
    Match,
    as_truth,
    describe,
    describing,
    group_as_cluster,
)

__all__ = ["GROUP", "Details", "Match", "as_truth", "describe", "describing", "group_as_cluster"]
