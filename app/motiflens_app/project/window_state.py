"""Turning the window's state into a project, and a project back into the window's state."""

import math
from collections.abc import Callable, Iterator
from typing import Any, Protocol

from motiflens import Graph, InputError, Map
from motiflens.io import ProjectFile, expect, typed
from motiflens.runtime import Int32s
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.inputs.ground_truth import CommunityFile, GroundTruth, TruthSource
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.look.appearance import Appearance, ColourScheme, Viewpoint
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.project.json_values import (
    arrangement_from_json,
    arrangement_to_json,
    choice_from_json,
    choice_to_json,
)
from motiflens_app.project.stored_clusters import clusters_from_json, clusters_to_json

_Restore = Callable[[], None]


class SavedFeature(Protocol):
    """A feature, as far as projects need it. `features.base.Feature` documents the members."""

    @property
    def saved_map(self) -> Map | None: ...

    def save_state(self, node_sets: list[Int32s]) -> dict[str, Any]: ...

    def read_state(self, project: ProjectFile, node_sets: Iterator[Int32s]) -> _Restore: ...


class WindowState:
    """Saves and restores the shared models itself, and has each of `features` do its own part."""

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        kept: KeptClusters,
        truth: GroundTruth,
        questions: Questions,
        appearance: Appearance,
        focus: Focus,
        labels: NodeLabels,
        sets: SetFiles,
        motifs: MotifChoice,
    ) -> None:
        self._motifs = motifs
        self._document, self._current, self._kept, self._truth = document, current, kept, truth
        self._questions, self._appearance, self._focus = questions, appearance, focus
        self._labels, self._sets = labels, sets
        self.features: list[SavedFeature] = []

    def snapshot(self) -> ProjectFile | None:
        """Return the present state as a project, or None if no graph is open."""
        if (opened := self._document.opened) is None:
            return None
        drawing, appearance, file = self._document.drawing, self._appearance, self._truth.file
        layout = drawing.positions if drawing is not None and drawing.settled else None
        viewpoint = None if layout is None else appearance.viewpoint
        kept, current, node_sets = self._kept.items, self._current.result, list[Int32s]()
        window = {"title": opened.source.title, "credit": opened.source.credit}
        window |= clusters_to_json(kept, current)
        for feature in self.features:
            window |= feature.save_state(node_sets)
        view = {
            "truth": choice_to_json(self._truth.choice, _truth_sources(file)),
            "communities": None if file is None else file.title,
            "question": self._questions.active.key,
            "viewpoint": None if viewpoint is None else viewpoint._asdict(),
            "colour_by": choice_to_json(appearance.coloured_by, self._schemes),
            "labels": appearance.labels,
            "focus": self._focus.wanted,
            "size_by_degree": appearance.by_degree,
            "size_by": appearance.sized_by,
            "label_by": None if self._labels.is_default else {"attribute": self._labels.attribute},
            "arrangements": list(map(arrangement_to_json, self._focus.arrangements)),
            "directed": self._motifs.is_directed if self._motifs.is_users_word else None,
            "hidden_seeds": list(self._current.hidden_seeds),
        }
        clusters = tuple(one.cluster for one in (*kept, current) if one is not None)
        communities = None if file is None else file.groups
        return ProjectFile(
            self._document.view,
            layout,
            clusters,
            tuple(node_sets),
            communities,
            window | view,
            self._sets.files,
            next(filter(None, (feature.saved_map for feature in self.features)), None),
        )

    def read(self, project: ProjectFile) -> _Restore:
        """Check all of a project's state, and return a function that restores it.

        Checking changes nothing, so a worker may do it. A bad value raises InputError.
        """
        try:
            return self._read(project)
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise InputError("This project is damaged: its settings cannot be read.") from error

    @property
    def _schemes(self) -> dict[str, ColourScheme]:
        return {scheme.name: scheme for scheme in self._appearance.schemes}

    def _read(self, project: ProjectFile) -> _Restore:
        window, node_sets, file = project.window, iter(project.node_sets), None
        expect(isinstance(window["title"], str) and isinstance(window["credit"], str))
        kept, current = clusters_from_json(project)
        if project.communities is not None:
            file = CommunityFile(typed(window["communities"], str), project.communities)
        truth = choice_from_json(window["truth"], _truth_sources(file), Graph(project.view))
        features = [feature.read_state(project, node_sets) for feature in self.features]
        expect(next(node_sets, None) is None)
        question = {one.key: one for one in self._questions.all}[window["question"]]
        restore_view = self._read_view(project)
        hidden = tuple(typed(seed, int) for seed in typed(window.get("hidden_seeds", []), list))
        expect(all(seed in range(project.view.node_count) for seed in hidden))

        def restore() -> None:
            self._kept.restore(kept)
            self._truth.restore(truth, file)
            for restore_feature in features:
                restore_feature()
            self._questions.ask(question, resume=True)
            if current is not None:
                self._current.show(current, new=False)
            self._current.hold_seeds(hidden)
            restore_view()

        return restore

    def _read_view(self, project: ProjectFile) -> _Restore:
        window, point = project.window, None
        if window["viewpoint"] is not None:
            point = Viewpoint(*(float(window["viewpoint"][key]) for key in Viewpoint._fields))
            expect(all(map(math.isfinite, point)) and 1e-9 < point.scale < 1e4)
        coloured_by = choice_from_json(window["colour_by"], self._schemes, Graph(project.view))
        labels, in_focus = typed(window["labels"], bool), typed(window["focus"], bool)
        by_degree = typed(window.get("size_by_degree", True), bool)
        is_directed = window.get("directed")
        expect(is_directed is None or isinstance(is_directed, bool))
        sized_by, label_by = window.get("size_by"), window.get("label_by")
        chosen = {sized_by, label_by and label_by["attribute"]}
        expect(chosen <= {None, *project.view.nodes.attributes})
        arrangements = tuple(
            arrangement_from_json(one, project.view.node_count)
            for one in typed(window.get("arrangements", []), list)
        )

        def restore() -> None:
            self._focus.arrangements = arrangements
            if is_directed is not None:
                self._motifs.say_directed(is_directed)
            if label_by:
                self._labels.label_by(label_by["attribute"])
            self._appearance.size_by(sized_by)
            self._appearance.viewpoint = point
            self._appearance.colour_by(coloured_by)
            self._appearance.restore(labels=labels, by_degree=by_degree)
            self._focus.decide(in_focus)

        return restore


def _truth_sources(file: CommunityFile | None) -> dict[str, TruthSource]:
    return {} if file is None else {TruthSource.FILE.value: TruthSource.FILE}
