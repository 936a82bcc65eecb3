"""Finding the shown view's map, with its colours and its steadiness."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from PySide6.QtCore import QObject, QSignalBlocker, Signal

from motiflens import InputError, Map
from motiflens.graph import View
from motiflens.mapping import (
    RERUNS,
    MapSettings,
    cached_map,
    keep_in_cache,
    run_map,
    settings_of,
    with_steadiness,
)
from motiflens.results import levels_of, mapped_view
from motiflens.runtime import Float32s, relay
from motiflens_app.document.drawing.atlas import Atlas
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.palette import coloured
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class _Step(NamedTuple):
    """A snapshot of mapping. While no level is added, `atlas` is the same object."""

    progress: float
    map: Map | None = None
    atlas: Atlas | None = None
    problem: str = ""


class _Finished(NamedTuple):
    """A map that the user may come back to."""

    whole: Map
    latest: _Step  # with its steadiness and its last colours


_REMEMBERED = 4


class Mapper(QObject):
    """Holds the map of the view that is shown, or as many of its levels as are known."""

    changed = Signal()  # `map` or `atlas`, or whether a job runs

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.map: Map | None = None
        self.atlas: Atlas | None = None
        self.problem = ""
        self.settings: MapSettings | None = None  # those last asked for, in this view
        self.job = Job(jobs, self._receive, self.changed.emit, urgency=Urgency.MAPPING)
        self.rating = Job(jobs, self._receive_rating, self.changed.emit, urgency=Urgency.MAPPING)
        self.whole: Map | None = None  # the finished map as it first came, without its steadiness
        self._finished: dict[MapSettings, _Finished] = {}  # those of this view
        self._recoloured: Derived[Atlas] = Derived(
            jobs, self._to_recolour, self._recolour, [document.layout.changed, self.changed]
        )
        self._recoloured.arrived.connect(self._take_colours)

    @property
    def is_whole(self) -> bool:
        return self.map is not None and self.map.final

    @property
    def is_rated(self) -> bool:
        return self.map is not None and levels_of(self.map)[0].steadiness is not None

    def start(self, settings: MapSettings, *, only_cached: bool = False) -> None:
        view = self._document.view
        known = self._finished.pop(settings, None)
        self._drop(settings)
        if known is not None:
            self._take_whole(known.whole)
            self._receive(known.latest)
        elif only_cached:
            self.job.start(lambda: _known(cached_map(view, settings.motif, settings.random_seed)))
        else:
            self.job.start(lambda: _mapping(view, settings), "Mapping")
        self.changed.emit()

    def restore(self, found: Map, *, is_laid_out: bool) -> None:
        """Take a project's map, unless the project's view could not be shown."""
        if mapped_view(found) == self._document.view:
            self._drop(settings_of(found))
            self._take_whole(found, is_laid_out=is_laid_out)
            self.job.start(lambda: _known(found))

    def clear(self) -> None:
        """Forget all maps, because the view or the graph is another."""
        self.settings, self._finished = None, {}
        self._drop(None)

    def _drop(self, wanted: MapSettings | None) -> None:
        if self.settings is not None and self.whole is not None and self.is_whole:
            self._finished[self.settings] = _Finished(self.whole, _Step(1.0, self.map, self.atlas))
            self._finished = dict([*self._finished.items()][-_REMEMBERED:])
        self.settings, self.problem = wanted, ""
        self.map = self.whole = self.atlas = None
        self._document.layout.use_levels(())
        with QSignalBlocker(self):  # a listener may start a job, which must not be stopped here
            self.job.stop()
            self.rating.stop()
        self.changed.emit()

    def _take_whole(self, found: Map, *, is_laid_out: bool = False) -> None:
        self.whole, levels = found, [level.numbers for level in levels_of(found)]
        self._document.layout.use_levels(levels, is_made_by_them=is_laid_out)

    def rate(self) -> None:
        """Find out how steady each community is."""
        if (found := self.map) is not None and found.final:
            self.rating.start(lambda: _rating(found), "Trying other random seeds")
            self.changed.emit()

    def _receive(self, step: _Step) -> None:
        self.problem = step.problem
        if step.map is not None and (step.atlas is not self.atlas or step.map.final):
            self.map, self.atlas = step.map, step.atlas
            if step.map.final and self.whole is None:
                self._take_whole(step.map)
            self.changed.emit()

    def _receive_rating(self, step: _Step) -> None:
        if step.map is not None:
            self.map = step.map
            self.changed.emit()

    def _to_recolour(self) -> Inputs:
        """Once the layout has settled, recolour regions that it has put beside their like."""
        layout = self._document.layout
        if not self.is_whole or (placement := layout.automatic or layout.by_hand) is None:
            return None
        return self.whole, placement.positions

    def _recolour(self, found: Map, positions: Float32s) -> Generator[None, None, Atlas]:
        return coloured(found, positions, self.atlas)

    def _take_colours(self) -> None:
        old, new = self.atlas, self._recoloured.value
        if old and new and (new.levels[0].colours != old.levels[0].colours).any():
            self.atlas = new
            self.changed.emit()


def _mapping(view: View, settings: MapSettings) -> Iterator[_Step | None]:
    step = _Step(0.0)
    try:
        for found in run_map(view, settings):
            known = 0 if step.atlas is None else len(step.atlas.levels)
            if len(found.levels) > known or found.final:
                yield (
                    step := _Step(found.progress, found, (yield from coloured(found, None, None)))
                )
            elif found.progress > step.progress + 0.02:
                yield (step := step._replace(progress=found.progress))
            else:
                yield None
    except InputError as error:
        yield _Step(1.0, problem=str(error))


def _known(found: Map | None) -> Iterator[_Step | None]:
    if found is not None:
        yield _Step(1.0, found, (yield from coloured(found, None, None)))


def _rating(found: Map) -> Iterator[_Step | None]:
    shown = -1.0

    def report(share: float) -> _Step | None:
        nonlocal shown
        before, shown = shown, share
        return None if share == before else _Step(share)

    rated = yield from relay(with_steadiness(found, RERUNS), report)
    keep_in_cache(rated)
    yield _Step(1.0, rated)
