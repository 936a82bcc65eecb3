"""Comparing sessions by their content, and saving and reading one without a window."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np
import polars as pl

from motiflens import Cluster, Map, Peeling
from motiflens.graph import View
from motiflens.io import load_project, opened, write_project
from motiflens.peeling import islands_of, peeled_view, trace_of
from motiflens.results import levels_of, mapped_view
from motiflens.runtime import finish
from motiflens_app.project.session_file import project_of_session

UNSTORED = {"run", "_rounds", "stamp"}  # a cluster's run is tested through `Result.is_same`


def content(value):
    """The same value in plain lists, dicts and bytes, which can be compared."""
    if isinstance(value, View):
        own = {it.name: (it.values, it.origin) for it in value.lasting}
        return content([value.filters, value.weighting, value.part, value.is_weighted, own])
    if isinstance(value, Map):
        return content(
            [mapped_view(value).with_columns(()), value.motif, value.notes, levels_of(value)]
        )
    if isinstance(value, Peeling):
        about = value.method, value.motif, value.final, value.passes, value.notes
        islands = islands_of(value)
        return content([peeled_view(value), about, trace_of(value), islands and islands.firsts])
    if isinstance(value, np.ndarray):
        return np.nan_to_num(value.astype(np.float64), nan=-0.5).tobytes()
    if isinstance(value, pl.Series):
        return value.to_list()
    if hasattr(value, "arguments"):
        return value.arguments()
    if is_dataclass(value):
        named = (it.name for it in fields(value) if it.name not in UNSTORED)
        own = {name: content(getattr(value, name)) for name in named}
        if isinstance(value, Cluster):
            own["members"] = value.members if value.size < 1000 else None
        return {type(value).__name__: own}
    if isinstance(value, Mapping):
        return {key: content(one) for key, one in value.items()}
    return list(map(content, value)) if isinstance(value, tuple | list) else value


def differences(one, other, path=""):
    """Where two contents differ, for a message that names the field."""
    if isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        return [it for key in one for it in differences(one[key], other[key], f"{path}.{key}")]
    if isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        pairs = enumerate(zip(one, other, strict=True))
        return [it for at, pair in pairs for it in differences(*pair, f"{path}[{at}]")]
    return [] if one == other else [f"{path}: {one!r:.80} != {other!r:.80}"]


def assert_equal(session, other):
    assert differences(content(session), content(other)) == []


def through_a_file(workspace, session, path):
    """Write a session as saving does, but without its graph, and read it as opening does."""
    write_project(project_of_session(session), path, with_graph=False, compressed=False)
    with opened(path) as file:
        root = session.work.view.unfiltered.with_columns(())
        return workspace.read_session(finish(load_project(file, root)))
