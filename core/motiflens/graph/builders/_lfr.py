"""LFR graphs, after Lancichinetti, Fortunato and Radicchi: power laws, with planted communities.

networkx's generator does not serve: it gives more edges between communities than it is asked for.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator as Chance

from motiflens.graph._dataset import Dataset
from motiflens.graph._graph import Graph
from motiflens.graph.columns._nodes import NodeTable
from motiflens.graph.structure._adjacency import build_adjacency
from motiflens.graph.views._view import View
from motiflens.runtime import (
    Flags,
    Floats,
    InputError,
    Int64s,
    counted,
    finish,
    fraction,
    meanwhile,
    one_of,
    pl,
    relay,
    require_polars,
    whole_number,
)

COMMUNITY = "community"
LARGEST = 2_000_000
_DEGREE_EXPONENT, _SIZE_EXPONENT = 2, 3
_SHUFFLES = 12  # rounds of rewiring, each of which offers every edge one swap
_ATTEMPTS = 50


@dataclass(frozen=True)
class Recipe:
    """The parameters of an LFR graph."""

    nodes: int
    community_sizes: tuple[int, int]
    mean_degree: float
    largest_degree: int
    mixing: float = 0.3
    random_seed: int = 0


PRESETS = {
    "LFR-1": Recipe(1000, (10, 50), 10, 50),
    "LFR-2": Recipe(1000, (20, 100), 20, 100),
    "LFR-3": Recipe(5000, (10, 50), 10, 50),
}


def lfr(
    preset: str = "LFR-3", *, mixing: float = 0.3, nodes: int | None = None, random_seed: int = 0
) -> Graph:
    """Generate an LFR benchmark graph, which has planted communities.

    Args:
        preset: "LFR-1", "LFR-2" or "LFR-3", which set the degrees and the communities' sizes.
        mixing: The share of a node's edges that leave its community.
        nodes: How many, in place of the preset's number.
        random_seed: Equal arguments give equal graphs.

    Returns:
        A graph whose nodes have their planted community as the attribute "community".

    Example:
        >>> graph = motiflens.lfr("LFR-1", mixing=0.1)
        >>> graph.node_count, graph.attribute_names
        (1000, ('community',))
    """
    return Graph(View(finish(generating(recipe(preset, mixing, nodes, random_seed)))))


def recipe(preset: str, mixing: float, nodes: int | None, random_seed: int) -> Recipe:
    """Check the arguments of `lfr`, and apply them to the preset."""
    base = PRESETS[one_of("preset", preset, tuple(PRESETS))]
    count = base.nodes if nodes is None else nodes
    if whole_number("number of nodes", count, fewest_nodes(base)) > LARGEST:
        raise InputError(f"The number of nodes must be at most {LARGEST:,}, not {count:,}.")
    return replace(
        base,
        nodes=int(count),
        mixing=fraction("The mixing", mixing, 0),
        random_seed=whole_number("random seed", random_seed, 0),
    )


def fewest_nodes(base: Recipe) -> int:
    """The fewest nodes allowed with this recipe: four times its largest community."""
    return 4 * base.community_sizes[1]


def generating(wanted: Recipe) -> Generator[float, None, Dataset]:
    """Generate an LFR dataset, yielding the share done."""
    require_polars("Generating a graph")
    chance = np.random.default_rng(wanted.random_seed)
    degrees = _degrees(wanted, chance)
    inside = _rounded(degrees, 1 - wanted.mixing, chance)
    community = yield from meanwhile(_communities(wanted, inside, chance), 0.05)
    within = yield from meanwhile(_join_within(community, inside), 0.15)
    within = yield from relay(_shuffled(within, community, chance), lambda done: 0.3 + 0.6 * done)
    # A node whose community had no room for all its inside edges loses the same share of its
    # outside edges, which preserves the mixing.
    placed = (np.bincount(within.ravel(), minlength=wanted.nodes) + 1) / np.maximum(inside, 1)
    outside = _rounded(degrees - inside, np.minimum(placed, 1), chance)
    between = yield from meanwhile(_join_between(community, outside, chance), 0.9)
    adjacency = build_adjacency(wanted.nodes, *np.concatenate([within, between]).T)
    ids = pl.Series("id", np.arange(1, wanted.nodes + 1)).cast(pl.String)
    table = NodeTable(ids, [("C" + pl.Series(community + 1).cast(pl.String)).alias(COMMUNITY)])
    edges = max(adjacency.edge_count, 1)
    note = (
        f"Planted {counted(int(community.max()) + 1, 'group')}. {len(between) / edges:.1%} of the "
        f"edges run between them; the mean degree is {2 * edges / wanted.nodes:.1f}."
    )
    return Dataset(adjacency, table, (note,))


def _power_law(low: float, high: float, exponent: float, shares: Floats) -> Floats:
    """Quantiles of the power law with density proportional to x^-exponent on [low, high]."""
    first, last = low ** (1 - exponent), high ** (1 - exponent)
    return np.asarray((first + shares * (last - first)) ** (1 / (1 - exponent)), np.float64)


def _rounded(values: Floats | Int64s, share: Floats | float, chance: Chance) -> Int64s:
    """A share of each value, rounded up or down at random so that its expectation is kept."""
    return np.floor(values * share + chance.random(len(values))).astype(np.int64)


def _degrees(wanted: Recipe, chance: Chance) -> Int64s:
    """Draw power-law degrees, with the minimum chosen to give the wanted mean."""
    lows, grid = np.linspace(1, wanted.mean_degree, 200), (np.arange(1000) + 0.5) / 1000
    means = [_power_law(low, wanted.largest_degree, _DEGREE_EXPONENT, grid).mean() for low in lows]
    low = float(np.interp(wanted.mean_degree, means, lows))
    shares = chance.random(wanted.nodes)
    return _rounded(_power_law(low, wanted.largest_degree, _DEGREE_EXPONENT, shares), 1, chance)


def _sizes(wanted: Recipe, chance: Chance) -> Int64s:
    """Draw power-law community sizes that sum to the number of nodes, largest first."""
    low, high = wanted.community_sizes
    shares = chance.random(wanted.nodes // low)
    sizes = _power_law(low, high + 1, _SIZE_EXPONENT, shares).astype(np.int64)
    sizes = sizes[np.cumsum(sizes) <= wanted.nodes]
    for _ in range(wanted.nodes - int(sizes.sum())):
        sizes[chance.choice(np.flatnonzero(sizes < high))] += 1
    return np.sort(sizes)[::-1]


def _communities(wanted: Recipe, inside: Int64s, chance: Chance) -> Generator[None, None, Int64s]:
    """Assign nodes to random communities that fit their inside degree, largest degree first."""
    needs = np.sort(inside)[::-1]
    drawn = (_sizes(wanted, chance) for _ in range(_ATTEMPTS if wanted.nodes < 10**5 else 1))
    sizes = min(drawn, key=lambda sizes: int((np.repeat(sizes, sizes) <= needs).sum()))
    seats, free = np.repeat(np.arange(len(sizes)), sizes), np.ones(wanted.nodes, np.bool_)
    community = np.empty(wanted.nodes, np.int64)
    for need in np.unique(inside)[::-1]:
        nodes, open_seats = np.flatnonzero(inside == need), np.flatnonzero(free)
        fitting = max(int((sizes[seats[open_seats]] > need).sum()), len(nodes))
        taken = chance.choice(open_seats[:fitting], len(nodes), replace=False)
        community[nodes], free[taken] = seats[taken], False
        yield
    return community


def _join_within(community: Int64s, inside: Int64s) -> Generator[None, None, Int64s]:
    """Make the edges inside all communities at once, by the Havel–Hakimi algorithm."""
    needs, nodes, edges = inside.copy(), np.flatnonzero(inside), [np.zeros((0, 2), np.int64)]
    while len(nodes):
        nodes = nodes[
            np.argsort(community[nodes] << 32 | inside.max() - needs[nodes], kind="stable")
        ]
        firsts = np.searchsorted(community[nodes], community[nodes])
        places, leaders = np.arange(len(nodes)) - firsts, nodes[firsts]
        joined = (places > 0) & (places <= needs[leaders])
        edges.append(np.column_stack([leaders[joined], nodes[joined]]))
        needs[nodes[joined]] -= 1
        nodes = nodes[(places > 0) & (needs[nodes] > 0)]
        yield
    return np.concatenate(edges)


def _keys(edges: Int64s) -> Int64s:
    return np.asarray(np.minimum(*edges.T) << 32 | np.maximum(*edges.T), np.int64)


def _is_single(keys: Int64s) -> Flags:
    order = np.argsort(keys)
    differs = np.diff(keys[order], prepend=-1, append=-1) != 0
    single = np.empty(len(keys), np.bool_)
    single[order] = differs[:-1] & differs[1:]
    return single


def _shuffled(edges: Int64s, community: Int64s, chance: Chance) -> Generator[float, None, Int64s]:
    """Randomise the edges in each community by double-edge swaps that make no loop or repeat."""
    for done in range(_SHUFFLES):
        edges = edges[np.argsort(community[edges[:, 0]] + chance.random(len(edges)))]
        edges = np.where(chance.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1])
        pairs = edges[: len(edges) // 2 * 2].reshape(-1, 2, 2)
        swapped = np.stack([pairs[:, :, 0], pairs[:, ::-1, 1]], axis=2).reshape(-1, 2)
        fine = _is_single(np.append(_keys(swapped), _keys(edges)))[: len(swapped)]
        fine &= (swapped[:, 0] != swapped[:, 1]) & np.equal(*community[swapped].T)
        taken = np.flatnonzero(np.repeat(fine[::2] & fine[1::2], 2))
        edges[taken] = swapped[taken]
        yield done / _SHUFFLES
    return edges


def _join_between(
    community: Int64s, outside: Int64s, chance: Chance
) -> Generator[None, None, Int64s]:
    """Make the edges between communities by pairing stubs at random, retrying invalid pairs."""
    loose, edges = np.repeat(np.arange(len(outside)), outside), np.zeros((0, 2), np.int64)
    for _ in range(_SHUFFLES):
        loose = loose[np.argsort(chance.random(len(loose)))]
        pairs, odd = loose[: len(loose) // 2 * 2].reshape(-1, 2), loose[len(loose) // 2 * 2 :]
        fine = _is_single(np.append(_keys(pairs), _keys(edges)))[: len(pairs)]
        fine &= np.not_equal(*community[pairs].T)
        edges, loose = np.concatenate([edges, pairs[fine]]), np.append(pairs[~fine], odd)
        if len(loose) < 2:
            break
        yield
    return edges
