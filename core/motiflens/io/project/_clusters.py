"""A cluster in a project: its description, and the arrays of its whole ranking."""

from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.io.project._archive import Packer, Unpacker, expect, typed
from motiflens.io.project._graph import texts_in
from motiflens.motifs import clique_of_order, motif_argument, motif_named
from motiflens.results import Cluster, Sweep, hand_edits, part_size, with_hand_edits

_FIRST_RELEASE = "0.1.0"  # it did not record its version


def describe_cluster(cluster: Cluster) -> dict[str, object]:
    sweep = cluster._sweep
    return {
        "size": int(cluster.size),
        "seeds": int(sweep.seed_count),
        "smallest": int(sweep.smallest),
        "good_sizes": list(map(int, cluster._rungs)),
        "method": cluster.method,
        **motif_argument(sweep.motif),
        "total_volume": (int if sweep.unit is None else float)(sweep.total),
        "unit": sweep.unit,
        "total_is_exact": bool(sweep.total_is_exact),
        "within": part_size(cluster),
        "epsilon": None if cluster.epsilon is None else float(cluster.epsilon),
        "progress": float(cluster.progress),
        "final": bool(cluster.final),
        "seconds": float(cluster.seconds),
        "notes": cluster.notes,
        "reason": cluster._reason,
        "found_with": cluster._version,
        **hand_edits(cluster)._asdict(),
    }


def pack_sweep(packer: Packer, folder: str, sweep: Sweep) -> None:
    packer.array(f"{folder}/nodes.i32", sweep.nodes)
    packer.array(f"{folder}/scores.f64", sweep.scores)
    kind = "i64" if sweep.unit is None else "f64"
    packer.array(f"{folder}/cuts.{kind}", sweep.cuts)
    packer.array(f"{folder}/volumes.{kind}", sweep.volumes)


def unpack_cluster(unpacker: Unpacker, folder: str, about: dict[str, Any], view: View) -> Cluster:
    nodes = unpacker.distinct_nodes(f"{folder}/nodes.i32", view.node_count)
    motif = motif_named(about["motif"]) if "motif" in about else clique_of_order(about["order"])
    unit, total = about.get("unit"), about["total_volume"]
    if unit is None:
        kind, total = "i64", int(np.int64(typed(total, int)))
    else:
        kind, unit, total = "f64", float(unit), float(total)
        expect(0 < unit < np.inf and view.is_weighted)
    sweep = Sweep(
        view,
        motif,
        typed(about["seeds"], int),
        nodes,
        unpacker.array(f"{folder}/scores.f64", len(nodes)),
        unpacker.array(f"{folder}/cuts.{kind}", len(nodes)),
        unpacker.array(f"{folder}/volumes.{kind}", len(nodes)),
        total,
        typed(about["total_is_exact"], bool),
        typed(about["smallest"], int),
        unit,
    )
    size, *dips = (typed(one, int) for one in (about["size"], *about["good_sizes"]))
    expect(sweep.seed_count >= 0 and sweep.smallest > 0)
    expect(all(one in sweep.sizes for one in (size, *dips)))
    cluster = Cluster(
        sweep,
        size,
        typed(about["method"], str),
        None if about["epsilon"] is None else float(about["epsilon"]),
        float(about["progress"]),
        typed(about["final"], bool),
        float(about["seconds"]),
        texts_in(about["notes"]),
        tuple(dips),
        None if about["within"] is None else typed(about["within"], int),
        None if about.get("reason") is None else typed(about["reason"], str),
        _version=typed(about.get("found_with", _FIRST_RELEASE), str),
    )
    return with_hand_edits(cluster, *(texts_in(about.get(it, [])) for it in ("added", "dropped")))
