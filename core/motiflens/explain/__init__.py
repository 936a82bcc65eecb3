"""Describing a cluster: its cohesion, and its match with known communities."""

from motiflens.explain._details import Details, Match, as_truth, describe, describing

__all__ = ["Details", "Match", "as_truth", "describe", "describing"]
