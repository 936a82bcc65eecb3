"""Graphs and results in other processes: pickling, and forks."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from polars.testing import assert_frame_equal

import motiflens as ml
from motiflens.graph._graph import view_of
from motiflens.io.large._cache import clear_cache
from motiflens.runtime._streams import last

KARATE = Path(__file__).parents[2] / "resources/samples/karate.csv"
RING = "".join(f"{u},{v},{u % 5}\n" for u, v in nx.ring_of_cliques(300, 5).edges)


@pytest.mark.parametrize("protocol", [4, 5])
def test_graphs_and_results_survive_pickling(protocol, write):
    graph = ml.from_networkx(nx.les_miserables_graph())
    found, balls = ml.cluster(graph, "Fantine"), ml.balls(graph, weight="weight", exact=False)
    *_, peeling = ml.stream_peel(graph, order=4, method="psmc+", within=graph.ids()[10:])
    groups, triads = (
        ml.read_communities(graph, write("Fantine Javert\n")),
        ml.triadic(graph, "core"),
    )
    results = [graph, found, balls, peeling, groups, triads, found.curve, ml.describe(found)]
    results += [ml.find_clusters(balls, count=2), last(ml.stream_layout(graph))]
    copies = pickle.loads(pickle.dumps(results, protocol))
    for one, copy in zip(results, copies, strict=True):
        assert repr(copy) == repr(one)
        assert_frame_equal(copy.to_frame(), one.to_frame())

    graph_copy, found_copy, balls_copy, peeling_copy, groups_copy, *_ = copies
    assert ml.cluster(graph_copy, "Fantine").members == found.members
    assert ml.describe(found_copy, groups_copy) == ml.describe(found, groups)
    assert balls_copy.ball("Fantine", 1).members == balls.ball("Fantine", 1).members
    assert ml.describe(peeling_copy.at(9)) == ml.describe(peeling.at(9))
    assert not any(
        array.flags.writeable for array in (found_copy.scores, *view_of(graph_copy).adjacency)
    )


def test_errors_survive_pickling():
    graph = ml.from_edges([("ann", "bo")], columns={"w": [0.5]})
    for fail in (lambda: ml.cluster(graph, "an"), lambda: ml.balls(graph, weight="w")):
        with pytest.raises(ml.InputError) as caught:
            fail()
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (type(copy), str(copy), vars(copy)) == (
            caught.type,
            str(caught.value),
            vars(caught.value),
        )


def test_a_cached_graph_is_pickled_by_reference(cache, write):
    path = write("source,target,w\n" + RING)
    graph = ml.read(path)
    packed = pickle.dumps(graph)
    assert len(packed) < 1000
    assert_frame_equal(pickle.loads(packed).to_frame(), graph.to_frame())

    joined = ml.read(path, nodes=write("id,kind\n7,a\nlone,b\n", "nodes.csv"))
    copy = pickle.loads(pickle.dumps(joined))
    assert (copy.attribute("kind"), copy.notes) == (joined.attribute("kind"), joined.notes)
    assert ml.cluster(copy, 7).members == ml.cluster(graph, 7).members

    clear_cache()
    with pytest.raises(ml.InputError, match="Read the graph's file again"):
        pickle.loads(packed)
    assert_frame_equal(pickle.loads(pickle.dumps(graph)).to_frame(), graph.to_frame())


FORKING = """
import os, pickle, signal, sys
import motiflens as ml
from motiflens.runtime import _forks

def attempt(**calls):
    if os.fork():
        os.wait()
        return
    signal.alarm(200)  # a hang ends the child, and its lines are missing
    for name, call in calls.items():
        try:
            call()
            print(name, "works", flush=True)
        except ml.InputError as error:
            print(name, "explained" if '"spawn"' in str(error) else "refused", flush=True)
    os._exit(0)

path, out = sys.argv[1:]
attempt(early=lambda: ml.read(path))
graph, _forks._PATIENCE = ml.read(path, nodes=path.replace(".csv", "-nodes.csv")), 0.2
seed, packed = graph.ids()[3], pickle.dumps(graph)
attempt(
    read=lambda: ml.read(path),
    from_edges=lambda: ml.from_edges([(1, 2)]),
    lfr=lambda: ml.lfr("LFR-1"),
    write_graph=lambda: ml.write_graph(graph, out + ".gexf"),
    to_frame=graph.to_frame,
    unknown=lambda: ml.cluster(graph, "nobody"),
    cluster=lambda: pickle.dumps(ml.cluster(pickle.loads(packed), seed)),
    peel=lambda: ml.write_csv(ml.peel(graph), out + ".csv"),
)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_forked_child_works_or_says_why_not(tmp_path):
    command = [sys.executable, "-c", FORKING, str(KARATE), str(tmp_path / "out")]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert dict(map(str.split, lines)) == {
        **dict.fromkeys(["early", "cluster", "peel"], "works"),
        **dict.fromkeys(["read", "from_edges", "lfr", "write_graph", "to_frame"], "explained"),
        "unknown": "refused",
    }


def test_on_windows_the_thread_that_loads_polars_outlives_its_first_user():
    script = """
import sys, threading
import motiflens
from motiflens.runtime import _lazy
_lazy._IS_WINDOWS, loaders, sizes = True, [], []
class Hook:
    def find_spec(self, name, *_):
        if name == "polars":
            loaders.append(threading.current_thread())
sys.meta_path.insert(0, Hook())
for _ in range(20):
    user = threading.Thread(target=lambda: sizes.append(_lazy.pl.Series(["a", "b"]).sort().len()))
    user.start()
    user.join()
print(sum(sizes), [thread.is_alive() for thread in loaders])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "40 [True]\n"
