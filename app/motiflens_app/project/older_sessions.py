"""Reading the window's part of a project in format 1 or 2, by rewriting it as format 3 has it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from motiflens import Cluster
from motiflens.graph import COLUMN
from motiflens.io import ProjectFile, expect, typed
from motiflens.results import sweep_of
from motiflens.runtime import distinct_name
from motiflens_app.document.results.command_line import checksums

_Json = dict[str, Any]


def upgraded(project: ProjectFile) -> ProjectFile:
    """The result is checked afterwards. A damaged project may raise KeyError or the like here."""
    node_sets, arrangements = list(project.node_sets), []
    for old in typed(project.window.get("arrangements", []), list):
        arrangements.append(old | {"members": len(node_sets), "nodes": len(node_sets) + 1})
        for nodes in (old["members"], old["nodes"]):
            expect(all(typed(node, int) in range(project.view.node_count) for node in nodes))
            node_sets.append(np.array(nodes, np.int32))
    return replace(
        project,
        window=_window(project, arrangements),
        node_sets=tuple(node_sets),
        sets=project.sets if project.communities is None else (*project.sets, project.communities),
        version=3,
    )


def _window(project: ProjectFile, arrangements: list[_Json]) -> _Json:
    old, given = project.window, project.view.dataset.nodes.columns
    of_map, truth, label_by = old.get("map", {}), old["truth"] or {}, old.get("label_by")
    *kept, current = _results(project)
    has_layout, is_ours = project.layout is not None, bool(of_map.get("is_layout_ours"))
    colour_by = old["colour_by"] or {}
    work = {
        "view": 0,
        "kept": [
            {
                **result,
                **{key: entry[key] for key in ("name", "colour", "visible")},
                "is_automatic": entry.get("automatic", False),
            }
            for entry, result in zip(old["kept"], kept, strict=True)
        ],
        "sets": list(range(len(project.sets))),
        "truth": {
            "file": None if project.communities is None else len(project.sets),
            "uses_file": "own" in truth,
            "column": truth.get("attribute"),
        },
        "style": {
            "colour_by": distinct_name(colour_by["own"], given)
            if "own" in colour_by
            else colour_by.get("attribute"),
            "size_by": old.get("size_by"),
            "label_by": (label_by["attribute"] or "") if label_by else None,
        },
        "layout": True if has_layout and not is_ours else None,
        "arrangements": arrangements,
    }
    screen = {
        "question": old["question"],
        "layout": True if has_layout and is_ours else None,
        "viewpoint": old["viewpoint"],
        "in_focus": old["focus"],
        "labels": old["labels"],
        "size_by_degree": old.get("size_by_degree", True),
    }
    return {
        "title": old["title"],
        "credit": old["credit"],
        "work": work,
        "screen": screen,
        "query": old["around"],
        "current": current,
        "hidden_seeds": old.get("hidden_seeds", []),
        "is_directed": old.get("directed"),
        "features": _features(project),
    }


def _results(project: ProjectFile) -> list[Any]:
    """Return the kept clusters' results, and then the current one's or None."""
    kept, current = project.window["kept"], project.window["current"]
    entries = [*kept, *filter(None, [current])]
    expect(len(entries) == len(project.clusters))
    results: list[Any] = []
    for at, entry in enumerate(entries):
        provenance = {
            "found_by": entry["found_by"],
            "settings": _settings(entry),
            "command": _command(entry.get("command"), project),
            "edits": entry.get("edits"),
        }
        provenance["run"] = _run(project.clusters, results, provenance, is_current=at == len(kept))
        results.append({"cluster": at, "provenance": provenance, "title": entry["name"]})
    return results if current else [*results, None]


def _run(
    clusters: Sequence[Cluster], earlier: list[_Json], provenance: _Json, *, is_current: bool
) -> int:
    """Guess the run of the next cluster, which these formats do not record.

    It is that of an earlier cluster with the same settings and the same ranking. Two kept clusters
    that are also cut alike must be of different runs, or the second could not have been kept.
    """
    own = clusters[len(earlier)]
    for result in reversed(earlier) if is_current else earlier:
        other, run = clusters[result["cluster"]], result["provenance"]["run"]
        if (
            result["provenance"] == provenance | {"run": run}
            and np.array_equal(sweep_of(other).nodes, sweep_of(own).nodes)
            and (is_current or other.size != own.size)
        ):
            return int(run)
    return len(earlier)


def _settings(entry: _Json) -> _Json:
    settings = dict(entry["settings"])
    if entry["found_by"] != "map":
        return settings
    own = {key: settings.pop(key) for key in ("level", "community", "tighten")}
    return {"map": settings, **own}


def _command(stored: _Json | None, project: ProjectFile) -> _Json:
    """Add the computed columns that a command tests. A project may have no command."""
    if stored is None:
        return {"is_exact": False}
    words = list(chain(stored["words"], *stored["earlier"]))

    def is_named(name: str) -> bool:
        option = re.compile(rf"--(by|keep-nodes)=({COLUMN})?{re.escape(name)}($|[=<>!])")
        return any(map(option.match, words))

    tested = (it for it in project.view.computed if is_named(it.name))
    return stored | {"columns": checksums(tested)}


def _features(project: ProjectFile) -> _Json:
    old, part = project.window, None
    titles, heat, of_map = old["split_parts"], old["heat_view"], old.get("map", {})
    commands = old.get("split_commands", [None] * len(titles))
    for at, (title, command) in enumerate(zip(titles, commands, strict=True)):
        part = {"nodes": at, "title": title, "parent": part, "command": _command(command, project)}
    sorting, by = heat["sorting"] or {}, old["groups"]
    return {
        "split": {
            "request": {"settings": old["split"], "around": old["split_around"], "part": part}
        },
        "heatmap": {
            "settings": old["heat"],
            **{key: heat[key] for key in ("measure", "radius", "inequality", "rule")},
            "sorting": COLUMN + sorting["attribute"]
            if "attribute" in sorting
            else sorting.get("own", "heat"),
            "seed_count": heat["seeds"],
        },
        "compare": {"settings": old["compare"], "by": by},
        "map": {
            "random_seed": of_map.get("random_seed", 0),
            "is_backdrop": bool(of_map.get("is_backdrop")),
            "wants_summary": bool(of_map.get("summary")),
            "is_laid_out": bool(of_map.get("is_laid_out_by_it")),
            "map": None if project.map is None else True,
        },
    }
