"""The seeds that the heatmap suggests, and the clusters that Find clusters got from them."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Balls, Suggestion, Survey
from motiflens._streams import silent
from motiflens.hyperball._seeds import COUNT, RULES, measures_for, suggesting
from motiflens.hyperball._survey import run_survey
from motiflens.local._settings import Settings
from motiflens_app.document.current import Query
from motiflens_app.document.document import Document
from motiflens_app.features.heatmap.model import Heat
from motiflens_app.jobs.runner import Jobs, Lane


class Surveyed(NamedTuple):
    """What Find clusters was given."""

    balls: Balls
    radius: int
    top: int
    settings: Settings


class Seeds(QObject):
    changed = Signal()
    survey_started = Signal()
    survey_changed = Signal()

    def __init__(self, jobs: Jobs, document: Document, query: Query, heat: Heat) -> None:
        super().__init__(jobs)
        self._query, self._heat = query, heat
        self.rule, self.count = "conductance", COUNT
        self.suggested: list[Suggestion] | None = None  # None while they are not known
        self.survey: Survey | None = None
        self.surveyed: Surveyed | None = None
        self.lane = Lane(jobs, self._take_survey, self.survey_changed.emit)
        self._suggesting = Lane(jobs, self._take)
        self._asked: object = None
        heat.changed.connect(self._follow)
        document.changed.connect(self._reset)

    @property
    def can_find(self) -> bool:
        return self._is_ready(tuple(RULES)) and not self.lane.running

    def configure(self, rule: str, count: int) -> None:
        self.rule, self.count = rule, count
        self._follow()
        self.changed.emit()

    def find(self) -> None:
        """With the motif and method of Around a node."""
        if (balls := self._heat.balls) is None:
            return
        radius, count, chosen = self._heat.radius, self.count, self._query.settings

        def surveys() -> Iterator[Survey | None]:
            shown = None
            for survey in run_survey(balls, tuple(RULES), radius, count, chosen):
                yield None if survey.progress == shown and not survey.final else survey
                shown = survey.progress

        self.survey, self.surveyed = Survey(), Surveyed(balls, radius, count, chosen)
        self.lane.start(surveys, "Finding clusters")
        self.survey_started.emit()
        self.survey_changed.emit()

    def _is_ready(self, rules: tuple[str, ...]) -> bool:
        """The values that these rules rank by will not change any more."""
        heat, balls = self._heat, self._heat.balls
        if balls is None:
            return False
        registers = [balls._registers(measure, heat.radius) for measure in measures_for(rules)]
        return None not in registers and not (heat.lane.running and any(registers))

    def _follow(self) -> None:
        balls, request = self._heat.balls, (self.rule, self._heat.radius, self.count)
        asked = (balls._ground, request) if balls and self._is_ready((self.rule,)) else None
        if asked != self._asked:
            self._asked, self.suggested = asked, None
            self._suggesting.stop()
            if asked is not None and balls is not None:

                def suggest() -> Iterator[list[Suggestion] | None]:
                    yield (yield from silent(suggesting(balls, *request)))

                self._suggesting.start(suggest)
            self.changed.emit()

    def _take(self, suggested: list[Suggestion]) -> None:
        self.suggested = suggested
        self.changed.emit()

    def _take_survey(self, survey: Survey) -> None:
        self.survey = survey
        self.survey_changed.emit()

    def _reset(self) -> None:
        self.survey = self.surveyed = None
        self.lane.stop()
        self.survey_changed.emit()
