from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.spatial import KDTree

import reference
from motiflens import from_networkx, lay_out, stream_layout
from motiflens.layout._grid import build_grid


@pytest.mark.parametrize("groups", [5, 40])  # springs, and the mesh
def test_communities_are_put_apart(groups):
    positions = lay_out(
        from_networkx(nx.planted_partition_graph(groups, 40, 0.3, 0.03 / groups, seed=2))
    )
    distances, nearest = KDTree(positions).query(positions, k=6)
    assert (nearest // 40 == nearest[:, :1] // 40).mean() > 0.95
    assert distances[:, 1].min() > 0.8


@given(reference.graphs(most=30))
def test_any_graph_gets_finite_positions_without_overlaps(source):
    positions = lay_out(from_networkx(source))
    assert positions.shape == (len(source), 2)
    assert KDTree(positions).query(positions, k=2)[0][:, 1].min() > 0.9


@pytest.mark.parametrize(
    "source", [nx.star_graph(1500), nx.path_graph(1500), nx.empty_graph(1), nx.empty_graph(900)]
)
def test_degenerate_shapes(source):
    positions = lay_out(from_networkx(source))
    assert np.isfinite(positions).all()
    assert len(np.unique(positions, axis=0)) == len(source)


def test_components_are_tiled():
    parts = [nx.karate_club_graph(), nx.cycle_graph(9), *[nx.path_graph(3)] * 8, nx.empty_graph(4)]
    source = nx.disjoint_union_all(parts)
    positions = lay_out(from_networkx(source))
    groups = [positions[list(part)] for part in nx.connected_components(source)]
    for one, other in combinations(groups, 2):
        assert ((one.max(axis=0) < other.min(axis=0)) | (other.max(axis=0) < one.min(axis=0))).any()


def test_it_streams_and_is_repeatable(monkeypatch):
    source = nx.disjoint_union(
        nx.powerlaw_cluster_graph(800, 3, 0.5, seed=1), nx.caveman_graph(9, 9)
    )
    steps = list(stream_layout(from_networkx(source)))
    assert len({id(step.positions) for step in steps}) > 10
    assert [step.final for step in steps] == [False] * (len(steps) - 1) + [True]
    for module in ("layout._mesh", "layout._stream", "graph.structure._components"):
        monkeypatch.setattr(f"motiflens.{module}.SLICE", 500)
    assert (lay_out(from_networkx(source)) == steps[-1].positions).all()


def test_the_grid_finds_everything_within_a_radius():
    random = np.random.default_rng(0)
    positions = random.normal(0, 30, (2000, 2)).astype(np.float32)
    grid, tree = build_grid(positions), KDTree(positions)
    for x, y, radius in random.uniform((-150, -150, 0), (150, 150, 40), (200, 3)):
        assert set(tree.query_ball_point((x, y), radius)) <= set(grid.around(x, y, radius).tolist())
