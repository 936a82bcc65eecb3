"""Turning a Session into a project, and back. This is the only place where it is JSON.

cattrs follows the type annotations of the session's dataclasses, so a new field needs no code
here. Clusters, maps, peels and arrays are stored beside the JSON, which refers to them by number.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field, fields, is_dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any, get_type_hints

import numpy as np

from motiflens import Cluster, InputError, Map
from motiflens.graph import View
from motiflens.hyperball import BallSettings, ball_settings
from motiflens.io import FARTHEST, ProjectFile, expect, typed
from motiflens.local import METHODS, QuerySettings, query_settings
from motiflens.mapping import MapSettings, map_settings
from motiflens.peeling import Peeling, PeelSettings, peel_settings
from motiflens.results import Cover
from motiflens.runtime import Float32s, Floats, Int32s, frozen, pl
from motiflens.triads import TriadSettings, triad_settings
from motiflens_app.document.drawing.layout import Placement
from motiflens_app.document.results.command_line import Command, Words
from motiflens_app.document.results.provenance import BeforeEdits, Provenance, Result
from motiflens_app.document.session.session import Node, Session
from motiflens_app.project.older_sessions import upgraded

if TYPE_CHECKING:
    from cattrs import Converter

_DAMAGE = LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError
_SETTINGS: dict[type, Callable[..., Any]] = {  # the library checks these itself
    QuerySettings: query_settings,
    PeelSettings: peel_settings,
    MapSettings: map_settings,
    BallSettings: ball_settings,
    TriadSettings: triad_settings,
}


@dataclass
class _Beside:
    """What is stored beside the JSON. Each list holds an object once, however often it is named."""

    view: View
    layout: Float32s | None = None
    map: Map | None = None
    clusters: list[Cluster] = field(default_factory=list)
    node_sets: list[Int32s] = field(default_factory=list)
    sets: list[Cover] = field(default_factory=list)
    peelings: list[Peeling] = field(default_factory=list)
    runs: list[object] = field(default_factory=list)


_beside: ContextVar[_Beside] = ContextVar("beside")


def project_of_session(session: Session) -> ProjectFile:
    beside, converter = _Beside(session.work.view), _converter()
    token = _beside.set(beside)
    try:
        window = converter.unstructure(replace(session, features={}))
        window["features"] = {
            name: converter.unstructure(state) for name, state in session.features.items()
        }
    finally:
        _beside.reset(token)
    clusters, node_sets, sets = tuple(beside.clusters), tuple(beside.node_sets), tuple(beside.sets)
    return ProjectFile(
        beside.view,
        beside.layout,
        clusters,
        node_sets,
        None,
        window,
        sets,
        beside.map,
        tuple(beside.peelings),
    )


def session_of_project(
    project: ProjectFile, states: Mapping[str, type], questions: Collection[str]
) -> Session:
    """Read and check a project's session, given the type of each feature's state.

    This changes nothing, so a worker may do it. A bad value raises InputError.
    """
    try:
        return _read(project if project.version >= 3 else upgraded(project), states, questions)
    except (*_DAMAGE, InputError) as error:
        raise InputError("This project is damaged: its settings cannot be read.") from error


def mark_random_queries_inexact(stored: object) -> None:
    """Note in a session's JSON that its random queries may now give other clusters.

    The number of walks that they take depends on the number of nodes, which a table can raise.
    """
    if isinstance(stored, dict) and "found_by" in stored:
        method = METHODS.get(stored["settings"].get("method"))
        stored["command"]["is_exact"] &= method is None or not method.is_random
    elif isinstance(stored, dict | list | tuple):
        for part in stored.values() if isinstance(stored, dict) else stored:
            mark_random_queries_inexact(part)


def _read(project: ProjectFile, states: Mapping[str, type], questions: Collection[str]) -> Session:
    beside = _Beside(
        project.view,
        project.layout,
        project.map,
        list(project.clusters),
        list(project.node_sets),
        list(project.sets),
        list(project.peelings),
    )
    window, converter, token = project.window, _converter(), _beside.set(beside)
    try:
        session = converter.structure(window | {"features": {}}, Session)
        stored = window.get("features", {})  # a project that is older than a feature lacks it
        features: dict[str, Any] = {
            name: converter.structure(stored[name], kind)
            for name, kind in states.items()
            if name in stored
        }
        expect(session.screen.question in questions)
        for result in (*(it.result for it in session.work.kept), session.current):
            if result is not None:
                result.lines()  # refuses an unknown method
        return replace(session, features=features)
    finally:
        _beside.reset(token)


@cache
def _converter() -> Converter:
    from cattrs import Converter  # slow to import

    converter = Converter(detailed_validation=False)
    _register_plain_values(converter)
    _register_what_is_beside(converter)
    _register_origins(converter)
    return converter


def _register(
    converter: Converter, kind: Any, write: Callable[[Any], Any], read: Callable[[Any], Any]
) -> None:
    converter.register_unstructure_hook_func(lambda it: it == kind, write)
    converter.register_structure_hook_func(lambda it: it == kind, lambda value, _: read(value))


def _register_plain_values(converter: Converter) -> None:
    from cattrs import cols, gen

    def omitted(kind: type) -> dict[str, Any]:
        left_out = (it.name for it in fields(kind) if not it.metadata.get("stored", True))
        return dict.fromkeys(left_out, gen.override(omit=True))

    def as_tuple(kind: type) -> Any:  # cattrs does not resolve a NamedTuple's quoted annotations
        return tuple[*get_type_hints(kind).values()]  # type: ignore[misc]

    converter.register_unstructure_hook_factory(
        cols.is_namedtuple, lambda kind: lambda it: converter.unstructure(it, as_tuple(kind))
    )
    converter.register_structure_hook_factory(
        cols.is_namedtuple,
        lambda kind: lambda it, _: kind(*converter.structure(it, as_tuple(kind))),
    )
    converter.register_unstructure_hook_factory(
        is_dataclass, lambda kind: gen.make_dict_unstructure_fn(kind, converter, **omitted(kind))
    )
    converter.register_structure_hook_factory(
        is_dataclass, lambda kind: gen.make_dict_structure_fn(kind, converter, **omitted(kind))
    )
    for plain in (str, int, bool):  # by itself, cattrs would turn anything into these
        converter.register_structure_hook(plain, typed)
    for kind, checked in _SETTINGS.items():
        _register(converter, kind, _arguments, lambda values, checked=checked: checked(**values))  # type: ignore[misc]
    _register(converter, pl.Series, pl.Series.to_list, _column)
    _register(
        converter, Floats, _real_numbers, lambda it: np.array(it, np.float64).reshape(len(it))
    )
    _register(converter, Float32s, lambda it: it.ravel().tolist(), _positions)


def _arguments(settings: Any) -> Any:
    return settings.arguments() if hasattr(settings, "arguments") else asdict(settings)


def _column(values: object) -> pl.Series:
    cells = typed(values, list)
    expect(len({type(it) for it in cells} - {type(None)}) <= 1)
    expect(all(isinstance(it, str | int | float | None) for it in cells))
    return pl.Series(cells)


def _real_numbers(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def _positions(values: object) -> Float32s:
    positions = np.array(values, np.float64).reshape(-1, 2)
    expect((np.abs(positions) < FARTHEST).all())
    return frozen(positions.astype(np.float32))


def _register_what_is_beside(converter: Converter) -> None:
    for kind, name in (
        (Cluster, "clusters"),
        (Int32s, "node_sets"),
        (Cover, "sets"),
        (Peeling, "peelings"),
    ):
        _register(converter, kind, partial(_number_in, name), partial(_item_in, name))
    _register(converter, Node, int, _node)
    _register(converter, View, lambda _: 0, lambda _: _beside.get().view)
    _register(converter, Map, partial(_put, "map"), lambda _: _beside.get().map)
    _register(converter, Placement, lambda it: _put("layout", it.positions), lambda _: _placement())


def _number_in(name: str, item: object) -> int:
    items = getattr(_beside.get(), name)
    if (number := next((at for at, it in enumerate(items) if it is item), None)) is None:
        items.append(item)
    return len(items) - 1 if number is None else number


def _item_in(name: str, number: object) -> Any:
    expect(typed(number, int) >= 0)
    return getattr(_beside.get(), name)[number]


def _put(name: str, item: object) -> bool:
    """Store something of which a project has at most one."""
    setattr(_beside.get(), name, item)
    return True


def _node(number: object) -> int:
    return range(_beside.get().view.node_count).index(typed(number, int))


def _placement() -> Placement | None:
    return None if (positions := _beside.get().layout) is None else Placement(positions)


def _register_origins(converter: Converter) -> None:
    """Register how results were found. The user may run these commands, so they are checked."""

    def write_provenance(provenance: Provenance) -> dict[str, Any]:
        return {
            "found_by": provenance.kind,
            "settings": converter.unstructure(provenance.settings),
            "command": converter.unstructure(provenance.extra),
            "edits": converter.unstructure(provenance.edits),
            "run": _number_in("runs", provenance.run),
        }

    def read_provenance(stored: dict[str, Any]) -> Provenance:
        kind = Provenance.kinds[stored["found_by"]]
        settings = converter.structure(stored["settings"], get_type_hints(kind)["settings"])
        edits = converter.structure(stored["edits"], BeforeEdits | None)  # type: ignore[arg-type]
        _check_options(() if edits is None else edits.options)
        extra = converter.structure(stored["command"], Command)
        return kind(settings, extra, edits, _run(typed(stored["run"], int)))

    plain_command = converter.get_structure_hook(Command)

    def read_command(stored: dict[str, Any]) -> Command:
        command: Command = plain_command(stored, Command)
        subcommands = {kind.subcommand for kind in Provenance.kinds.values()}
        expect(all(words[0] in subcommands for words in command.earlier))
        for words in (command.words, *(words[1:] for words in command.earlier)):
            _check_options(words)
        return command

    _register(converter, Provenance, write_provenance, read_provenance)
    converter.register_structure_hook_func(lambda it: it is Command, lambda it, _: read_command(it))
    _register(
        converter,
        Result,
        lambda it: {
            "cluster": converter.unstructure(it.cluster),
            "provenance": write_provenance(it.provenance),
            "title": it.title,
        },
        lambda it: Result(
            converter.structure(it["cluster"], Cluster),
            read_provenance(it["provenance"]),
            converter.structure(it["title"], str | None),  # type: ignore[arg-type]
        ),
    )


def _run(number: int) -> object:
    """Return the same object for the same number, so that cuts of one run are known as such."""
    runs = _beside.get().runs
    expect(0 <= number <= len(_beside.get().clusters))
    runs.extend(object() for _ in range(number + 1 - len(runs)))
    return runs[number]


def _check_options(words: Words) -> None:
    """Accept only options, and none that writes a file."""
    expect(all(re.match(r"--(?!output|curve|terms)[a-z-]+(=|$)", word) for word in words))
