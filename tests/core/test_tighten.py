"""Tightening, and batches."""

import os
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motiflens
import reference
from internals import motif_index
from motiflens import InputError, cluster, from_networkx
from motiflens.graph._graph import view_of
from motiflens.local import _batch
from motiflens.local._query import find_cluster
from motiflens.local.methods._registry import query_settings
from motiflens.local.tighten._flow import source_side
from motiflens.local.tighten._quotient import Region, improve
from motiflens.results._cluster import sweep_of
from motiflens.runtime._streams import finish

CLUSTERED = nx.powerlaw_cluster_graph(600, 4, 0.7, seed=1)


@given(reference.graphs(most=20), st.integers(0, 1000))
def test_the_minimum_cut_is_that_of_networkx(source, seed):
    random, count = np.random.default_rng(seed), len(source)
    upper = np.triu(reference.weights(source, 2) * random.integers(1, 9, (count, count)))
    matrix, excess = upper + upper.T, random.integers(-9, 10, count).astype(float)
    tails, heads = (np.ascontiguousarray(end) for end in matrix.nonzero())
    side = finish(source_side(tails, heads, matrix[tails, heads], excess))
    flows = nx.from_numpy_array(matrix, create_using=nx.DiGraph)
    flows.add_weighted_edges_from(("s", u, max(e, 0)) for u, e in enumerate(excess))
    flows.add_weighted_edges_from((u, "t", max(-e, 0)) for u, e in enumerate(excess))
    value = (
        matrix[side][:, ~side].sum() + excess[~side].clip(0).sum() - excess[side].clip(max=0).sum()
    )
    assert value == nx.minimum_cut_value(flows, "s", "t", capacity="weight")


@given(reference.graphs(most=16), st.sampled_from([2, 3]))
def test_it_finds_the_best_subset_unless_that_lies_in_pieces(source, order):
    matrix, count = reference.weights(source, order), min(len(source), 8)
    if not matrix[0].any():
        return
    index, joined = motif_index(from_networkx(source), order), nx.from_numpy_array(matrix)
    finish(index.complete())
    found = finish(improve(Region.of(index, np.arange(count, dtype=np.int32)), 1, 1)).nonzero()[0]

    def quotient(nodes):
        return 1 - matrix[np.ix_(nodes, nodes)].sum() / matrix[list(nodes)].sum()

    subsets = [(0, *rest) for size in range(count) for rest in combinations(range(1, count), size)]
    lowest = min(map(quotient, subsets))
    best = [one for one in subsets if quotient(one) < lowest + 1e-9]
    assert found[0] == 0
    assert nx.is_connected(joined.subgraph(found))
    if all(nx.is_connected(joined.subgraph(u for u in one if matrix[u].any())) for one in best):
        assert quotient(found) == pytest.approx(lowest)


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("cut", ["auto", "lowest"])
def test_tightening_keeps_the_seed_and_is_exact_and_never_worse(order, cut):
    graph, gains = from_networkx(CLUSTERED), 0
    motifs = {k: reference.cliques(CLUSTERED, k) for k in range(2, order + 1)}
    for seed in range(5, 600, 70):
        loose, tight = (cluster(graph, seed, order=order, cut=cut, tighten=on) for on in (0, 1))
        assert tight.members[0] == str(seed)
        measures = reference.measures(motifs[tight.order], tight.members)
        assert (tight.cut, tight.volume, tight.conductance) == measures
        assert tight.conductance <= loose.conductance
        if tight.conductance < loose.conductance:
            assert nx.is_connected(CLUSTERED.subgraph(map(int, tight.members)))
            assert tight.notes[-1].startswith(f"Tightened from {loose.size} node")
            gains += 1
    assert gains


def test_tightened_conductance_on_dblp(data):
    graph = motiflens.read(data / "graphs/com-dblp.ungraph.txt.gz")
    seeds = (data / "queries/dblp.seeds").read_text().split()
    found = [cluster(graph, seed, cut="lowest", tighten=True) for seed in seeds]
    assert np.mean([one.conductance for one in found if one.order == 3]) <= 0.057


@pytest.fixture
def helped(monkeypatch):
    """A helper joins any batch, and this process waits until that has answered."""
    monkeypatch.setattr(_batch, "cores", lambda: 2)
    monkeypatch.setattr(_batch, "_LONG", 0)
    monkeypatch.setattr(_batch, "_PAUSE", 0.001)
    received, receive = [], _batch._receive
    monkeypatch.setattr(_batch, "_receive", lambda *a: received.append(receive(*a)) or received[-1])
    yield received
    assert psutil.Process().children() == []


def run_queries(queries, received):
    graph, found = from_networkx(CLUSTERED), []
    for ready in _batch.run_batch(view_of(graph), partial(find_cluster, query_settings()), queries):
        found += ready
        while len(received) < 2 and (helpers := psutil.Process().children()):
            psutil.wait_procs(helpers, timeout=0.01)
    return graph, found


def test_helpers_give_the_same_answers_in_order(helped):
    graph, found = run_queries([[seed] for seed in range(60)], helped)
    assert len(helped) >= 2
    assert all(sweep_of(one).view is view_of(graph) for one in found)
    assert [one.members for one in found] == [cluster(graph, seed).members for seed in range(60)]


def test_a_batch_outlives_its_helper(helped, monkeypatch):
    monkeypatch.setattr(
        _batch, "_send", lambda value, stream, view: os.write(stream.fileno(), b"nonsense")
    )
    _, found = run_queries([[seed] for seed in range(20)], helped)
    assert [one.seeds for one in found] == [[str(seed)] for seed in range(20)]


def test_a_batchs_error_reaches_the_caller(helped):
    def task(_graph, item):
        yield
        if item == 0:
            raise InputError("bad")

    with pytest.raises(InputError, match="bad"):
        list(_batch.run_batch(view_of(from_networkx(CLUSTERED)), task, [0, 1]))
