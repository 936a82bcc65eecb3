"""Places in a map that the user can go to, and what is listed at each."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motiflens import Map
from motiflens.explain import hub_names
from motiflens.layout import centres_of, packed_discs
from motiflens.mapping import MOST_LINKED, links_among
from motiflens.results import Level, levels_of
from motiflens.runtime import Float32s, Floats, Int32s, Int64s, pl
from motiflens_app.document.drawing.atlas import Summary

_READABLE = 40  # communities, up to which the window starts on a finer level than the first
_SMALLEST_DISC, _SPACING = 0.13, 0.2  # as shares of the largest disc's radius
_WIDTH = 1.7  # of a summary, over its height


class Community(NamedTuple):
    """One community. Both numbers count from 0."""

    level: int
    number: int


@dataclass(frozen=True)
class Place:
    """The communities of a level, within a `parent` or in the whole graph."""

    level: int
    parent: Community | None = None
    members: int | None = None  # the one of them whose members are in Focus


class Listing(NamedTuple):
    """What lies at a place."""

    place: Place
    communities: Int64s  # without the minor ones; the largest first
    hub_names: pl.Series
    loose: Int32s  # the nodes of the minor ones
    nodes: Int32s | None  # all the parent's, if there is one
    summary: Summary | None = None


def first_level(found: Map) -> int:
    """The finest level up to the default whose communities are few enough to take in."""
    levels = levels_of(found)[: found.default_level]
    return max((at for at, it in enumerate(levels) if (~it.is_minor).sum() <= _READABLE), default=0)


def children(found: Map, place: Place) -> Int64s:
    levels = levels_of(found)
    is_listed = ~(level := levels[place.level]).is_minor
    if (parent := place.parent) is not None and place.level <= parent.level:  # by zooming out
        return level.numbers[levels[parent.level].hubs[parent.number, :1]].astype(np.int64)
    if parent is not None:
        is_listed &= level.within(levels[parent.level]) == parent.number
    return np.flatnonzero(is_listed)


def is_in(found: Map, place: Place) -> bool:
    """Whether the map has all that the place names."""
    named = [Community(place.level, place.members or 0), place.parent or Community(0, 0)]
    counts = found.levels
    return all(0 <= at < len(counts) and 0 <= number < counts[at] for at, number in named)


def inside(found: Map, community: Community) -> Place | None:
    """The first level at which a community falls into several, if there is one."""
    places = (Place(level, community) for level in range(community.level + 1, len(found.levels)))
    return next((place for place in places if len(children(found, place)) > 1), None)


def lineage(found: Map, community: Community, first: int) -> list[Community]:
    """Its ancestors from a level on, and itself; without those that the next one hardly splits."""
    levels = levels_of(found)
    hub = levels[community.level].hubs[community.number, 0]
    line = [Community(at, int(levels[at].numbers[hub])) for at in range(first, community.level)]
    return [*(it for it in line if len(children(found, Place(it.level + 1, it))) > 1), community]


def listing_at(found: Map, place: Place, labels: pl.Series) -> Listing:
    levels, communities, nodes = levels_of(found), children(found, place), None
    level = levels[place.level]
    loose = np.flatnonzero(np.append(level.is_minor, False)[level.numbers]).astype(np.int32)
    if (parent := place.parent) is not None:
        nodes = levels[parent.level].members(parent.number)
        loose = loose[levels[parent.level].numbers[loose] == parent.number]
    return Listing(place, communities, hub_names(level.hubs[communities], labels), loose, nodes)


def summary_of(
    found: Map, at: int, communities: Int64s, positions: Float32s | None
) -> Generator[None, None, Summary]:
    """The largest of these communities, arranged as in the drawing if there is one."""
    level, communities = levels_of(found)[at], communities[:MOST_LINKED]
    edges, weights = yield from links_among(found, level, communities)
    radii = np.sqrt(level.sizes[communities] / level.sizes[communities[0]]).clip(_SMALLEST_DISC)
    guide = _spectral(weights) if positions is None else _centres(level, communities, positions)
    centres = packed_discs(guide, 1.25 * radii + _SPACING, _WIDTH)
    return Summary(at, communities, centres, radii, edges, weights)


def _centres(level: Level, communities: Int64s, positions: Float32s) -> Floats:
    return centres_of(positions, level.numbers + 1)[communities + 1].astype(np.float64)


def _spectral(weights: Floats) -> Floats:
    """Places at which linked communities are close, spread evenly along both axes."""
    linked = weights + (weights.mean() or 1) / 20
    scales = linked.sum(axis=1) ** -0.5
    vectors = np.linalg.eigh(linked * scales * scales[:, None])[1] * scales[:, None]
    axes = np.pad(vectors, ((0, 0), (2, 0)))[:, [-2, -3]]
    return np.asarray(axes.argsort(axis=0).argsort(axis=0) * (_WIDTH, 1.0))
