"""The seeds that the heatmap suggests, and the clusters that Find clusters got from them."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from motiflens import Suggestion, Survey
from motiflens.hyperball import (
    COUNT,
    RULES,
    BallTable,
    Trial,
    ball_table,
    measures_for,
    merged_trials,
    run_survey,
    suggesting,
)
from motiflens.results import seed_nodes
from motiflens.runtime import silent
from motiflens_app.document.asking.query import QueryProvenance, SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.command_line import Command
from motiflens_app.document.results.provenance import Provenance, Result, seeds_text
from motiflens_app.document.results.ranked_list import Figure, RankedList
from motiflens_app.features.heatmap.command_lines import survey_command
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


@dataclass(frozen=True)
class Found:
    """What Find clusters has found so far."""

    clusters: RankedList
    trials: tuple[Trial, ...]  # every seed's run, by which the rules are compared
    provenance: Provenance
    radius: int
    command: Command  # the options of `motiflens seeds` that find the same

    def __post_init__(self) -> None:
        if len(self.clusters.results) != len(self.clusters):
            raise ValueError("a cluster that was found is missing")
        if not all(trial.rule in RULES for trial in self.trials):
            raise ValueError("a seed was chosen by an unknown rule")


class _Step(NamedTuple):
    progress: float
    found: Found


class SuggestedSeeds(QObject):
    """Suggests seeds by one rule, and runs the survey of all rules that Find clusters asks for."""

    rule_changed = Signal(str, int)  # the rule, and the number of seeds for each
    suggestions_changed = Signal()
    survey_started = Signal()
    survey_changed = Signal()  # `found`, or the run has ended

    def __init__(
        self, jobs: JobRunner, document: Document, query: SeededQuery, heatmap: Heatmap
    ) -> None:
        super().__init__(jobs)
        self._document, self._query, self._heatmap = document, query, heatmap
        self.rule, self.count = "conductance", COUNT
        self.found: Found | None = None
        self.job = Job(jobs, self._receive, self.survey_changed.emit, urgency=Urgency.CLUSTERING)
        self._finds_again = False  # once the balls of a new view are measured
        changes = heatmap.balls_changed, heatmap.run_ended, heatmap.display_changed
        self._suggested: Derived[list[Suggestion]] = Derived(
            jobs, self._to_suggest, _suggest, [*changes, self.rule_changed]
        )
        self._suggested.changed.connect(self.suggestions_changed)
        for changed in changes:
            changed.connect(self._find_again_if_due)
        document.graph_replaced.connect(self._reset)
        document.view_changed.connect(self._find_in_new_view)

    @property
    def suggested(self) -> list[Suggestion] | None:
        """None while they are not known."""
        return self._suggested.value

    @property
    def can_find(self) -> bool:
        return self._is_ready(tuple(RULES)) and not self.job.running

    def configure(self, rule: str, count: int) -> None:
        self.rule, self.count = rule, count
        self.rule_changed.emit(rule, count)

    def restore(self, found: Found | None) -> None:
        self.found = found
        self.survey_changed.emit()

    def find(self) -> None:
        """Find the clusters of every rule's seeds, with the seeded query's settings."""
        if (balls := self._heatmap.balls) is None:
            return
        radius, count, chosen = self._heatmap.radius, self.count, self._query.settings
        weighting, self._finds_again = self._document.view.weighting, False
        command = survey_command(balls, radius, count, chosen, weighting)
        command = replace(command, words=command.words[1:])
        start = Found(RankedList.of("Around", []), (), QueryProvenance(chosen), radius, command)

        def steps() -> Iterator[_Step | None]:
            shown, table = None, ball_table(balls)
            for survey in run_survey(table, tuple(RULES), radius, count, chosen, weighting):
                is_new = survey.progress != shown or survey.final
                yield _Step(survey.progress, _with_survey(start, survey)) if is_new else None
                shown = survey.progress

        self.found = replace(start, command=replace(command, is_exact=False))
        self.job.start(steps, "Finding clusters")
        self.survey_started.emit()
        self.survey_changed.emit()

    def _is_ready(self, rules: tuple[str, ...]) -> bool:
        """Whether the values that these rules rank by have stopped changing."""
        heatmap, balls = self._heatmap, self._heatmap.balls
        if balls is None:
            return False
        registers = [
            ball_table(balls).registers(measure, heatmap.radius) for measure in measures_for(rules)
        ]
        return None not in registers and not (heatmap.job.running and any(registers))

    def _to_suggest(self) -> Inputs:
        if (balls := self._heatmap.balls) is None or not self._is_ready((self.rule,)):
            return None
        return _SameRun(ball_table(balls)), self.rule, self._heatmap.radius, self.count

    def _find_in_new_view(self) -> None:
        """Clusters that were found are found again in the new view, once its balls are there."""
        had_survey = self._finds_again or self.found is not None
        self._reset()
        self._finds_again = had_survey
        if self._heatmap.active:
            self._find_again_if_due()

    def _find_again_if_due(self) -> None:
        if self._finds_again and self.can_find:
            self.find()

    def _receive(self, step: _Step) -> None:
        self.restore(step.found)

    def _reset(self) -> None:
        self._finds_again = False
        self.job.stop()
        self.restore(None)


@dataclass(frozen=True, eq=False)
class _SameRun:
    """A snapshot of the balls that counts as equal to the others of its run."""

    table: BallTable

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameRun) and self.table.ball_graph is other.table.ball_graph


def _suggest(
    run: _SameRun, rule: str, radius: int, count: int
) -> Generator[None, None, list[Suggestion]]:
    return silent(suggesting(run.table, rule, radius, count))


def _with_survey(start: Found, survey: Survey) -> Found:
    groups = merged_trials(survey)
    results = [Result(cluster, start.provenance) for cluster in survey.clusters]
    clusters = RankedList.of(
        "Around",
        [(seeds_text(it.view, seed_nodes(it.cluster)), it) for it in results],
        Figure.of_ratios("Cond.", [best.after for best, *_ in groups], "Its edge conductance"),
    )
    command = replace(start.command, is_exact=start.command.is_exact and survey.final)
    return replace(start, clusters=clusters, trials=survey.trials, command=command)
