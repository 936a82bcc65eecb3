"""Motifs and methods: choosing them, what every index must count, and adding one of each."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens as ml
import reference
from motiflens.graph._graph import view_of
from motiflens.io.project._file import ProjectFile, write_project
from motiflens.io.reading._read import project_of
from motiflens.local.methods._diffusion import Diffusion, Method, Round
from motiflens.local.methods._registry import METHODS, query_settings
from motiflens.motifs._cliques import CLIQUES
from motiflens.motifs._edge import EDGE
from motiflens.motifs._motif import Motif
from motiflens.motifs._pairwise import PairwiseIndex
from motiflens.motifs._registry import MOTIFS
from motiflens.peeling._method import PeelMethod
from motiflens.peeling._methods import PEEL_METHODS
from motiflens.peeling._trace import Step, Trace
from motiflens.results._sweep import sweep_in_order
from motiflens.runtime._streams import finish, last, meanwhile

KARATE = nx.karate_club_graph()


class EvenTriangleIndex(PairwiseIndex):
    """Triangles whose node numbers have an even sum: all that a new motif must write."""

    def volumes(self, nodes):
        adjacency, rows = self.adjacency, self.rows
        for u in nodes:
            around = adjacency.around(u)
            weights = [
                np.count_nonzero((np.intersect1d(around, adjacency.around(v)) + u + v) % 2 == 0)
                for v in around
            ]
            rows.wide_weights[adjacency.offsets[u] : adjacency.offsets[u + 1]] = weights
            rows.volumes[u] = sum(weights) // 2 + 1
            yield
        return rows.volumes[nodes] - 1


EVEN = Motif("even", "even triangle", 3, tuple(combinations(range(3), 2)), EvenTriangleIndex, EDGE)


def instances(source, motif):
    cliques = reference.cliques(source, motif.size)
    return [one for one in cliques if motif != EVEN or sum(one) % 2 == 0]


def assert_exact(found, motifs):
    assert (found.cut, found.volume, found.conductance) == reference.measures(motifs, found.members)


@given(reference.graphs(), st.sampled_from([*CLIQUES[:4], EVEN]), st.data())
def test_every_index_counts_as_the_definition_does(source, motif, data):
    view, motifs = view_of(ml.from_networkx(source)), instances(source, motif)
    nodes, index = np.int32(data.draw(st.permutations(list(source)))), motif.index(view)
    swept = finish(sweep_in_order(view, motif, nodes, np.zeros(len(nodes)), 1))
    expected = [reference.measures(motifs, nodes[: at + 1])[:2] for at in range(len(nodes))]
    assert list(zip(swept.cuts, swept.volumes, strict=True)) == expected
    assert finish(index.count()) == len(motifs)

    size, scope = data.draw(st.integers(1, len(nodes) - 1)), np.sort(nodes)
    cut, volume, total = finish(index.measure_side(scope, nodes[:size], nodes[size:]))
    assert (cut, volume) == expected[size - 1]
    assert min(2 * volume, expected[-1][1]) <= total <= expected[-1][1]


def test_a_new_motif_needs_one_entry(monkeypatch, tmp_path):
    monkeypatch.setitem(MOTIFS, EVEN.name, EVEN)
    source = nx.powerlaw_cluster_graph(80, 4, 0.8, seed=1)
    graph, motifs = ml.from_networkx(source), instances(source, EVEN)
    for options in ({}, {"tighten": True, "cut": "lowest"}, {"method": "walkers"}):
        found = ml.cluster(graph, 5, motif="even", **options)
        assert (found.motif, found.order) == ("even", 3)
        assert_exact(found, motifs)
    islands = reference.islands(motifs)
    assert [set(map(int, one)) for one in ml.islands(graph, motif="even")] == islands
    for method in ("psmc", "spectral"):
        assert_exact(ml.peel(graph, motif="even", method=method, scope="all"), motifs)
    with pytest.raises(ml.InputError, match=r"cliques only\. For even triangles, use psmc"):
        ml.peel(graph, motif="even", method="psmc+")
    with pytest.raises(ml.InputError, match="For even triangles, use mappr"):
        ml.cluster(graph, 5, motif="even", method="tglc")

    chosen = query_settings(motif="even")
    assert query_settings(**chosen.arguments()) == chosen
    write_project(ProjectFile(view_of(graph), clusters=(found,)), tmp_path / "p.motiflens")
    assert project_of(last(ml.stream_read(tmp_path / "p.motiflens"))).clusters[0].motif == "even"


def test_a_new_seeded_method_needs_one_entry(monkeypatch):
    class Neighbours(Diffusion):
        def _start(self):
            adjacency = self._view.adjacency
            around = np.setdiff1d(
                adjacency.neighbours[adjacency.arcs(self._sources)], self._sources
            )
            self._nodes = np.concatenate([self._sources, around])

        def next_round(self):
            yield
            return Round(self._nodes, np.ones(len(self._nodes)), 0.0, 1.0)

    monkeypatch.setitem(METHODS, "near", Method("near", "Near", Neighbours, EDGE, 0.1, 0.1))
    found = ml.cluster(ml.from_networkx(KARATE), 5, method="near")
    assert found.method == "near"
    assert set(map(int, found.at(5).members)) == {5, *KARATE[5]}
    assert_exact(found, instances(KARATE, EDGE))


def test_a_new_peel_needs_one_entry(monkeypatch):
    def in_order(view, scope, settings):
        swept = yield from meanwhile(
            sweep_in_order(view, settings.motif, scope, np.zeros(len(scope)), 0),
            Step("Counting", 0),
        )
        changes = np.diff(swept.cuts, prepend=0)
        return Trace(scope, scope, swept.scores, changes, swept.own_volumes, swept.volumes[-1])

    method = PeelMethod("ordered", "Ordered", "In order", "", in_order, (0, 0))
    monkeypatch.setitem(PEEL_METHODS, "ordered", method)
    found = ml.peel(ml.from_networkx(KARATE), order=2, method="ordered")
    prefixes = [nx.conductance(KARATE, range(size)) for size in range(1, 34)]
    assert found.conductance == pytest.approx(min(prefixes))


CALLS = {
    "cluster": lambda graph, **motif: ml.cluster(graph, 0, **motif).members,
    "peel": lambda graph, **motif: ml.peel(graph, **motif).members,
    "islands": ml.islands,
    "find_clusters": lambda graph, **motif: (
        ml.find_clusters(ml.balls(graph), **motif).to_frame().rows()
    ),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_motif_is_chosen_by_name_or_by_order_and_both_must_agree(call):
    graph = ml.from_networkx(KARATE)
    for name, order in (("edge", 2), ("triangle", 3), ("clique4", 4)):
        expected = call(graph, order=order)
        assert call(graph, motif=name) == call(graph, motif=name, order=order) == expected
    with pytest.raises(ml.InputError, match="motif edge has order 2, but order 3 was asked for"):
        call(graph, motif="edge", order=3)
    with pytest.raises(ml.InputError, match="must be one of edge, triangle, clique4"):
        call(graph, motif="square")
