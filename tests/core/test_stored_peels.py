"""A peel as JSON and arrays: it comes back whole, and damage is refused."""

import json
import pickle

import networkx as nx
import numpy as np
import pytest

import motiflens as ml
from motiflens.peeling import (
    islands_of,
    packed_peeling,
    peeled_view,
    rewound,
    trace_of,
    unpacked_peeling,
)
from motiflens.results import part_size, version_of

TYPES = {"i32": np.int32, "i64": np.int64, "f64": np.float64}
SOURCE = nx.les_miserables_graph()
SOURCE.add_weighted_edges_from([("x", "y", 1), ("y", "z", 2), ("z", "x", 3)])


def snapshots(**options):
    return list(ml.stream_peel(ml.from_networkx(SOURCE), **options))


def stored(peeling):
    """What a file would give back: plain JSON, and arrays of the types that their names say."""
    about, arrays = packed_peeling(peeling)
    arrays = {name: np.array(values, TYPES[name[-3:]]) for name, values in arrays.items()}
    return json.loads(json.dumps(about, allow_nan=False)), arrays


def facts(cluster):
    if cluster is None:
        return None
    measures = cluster.cut, cluster.volume, cluster.conductance, cluster.weight
    return cluster.members, cluster.scores.tobytes(), measures, part_size(cluster)


def check_round_trip(peeling):
    about, arrays = stored(peeling)
    view = pickle.loads(pickle.dumps(peeled_view(peeling)))
    back = unpacked_peeling(view, about, arrays.__getitem__)
    assert peeled_view(back) is view
    assert not view.indexes()
    for name in ("motif", "method", "progress", "passes", "final", "seconds", "notes", "best"):
        assert getattr(back, name) == getattr(peeling, name)
    assert back.to_frame().equals(peeling.to_frame())
    assert all(map(np.array_equal, islands_of(back), islands_of(peeling)))
    assert facts(back.cluster) == facts(peeling.cluster)
    if peeling.best is not None:
        steps = trace_of(peeling).skipped + 1
        assert facts(back.at(steps)) == facts(peeling.at(steps))


@pytest.mark.parametrize("method", ["psmc", "psmc+", "psmc-c", "spectral"])
@pytest.mark.parametrize(
    "options",
    [{}, {"order": 4}, {"weight": "weight"}, {"scope": "all"}, {"within": list(SOURCE)[:60]}],
)
def test_every_snapshot_with_a_trace_comes_back(method, options):
    every = [one for one in snapshots(method=method, **options) if trace_of(one) is not None]
    assert every[-1].final
    for peeling in every:
        check_round_trip(peeling)


@pytest.mark.parametrize("options", [{}, {"method": "psmc+"}, {"weight": "weight"}])
@pytest.mark.parametrize("steps", [0, 1, 30])
def test_a_stopped_peel_comes_back(options, steps):
    check_round_trip(rewound(snapshots(**options)[-1], steps))


def test_a_peel_without_a_trace_cannot_be_stored():
    with pytest.raises(ValueError, match="first step"):
        packed_peeling(snapshots()[0])


def test_its_clusters_keep_the_version_that_peeled():
    peeling = snapshots()[-1]
    about, arrays = stored(peeling)
    back = unpacked_peeling(peeled_view(peeling), about | {"found_with": "0.1"}, arrays.__getitem__)
    assert version_of(back.cluster) == "0.1"


def test_damaged_arrays_are_refused():
    peeling = snapshots(weight="weight")[-1]
    view = peeled_view(peeling)
    about, arrays = stored(peeling)
    damaged = [{key: values for key, values in arrays.items() if key != name} for name in arrays]
    for name, values in arrays.items():
        damaged += [arrays | {name: values[:-1]}, arrays | {name: values.astype(np.int16)}]
    for name, wrongs in {
        "islands.i32": [-1, view.node_count, view.node_count - 1],
        "scope.i32": [-1, view.node_count, arrays["scope.i32"][1]],
        "nodes.i32": [-1, view.node_count, arrays["nodes.i32"][1], view.node("x")],
        "cut_changes.f64": [np.nan, np.inf],
        "volumes.f64": [np.nan, -1],
    }.items():
        for wrong in wrongs:
            values = arrays[name].copy()
            values[0] = wrong
            damaged.append(arrays | {name: values})
    for members in damaged:
        with pytest.raises(ValueError, match="the peel"):
            unpacked_peeling(view, about, members.__getitem__)


def test_a_damaged_description_is_refused():
    peeling = snapshots(method="psmc+", order=4)[-1]
    about, arrays = stored(peeling)
    damaged = [{key: value for key, value in about.items() if key != name} for name in about]
    damaged += [about | {name: {}} for name in about if name != "found_with"]
    for name, wrongs in {
        "motif": ["M4", "square"],
        "progress": [2, -1],
        "skipped": [-1, 1000, 1.5],
        "total": [-1, float("nan"), 10**400],
        "unit": [0, 2.0],
        "amounts": ["i32", "i64"],
        "estimated": [False],
        "counted": [None, about["counted"] | {"volume": about["counted"]["total"]}],
    }.items():
        damaged += [about | {name: wrong} for wrong in wrongs]
    for description in damaged:
        with pytest.raises(ValueError, match="the peel"):
            unpacked_peeling(peeled_view(peeling), description, arrays.__getitem__)
