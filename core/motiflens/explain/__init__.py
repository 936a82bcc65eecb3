"""Saying what a cluster is: its cohesion, what its members share, their roles, and its name."""

from motiflens.explain._community_names import MOST_EXPLAINED, enriched_name, hub_names, level_names
from motiflens.explain._details import Details, Match, as_truth, describe, describing
from motiflens.explain._explanation import (
    Explanation,
    explain_cluster,
    explaining,
    roles_in,
    why_no_terms,
    with_roles,
)
from motiflens.explain._roles import Links, Roles
from motiflens.explain._sources import attribute_sources
from motiflens.explain._terms import Term, term_frame, term_nodes, term_record, term_title

__all__ = [
    "MOST_EXPLAINED",
    "Details",
    "Explanation",
    "Links",
    "Match",
    "Roles",
    "Term",
    "as_truth",
    "attribute_sources",
    "describe",
    "describing",
    "enriched_name",
    "explain_cluster",
    "explaining",
    "hub_names",
    "level_names",
    "roles_in",
    "term_frame",
    "term_nodes",
    "term_record",
    "term_title",
    "why_no_terms",
    "with_roles",
]
