"""Which motif? The peels by every motif that occurs, ranked against shuffled graphs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat

from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.motifs import Motif
from motiflens.peeling import Contest, peel_settings, run_contest
from motiflens_app.common.theme import CATEGORY_COLOURS, OTHER_COLOUR
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.features.split.frames import Peel, PeelRequest, peel_frame
from motiflens_app.features.split.model import BestSplit, EarlierCurve
from motiflens_app.jobs.runner import Job, JobRunner, Urgency

_COLOURED = 6  # of the leading motifs; more curves than that cannot be told apart


@dataclass(frozen=True)
class Standings:
    """A snapshot of the contest, with a curve for each of its entries."""

    contest: Contest
    curves: tuple[EarlierCurve, ...]

    @property
    def progress(self) -> float:
        return self.contest.progress


class MotifContest(QObject):
    """Runs the contest on the part that is being split, and lends its curves to the plot."""

    changed = Signal()

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        split: BestSplit,
        query: SeededQuery,
        motifs: MotifChoice,
    ) -> None:
        super().__init__(split)
        self._document, self._split, self._query, self._motifs = document, split, query, motifs
        self._asked = split.request
        self.standings: Standings | None = None
        self.job = Job(jobs, self._receive, self.changed.emit, urgency=Urgency.MEASURING)
        for gone in (document.graph_closing, document.view_replaced):
            gone.connect(self.close)
        split.request_changed.connect(self._close_for_another_part)

    def run(self) -> None:
        if self._document.opened is None:
            return
        request, view, motifs = self._split.request, self._document.view, self._motifs.offered
        method = request.settings.method
        method = peel_settings().method if method.is_shortcut else method
        self._asked = asked = PeelRequest(
            replace(request.settings, method=method), None, request.part
        )
        self._split.ask()
        self.job.start(lambda: _standings(view, motifs, asked), "Comparing motifs")
        self._receive(Standings(Contest(), ()))

    def choose(self, row: int) -> None:
        """Show that motif's peel and its best cluster."""
        if self.standings is not None and row < len(self.standings.curves):
            peel = self.standings.curves[row].peel
            self._split.show(peel)
            self._query.set_motif(peel.request.settings.motif.name)

    def close(self) -> None:
        if self.standings is not None:
            self.standings = None
            self.job.stop()
            self._split.set_rivals(None)
            self.changed.emit()

    def _close_for_another_part(self, request: PeelRequest) -> None:
        if request.part is not self._asked.part:
            self.close()

    def _receive(self, standings: Standings) -> None:
        self.standings, motif = standings, standings.contest.peeling_by
        if motif is not None:
            self.job.title = f"Comparing motifs: {motif.plural}"
        self._split.set_rivals(standings.curves)
        self.changed.emit()


def _standings(
    whole: View, motifs: Sequence[Motif], asked: PeelRequest
) -> Iterator[Standings | None]:
    view = whole if asked.part is None else whole.within(asked.part.nodes)
    peels, before = dict[Motif, Peel](), None
    for contest in run_contest(view, sorted(motifs, key=lambda it: it.size), asked.settings):
        if contest is before:
            yield None
            continue
        for entry in contest.entries:
            if entry.settings.motif not in peels:
                request = replace(asked, settings=entry.settings)
                peels[entry.settings.motif] = peel_frame(request, entry.peeling, None)
        before, ranked = contest, (peels[it.settings.motif] for it in contest.entries)
        colours = chain(CATEGORY_COLOURS[:_COLOURED], repeat(OTHER_COLOUR))
        yield Standings(contest, tuple(map(EarlierCurve, ranked, colours)))
