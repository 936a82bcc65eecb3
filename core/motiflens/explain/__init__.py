"""What else can be said of a cluster."""

from motiflens.explain._details import Details, Match, as_truth, describe, describing

__all__ = ["Details", "Match", "as_truth", "describe", "describing"]
