"""The seeds that the heatmap suggests, and the clusters that Find clusters got from them."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Balls, Cluster, Suggestion, Survey
from motiflens.graph import Weighting
from motiflens.hyperball import COUNT, RULES, ball_table, measures_for, run_survey, suggesting
from motiflens.results import seed_nodes
from motiflens.runtime import silent
from motiflens_app.document.asking.query import QueryProvenance, SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class SurveyRequest(NamedTuple):
    """What Find clusters was run with."""

    balls: Balls
    radius: int
    top: int
    provenance: QueryProvenance
    weighting: Weighting | None


class SuggestedSeeds(QObject):
    """Suggests seeds by one rule, and runs the survey of all rules that Find clusters asks for."""

    rule_changed = Signal(str, int)  # the rule, and the number of seeds for each
    suggestions_changed = Signal(object)  # the list, or None
    survey_started = Signal()
    survey_changed = Signal(object)  # the Survey or None; also emitted when its run ends

    def __init__(
        self, jobs: JobRunner, document: Document, query: SeededQuery, heatmap: Heatmap
    ) -> None:
        super().__init__(jobs)
        self._document, self._query, self._heatmap = document, query, heatmap
        self.rule, self.count = "conductance", COUNT
        self.suggested: list[Suggestion] | None = None  # None while they are not known
        self.survey: Survey | None = None
        self.survey_request: SurveyRequest | None = None
        self.job = Job(
            jobs, self._receive_survey, self._announce_survey, urgency=Urgency.CLUSTERING
        )
        self._suggesting = Job(jobs, self._receive)
        self._asked: object = None
        self._finds_again = False  # once the balls of a new view are measured
        for changed in (heatmap.balls_changed, heatmap.run_ended, heatmap.display_changed):
            changed.connect(self._follow)
        document.graph_replaced.connect(self._reset)
        document.view_changed.connect(self._follow_view)

    @property
    def can_find(self) -> bool:
        return self._is_ready(tuple(RULES)) and not self.job.running

    @property
    def found(self) -> list[tuple[str, Cluster]]:
        """The clusters that Find clusters found, each with a name."""
        if self.survey is None or (opened := self._document.opened) is None:
            return []
        labels = opened.nodes.labels
        return [(f"Around {labels[int(seed_nodes(one)[0])]}", one) for one in self.survey.clusters]

    def configure(self, rule: str, count: int) -> None:
        self.rule, self.count = rule, count
        self._follow()
        self.rule_changed.emit(rule, count)

    def find(self) -> None:
        """Find the clusters of every rule's seeds, with the seeded query's settings."""
        if (balls := self._heatmap.balls) is None:
            return
        radius, count, chosen = self._heatmap.radius, self.count, self._query.settings
        weighting, self._finds_again = self._document.view.weighting, False

        def surveys() -> Iterator[Survey | None]:
            shown = None
            for survey in run_survey(
                ball_table(balls), tuple(RULES), radius, count, chosen, weighting
            ):
                yield None if survey.progress == shown and not survey.final else survey
                shown = survey.progress

        self.survey, self.survey_request = (
            Survey(),
            SurveyRequest(balls, radius, count, QueryProvenance(chosen), weighting),
        )
        self.job.start(surveys, "Finding clusters")
        self.survey_started.emit()
        self._announce_survey()

    def _is_ready(self, rules: tuple[str, ...]) -> bool:
        """Whether the values that these rules rank by have stopped changing."""
        heatmap, balls = self._heatmap, self._heatmap.balls
        if balls is None:
            return False
        registers = [
            ball_table(balls).registers(measure, heatmap.radius) for measure in measures_for(rules)
        ]
        return None not in registers and not (heatmap.job.running and any(registers))

    def _follow(self) -> None:
        balls, request = self._heatmap.balls, (self.rule, self._heatmap.radius, self.count)
        asked = (
            (ball_table(balls).ball_graph, request)
            if balls and self._is_ready((self.rule,))
            else None
        )
        if asked != self._asked:
            self._asked, self.suggested = asked, None
            self._suggesting.stop()
            if asked is not None and balls is not None:

                def suggest() -> Iterator[list[Suggestion] | None]:
                    yield (yield from silent(suggesting(ball_table(balls), *request)))

                self._suggesting.start(suggest)
            self.suggestions_changed.emit(self.suggested)
        if self._finds_again and self.can_find:
            self.find()

    def _follow_view(self) -> None:
        """Clusters that were found are found again in the new view, once its balls are there."""
        had_survey = self._finds_again or self.survey is not None
        self._reset()
        self._finds_again = had_survey
        if self._heatmap.active:
            self._follow()

    def _receive(self, suggested: list[Suggestion]) -> None:
        self.suggested = suggested
        self.suggestions_changed.emit(self.suggested)

    def _receive_survey(self, survey: Survey) -> None:
        self.survey = survey
        self._announce_survey()

    def _announce_survey(self) -> None:
        self.survey_changed.emit(self.survey)

    def _reset(self) -> None:
        self.survey = self.survey_request = None
        self._finds_again = False
        self.job.stop()
        self._announce_survey()
