"""Names for the communities of a map: from what stands out in them, or else from their hubs."""

from __future__ import annotations

from collections.abc import Generator, Sequence

import numpy as np

from motiflens.explain._enrichment import enrichment
from motiflens.explain._names import name_by_terms
from motiflens.graph import View
from motiflens.results import Cover, Level
from motiflens.runtime import Int32s, pl

MOST_EXPLAINED = 1000
"""The largest communities of a level that a table names by enrichment, which takes a while."""


def hub_names(hubs: Int32s, labels: pl.Series) -> pl.Series:
    """Join the labels of each community's hubs into one text."""
    columns = (labels.gather(pl.Series(column).replace(-1, None)) for column in hubs.T)
    return pl.select(pl.concat_str(columns, separator=", ", ignore_nulls=True)).to_series()


def enriched_name(
    view: View, level: Level, community: int, sets: Sequence[Cover]
) -> Generator[None, None, str | None]:
    """Name a community after a term that stands out in it. None if no such term is typical."""
    if not (sets or view.dataset.nodes.attributes):
        return None
    members = level.members(community)
    terms, sources = yield from enrichment(view, members, sets)
    return name_by_terms(view, members, terms, sources)


def level_names(
    view: View, level: Level, sets: Sequence[Cover], labels: pl.Series
) -> Generator[None, None, pl.Series]:
    """A name for every community of a level."""
    names = hub_names(level.hubs, labels)
    for community in np.flatnonzero(~level.is_minor)[:MOST_EXPLAINED].tolist():
        if name := (yield from enriched_name(view, level, community, sets)):
            names[community] = name
    return names
