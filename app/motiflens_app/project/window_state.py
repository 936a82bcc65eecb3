"""All that a project keeps of a window, and how that is written as JSON."""

import math
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from motiflens import Cluster, Graph, InputError
from motiflens._arrays import Float32s
from motiflens._checks import one_of, whole_number
from motiflens.hyperball._measures import INEQUALITIES
from motiflens.hyperball._seeds import RULES
from motiflens.hyperball._settings import MEASURES, BallSettings, ball_settings
from motiflens.io.project._archive import expect, typed
from motiflens.io.project._project import Project
from motiflens.local._settings import Settings, settings
from motiflens.peeling._settings import PeelSettings, peel_settings
from motiflens.triads._grouping import COLUMN, GROUPINGS
from motiflens.triads._settings import TriadSettings, triad_settings
from motiflens_app.common.wording import method_title
from motiflens_app.document.appearance import BY_COEFFICIENT, DEGREE, PEEL_ORDER, Viewpoint
from motiflens_app.document.current import Current
from motiflens_app.document.ground_truth import FILE, Known
from motiflens_app.document.kept import Kept
from motiflens_app.document.provenance import Command, MethodSettings, Origin, Words
from motiflens_app.document.questions import Question
from motiflens_app.features.compare.model import KEPT
from motiflens_app.features.heatmap.shading import BY_DEGREE, BY_HEAT, BY_ID
from motiflens_app.features.split.frames import Part, Request


class HeatView(NamedTuple):
    measure: str
    radius: int
    sorting: str
    inequality: str
    rule: str
    seeds: int


class View(NamedTuple):
    question: Question
    viewpoint: Viewpoint | None
    coloured_by: str | None
    labels: bool
    focus: bool
    by_degree: bool


@dataclass(frozen=True)
class Work:
    title: str
    credit: str
    kept: tuple[Kept, ...]
    current: Current | None
    around: Settings
    split: Request
    heat: BallSettings
    heat_view: HeatView
    compare: TriadSettings
    groups: str
    truth: str | None
    communities: Known | None
    view: View


_OWN = "\0"  # starts the names of ours that share a list with the user's attributes
_SUBCOMMANDS = ("cluster", "peel", "balls", "triadic")
_KINDS: dict[str, tuple[type, Callable[..., MethodSettings]]] = {
    "around": (Settings, settings),
    "split": (PeelSettings, peel_settings),
    "heat": (BallSettings, ball_settings),
    "compare": (TriadSettings, triad_settings),
}


def as_project(work: Work, graph: Graph, layout: Float32s | None) -> Project:
    parts, part = [], work.split.part
    while part is not None:
        parts.append(part)
        part = part.parent
    current, view, heat = work.current, work.view, work.heat_view
    window = {
        "title": work.title,
        "credit": work.credit,
        "kept": [
            {
                "name": one.name,
                "colour": one.colour,
                "visible": one.visible,
                **_found(one.origin),
            }
            for one in work.kept
        ],
        "current": None if current is None else {"name": current.title, **_found(current.origin)},
        "around": asdict(work.around),
        "split": asdict(work.split.settings),
        "split_around": work.split.around,
        "split_parts": [part.title for part in parts[::-1]],
        "split_commands": [asdict(part.command) for part in parts[::-1]],
        "heat": asdict(work.heat),
        "heat_view": heat._asdict() | {"sorting": _choice(heat.sorting)},
        "compare": asdict(work.compare),
        "groups": work.groups.removeprefix(_OWN),
        "truth": _choice(work.truth),
        "communities": None if work.communities is None else work.communities.title,
        "question": view.question.value,
        "viewpoint": None if view.viewpoint is None else view.viewpoint._asdict(),
        "colour_by": _choice(view.coloured_by),
        "labels": view.labels,
        "focus": view.focus,
        "size_by_degree": view.by_degree,
    }
    clusters = tuple(one.cluster for one in (*work.kept, current) if one is not None)
    known = None if work.communities is None else work.communities.groups
    return Project(
        graph, layout, clusters, tuple(part.nodes for part in parts[::-1]), known, window
    )


def _found(origin: Origin) -> dict[str, object]:
    kind = next(name for name, (kind, _) in _KINDS.items() if isinstance(origin.settings, kind))
    return {"found_by": kind, "settings": asdict(origin.settings), "command": asdict(origin.extra)}


def _choice(name: str | None) -> dict[str, str] | None:
    if name is None:
        return None
    return {"own": name[1:]} if name.startswith(_OWN) else {"attribute": name}


def work_of(project: Project) -> Work:
    try:
        return _work_of(project)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError("This project is damaged: its settings cannot be read.") from error


def _work_of(project: Project) -> Work:
    window, graph = project.window, project.graph
    clusters = iter(map(_checked, project.clusters))
    expect(len(project.clusters) == len(window["kept"]) + (window["current"] is not None))
    kept = tuple(_kept(about, next(clusters)) for about in window["kept"])
    expect(len({one.name for one in kept}) == len(kept))
    current = known = None
    if (about := window["current"]) is not None:
        title = None if about["name"] is None else typed(about["name"], str)
        current = Current(next(clusters), _origin(about), title)
    if project.communities is not None:
        known = Known(typed(window["communities"], str), project.communities)
    heat, from_file = ball_settings(**window["heat"]), (FILE,) * (known is not None)
    expect({heat.weight, heat.time} <= {None, *graph.edge_columns})
    groupings = (*GROUPINGS, KEPT, *from_file, *(COLUMN + name for name in graph.attribute_names))
    return Work(
        typed(window["title"], str),
        typed(window["credit"], str),
        kept,
        current,
        settings(**window["around"]),
        _request(project),
        heat,
        _heat_view(window["heat_view"], graph),
        triad_settings(**window["compare"]),
        {name.removeprefix(_OWN): name for name in groupings}[window["groups"]],
        _chosen(window["truth"], from_file, graph),
        known,
        _view(window, graph),
    )


def _checked(cluster: Cluster) -> Cluster:
    method_title(cluster.method)
    return cluster


def _origin(about: dict[str, Any]) -> Origin:
    chosen = _KINDS[about["found_by"]][1](**about["settings"])
    return Origin(chosen, _command(about.get("command")))


def _command(about: dict[str, Any] | None) -> Command:
    if about is None:
        return Command(is_exact=False)
    expect(all(words[0] in _SUBCOMMANDS for words in about["earlier"]))
    earlier = tuple((words[0], *_options(words[1:])) for words in about["earlier"])
    return Command(_options(about["words"]), earlier, typed(about["is_exact"], bool))


def _options(words: list[str]) -> Words:
    """They end up in a shell, so a project may name none that writes a file."""
    expect(all(re.match(r"--(?!output|curve)[a-z-]+(=|$)", word) for word in words))
    return tuple(words)


def _kept(about: dict[str, Any], cluster: Cluster) -> Kept:
    expect(re.fullmatch("#[0-9a-fA-F]{6}", about["colour"]))
    name, visible = typed(about["name"], str), typed(about["visible"], bool)
    return Kept(name, about["colour"], cluster, _origin(about), visible)


def _chosen(choice: dict[str, str] | None, own: tuple[str, ...], graph: Graph) -> str | None:
    if choice is None:
        return None
    if "own" in choice:
        return one_of("choice", _OWN + choice["own"], own)
    return one_of("attribute", choice["attribute"], graph.attribute_names)


def _request(project: Project) -> Request:
    window, part = project.window, None
    titles = window["split_parts"]
    commands = window.get("split_commands", [None] * len(titles))
    for title, nodes, command in zip(titles, project.node_sets, commands, strict=True):
        part = Part(nodes, typed(title, str), part, _command(command))
    around = window["split_around"]
    expect(around is None or typed(around, int) in range(project.graph.node_count))
    return Request(peel_settings(**window["split"]), around, part)


def _heat_view(about: dict[str, Any], graph: Graph) -> HeatView:
    return HeatView(
        one_of("measure", about["measure"], MEASURES),
        whole_number("radius", about["radius"], 0),
        _chosen(about["sorting"], (BY_HEAT, BY_DEGREE, BY_ID), graph) or BY_HEAT,
        one_of("inequality", about["inequality"], tuple(INEQUALITIES)),
        one_of("rule", about["rule"], tuple(RULES)),
        min(whole_number("number of seeds", about["seeds"], 1), 10_000),
    )


def _view(window: dict[str, Any], graph: Graph) -> View:
    point = None
    if window["viewpoint"] is not None:
        point = Viewpoint(*(float(window["viewpoint"][key]) for key in Viewpoint._fields))
        expect(all(map(math.isfinite, point)) and 1e-9 < point.scale < 1e4)
    return View(
        Question(window["question"]),
        point,
        _chosen(window["colour_by"], (DEGREE, PEEL_ORDER, *BY_COEFFICIENT), graph),
        typed(window["labels"], bool),
        typed(window["focus"], bool),
        typed(window.get("size_by_degree", True), bool),
    )
