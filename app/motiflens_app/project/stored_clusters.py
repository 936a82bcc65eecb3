"""The kept clusters and the current one in a project's JSON. Their nodes are stored beside it."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from motiflens import Cluster
from motiflens.io import ProjectFile, expect, typed
from motiflens.results import sweep_of
from motiflens_app.document.clusters.kept import KeptCluster
from motiflens_app.document.results.provenance import Provenance, Result
from motiflens_app.project.json_values import command_from_json, edits_from_json


def clusters_to_json(kept: Sequence[KeptCluster], current: Result | None) -> dict[str, Any]:
    entries = [
        {
            "name": it.name,
            "colour": it.colour,
            "visible": it.visible,
            "automatic": it.is_automatic,
            **_found(it.provenance),
        }
        for it in kept
    ]
    about = None if current is None else {"name": current.title, **_found(current.provenance)}
    return {"kept": entries, "current": about}


def clusters_from_json(project: ProjectFile) -> tuple[tuple[KeptCluster, ...], Result | None]:
    """Return the kept clusters and the current one, after checking them."""
    window, kept = project.window, list[KeptCluster]()
    expect(len(project.clusters) == len(window["kept"]) + (window["current"] is not None))
    for about, cluster in zip(window["kept"], project.clusters, strict=False):
        expect(re.fullmatch("#[0-9a-fA-F]{6}", about["colour"]))
        name, visible = typed(about["name"], str), typed(about["visible"], bool)
        other_cuts = [one for one in kept if one.cluster.size != cluster.size]
        provenance = _provenance(about, cluster, other_cuts)
        is_automatic = typed(about.get("automatic", False), bool)
        kept.append(KeptCluster(name, about["colour"], cluster, provenance, visible, is_automatic))
    expect(len({one.name for one in kept}) == len(kept))
    if (about := window["current"]) is None:
        return tuple(kept), None
    title, cluster = (
        None if about["name"] is None else typed(about["name"], str),
        project.clusters[-1],
    )
    return tuple(kept), Result(cluster, _provenance(about, cluster, kept[::-1]), title)


def _found(provenance: Provenance) -> dict[str, object]:
    settings, command = provenance.stored_settings(), asdict(provenance.extra)
    edits = provenance.edits and asdict(provenance.edits)
    return {"found_by": provenance.kind, "settings": settings, "command": command, "edits": edits}


def _provenance(
    about: dict[str, Any], cluster: Cluster, candidates: Sequence[KeptCluster]
) -> Provenance:
    """Rebuild how a cluster was found.

    A project does not say which clusters come from one run. The cluster is taken to share the run
    of the first candidate that has the same settings and ranks the same nodes.
    """
    kind = Provenance.kinds[about["found_by"]]
    provenance = kind(
        kind.parse_settings(about["settings"]),
        command_from_json(about.get("command")),
        edits_from_json(about.get("edits")),
    )
    provenance.method_title(cluster)  # refuses an unknown method
    for one in candidates:
        if one.provenance == provenance and np.array_equal(
            sweep_of(one.cluster).nodes, sweep_of(cluster).nodes
        ):
            return one.provenance
    return provenance
