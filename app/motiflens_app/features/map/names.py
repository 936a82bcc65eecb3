"""The communities' names, which are worked out for those that are on show."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from time import perf_counter

from PySide6.QtCore import QObject, Signal

from motiflens import Map
from motiflens.explain import enriched_name
from motiflens.results import Cover, levels_of, mapped_view
from motiflens.runtime import Int64s, pl
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.features.map.mapper import Mapper
from motiflens_app.jobs.runner import Job, JobRunner

_Key = tuple[int, int]  # a level and a community
_Found = dict[_Key, str | None]
_BATCH_SECONDS = 0.25


class CommunityNames(QObject):
    """A community goes by its hubs until its enrichment is known, and if that gives no name."""

    changed = Signal()

    def __init__(self, jobs: JobRunner, mapper: Mapper, labels: NodeLabels, sets: SetFiles) -> None:
        super().__init__(jobs)
        self._mapper, self._labels, self._sets = mapper, labels, sets
        self._found: _Found = {}
        self._largest: dict[tuple[int, str | None], int] = {}  # with each name, in each level
        self._wanted: dict[str, list[_Key]] = {}  # by who wants them
        self._job = Job(jobs, self._receive)
        mapper.changed.connect(self._forget_map)
        sets.changed.connect(self._forget)
        labels.changed.connect(self.changed)

    def short(self, level: int, community: int) -> str:
        """For the canvas. Of those that share a name, all but the largest get their hub's too."""
        found, name = self._mapper.map, self._found.get((level, community))
        if found is None or level >= len(found.levels) or community >= found.levels[level]:
            return ""  # the frame on screen may be of the map before
        hub = self._labels.texts[int(levels_of(found)[level].hubs[community, 0])]
        return (
            hub
            if name is None
            else name
            if self._largest[level, name] == community
            else f"{name} · {hub}"
        )

    def patched(self, level: int, communities: Int64s, by_hubs: pl.Series) -> pl.Series:
        """These communities' names, given those by their hubs."""
        named = [it for (at, it), name in self._found.items() if at == level and name]
        names = {community: self.short(level, community) for community in named}
        own = pl.Series(communities).replace_strict(names, default=None, return_dtype=pl.String)
        return own.fill_null(by_hubs)

    def want(self, asker: str, level: int, communities: Iterable[int]) -> None:
        """Name these communities, in place of those that the asker wanted before."""
        keys = [(level, community) for community in communities]
        if keys != self._wanted.get(asker):
            self._wanted[asker] = keys
            self._work()

    def _work(self) -> None:
        found, sets = self._mapper.map, self._sets.files
        if found is None or not (sets or mapped_view(found).dataset.nodes.attributes):
            return
        wanted = (key for keys in sorted(self._wanted.values(), key=len) for key in keys)
        counts = found.levels
        keys = [it for it in dict.fromkeys(wanted) if it not in self._found]
        if keys := [(at, it) for at, it in keys if at < len(counts) and it < counts[at]]:
            self._job.start(lambda: _naming(found, keys, sets))

    def _receive(self, names: _Found) -> None:
        self._found |= names
        keys = sorted(self._found, reverse=True)
        self._largest = {(level, self._found[level, it]): it for level, it in keys}
        self.changed.emit()

    def _forget_map(self) -> None:
        if self._mapper.map is None:
            self._wanted = {}
            self._forget()

    def _forget(self) -> None:
        self._job.stop()
        self._found = {}
        self._receive({})
        self._work()


def _naming(found: Map, keys: Sequence[_Key], sets: Sequence[Cover]) -> Iterator[_Found | None]:
    names, told = _Found(), perf_counter()
    for level, community in keys:
        naming = enriched_name(mapped_view(found), levels_of(found)[level], community, sets)
        names[level, community] = yield from naming
        if perf_counter() > told + _BATCH_SECONDS:
            told = perf_counter()
            yield dict(names)
    yield names
