"""Best split: what to peel, the peel that is shown, the point chosen on it, and earlier curves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import Signal

from motiflens import Cluster, Peeling
from motiflens._streams import silent
from motiflens._wording import counted
from motiflens.peeling._settings import PeelSettings, peel_settings
from motiflens_app.common.theme import CATEGORY_COLOURS
from motiflens_app.document.current import Query
from motiflens_app.document.document import Document
from motiflens_app.document.provenance import Command, Origin
from motiflens_app.document.questions import Mode
from motiflens_app.features.split.frames import Part, Peel, Request, frames
from motiflens_app.jobs.runner import Jobs, Lane

_MOST_EARLIER = 7
_WORTH_A_WARNING = 10.0  # seconds
_TIME_TO_JUDGE = 1.0


@dataclass(frozen=True)
class Earlier:
    peel: Peel
    colour: str  # it keeps it while others come and go
    overlaid: bool = True


class Split(Mode):
    """While it is `active`, the current cluster is the point chosen on its curve."""

    request_changed = Signal()
    earlier_changed = Signal()
    scrubbed = Signal()

    def __init__(self, jobs: Jobs, document: Document, query: Query) -> None:
        super().__init__(jobs)
        self._document, self._query = document, query
        self.request = Request(peel_settings())
        self.peel: Peel | None = None
        self.steps: int | None = None  # the chosen point
        self.earlier: tuple[Earlier, ...] = ()
        self.problem = ""
        self.lane: Lane[Peel | str] = Lane(jobs, self._take, self._end, paced=True)
        self.counting = Lane(jobs, self._take_point, self.changed.emit)
        document.changed.connect(self._reset)
        query.settings_changed.connect(self._follow_order)

    @property
    def is_peeling(self) -> bool:
        """Nodes are going: a first pass is under way."""
        return self.lane.running and self.peel is not None and self.peel.is_partial

    @property
    def seconds_left(self) -> float | None:
        """A rough forecast, only where an exact peel will be long."""
        if self.peel is None or not self.lane.running or self.request.settings.method != "psmc":
            return None
        peeling = self.peel.peeling
        if peeling.passes or peeling.seconds < _TIME_TO_JUDGE or peeling.order < 4:
            return None
        done = max(peeling.progress - 0.1, 1e-6) / 0.9  # the islands are quick
        left = peeling.seconds * (1 - done) / done
        return left if left + peeling.seconds > _WORTH_A_WARNING else None

    @property
    def curves(self) -> list[Peeling]:
        """Those that the plot shows."""
        shown = [self.peel, *(one.peel for one in self.earlier if one.overlaid)]
        return [peel.peeling for peel in shown if peel is not None and peel.steps]

    def _enter(self) -> None:
        if self.peel is None or self.peel.request != self.request or self.steps is None:
            self.run()
        else:
            self._query.clear()
            self._count_point()

    def _leave(self) -> None:
        self.lane.stop()
        self.counting.stop()

    def restore(self, request: Request, *, active: bool) -> None:
        """Without peeling, which may take long, and would replace the current cluster."""
        self.request, self.active = request, active
        self.request_changed.emit()
        self.changed.emit()

    def run(self) -> None:
        if (opened := self._document.opened) is None:
            return
        self.lane.stop()
        self.counting.stop()
        self._remember()
        self.peel, self.steps, self.problem, request = None, None, "", self.request
        self._query.clear()
        self.lane.start(lambda: frames(opened.graph, request), "Getting ready to peel")
        self.changed.emit()

    def configure(self, settings: PeelSettings, around: int | None) -> None:
        self._ask(replace(self.request, settings=settings, around=around))

    def split_again(self, *, inside: bool) -> None:
        """Peel the current cluster alone, or what is left of the present part without it."""
        part, opened, cluster = self.request.part, self._document.opened, self._query.cluster
        if opened is None or cluster is None:
            return
        members, found = cluster._nodes, self._query.origin.command(cluster)
        if inside:
            nodes, title, command = np.sort(members), "Inside", found.as_input("within")
        else:
            kept = np.full(opened.graph.node_count, part is None)
            kept[[] if part is None else part.nodes] = True
            kept[members] = False
            nodes, title = np.flatnonzero(kept).astype(np.int32), "The rest"
            command = (Command() if part is None else part.command).then(found.as_input("without"))
        part = Part(nodes, f"{title}: {counted(len(nodes), 'node')}", part, command)
        self._ask(replace(self.request, around=None, part=part))
        self.activate(True)

    def go_back(self) -> None:
        """To the part that the present one was taken from."""
        if (part := self.request.part) is not None:
            self._ask(replace(self.request, around=None, part=part.parent))

    def scrub(self, steps: int) -> None:
        """Choose a point of the curve. A running peel stops, so that the curve holds still."""
        if self.peel is None or not self.peel.points:
            return
        points = self.peel.points
        self.steps, before = int(np.clip(steps, points[0], points[-1])), self.steps
        self.scrubbed.emit()
        self.lane.stop()
        if self.steps != before or self._query.cluster is None:
            self._count_point()
        self.changed.emit()

    def overlay(self, row: int, overlaid: bool) -> None:
        changed = replace(self.earlier[row], overlaid=overlaid)
        self.earlier = (*self.earlier[:row], changed, *self.earlier[row + 1 :])
        self.earlier_changed.emit()

    def _ask(self, request: Request) -> None:
        if request != self.request:
            self.request = request
            self.request_changed.emit()
            if self.active:
                self.run()

    def _follow_order(self) -> None:
        order = self._query.settings.order
        self._ask(replace(self.request, settings=replace(self.request.settings, order=order)))

    def _remember(self) -> None:
        """Finished curves of the same part stay for comparison, one for each request."""
        colour = min(CATEGORY_COLOURS, key=[one.colour for one in self.earlier].count)
        shown = [Earlier(self.peel, colour)] if self.peel and self.peel.peeling.passes else []
        self.earlier = tuple(
            one
            for one in (*shown, *self.earlier)
            if one.peel.request.part is self.request.part and one.peel.request != self.request
        )[:_MOST_EARLIER]
        self.earlier_changed.emit()

    def _take(self, news: Peel | str) -> None:
        if isinstance(news, str):
            self.peel, self.problem = None, news
            return
        self.peel, self.steps, self.lane.title = news, news.peeling.best, news.peeling._stage
        if news.peeling.cluster is not None:
            self._query.show(news.peeling.cluster, self._origin(news.request), new=False)
        self.changed.emit()

    def _end(self) -> None:
        if self.active and self.peel is not None and self.peel.peeling.final:
            self._query.started.emit()
        self._query.changed.emit()
        self.changed.emit()

    def _count_point(self) -> None:
        peel, steps = self.peel, self.steps
        if peel is None or steps is None:
            return
        if peel.peeling.estimated:  # it may take long, and the old cluster is of another point
            self._query.clear()

        origin = self._origin(peel.request, None if steps == peel.peeling.best else steps)

        def count() -> Iterator[tuple[Cluster, Origin] | None]:
            yield (yield from silent(peel.peeling._counting_at(steps))), origin

        self.counting.start(count, "Counting this split exactly" * peel.peeling.estimated)

    def _take_point(self, point: tuple[Cluster, Origin]) -> None:
        self._query.show(*point, new=False)

    def _origin(self, request: Request, steps: int | None = None) -> Origin:
        opened, node = self._document.opened, request.around
        around = None if opened is None or node is None else opened.nodes.ids[node]
        part = Command() if request.part is None else request.part.command
        return Origin(request.settings, part.plus(around=around, steps=steps))

    def _reset(self) -> None:
        self.peel, self.steps, self.earlier, self.problem = None, None, (), ""
        self.request = Request(self.request.settings)
        self.activate(False)
        self.request_changed.emit()
        self.earlier_changed.emit()
        self.changed.emit()
