"""When the graph is mapped, laid out by its map, and rated."""

from PySide6.QtCore import QObject

from motiflens.mapping import map_settings
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import Occasion
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.jobs.runner import Job, JobRunner


class MapScheduler(QObject):
    """Maps the view while Map is asked, and in the background for a graph that was just opened.

    A large graph is mapped only on request, unless the cache has its map.
    """

    def __init__(
        self,
        question: MapQuestion,
        jobs: JobRunner,
        warm_up: Job[object],
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        questions: Questions,
        appearance: Appearance,
    ) -> None:
        super().__init__(question)
        self._question, self._mapper = question, question.mapper
        self._document, self._current = document, current
        self._appearance, self._warm_up = appearance, warm_up
        self._was_warming = False
        self._is_switching = True  # from one graph to another
        self._is_first_map = False  # of a graph, which the layout has been waiting for
        self._tried_rating = False
        document.graph_closing.connect(self._forget)
        document.graph_opened.connect(self._greet)
        document.view_replaced.connect(self._note_new_view)
        jobs.progress_changed.connect(self._start_once_warm)
        question.active_changed.connect(self._note_question)
        for changed in (
            query.settings_changed,
            questions.active_changed,
            appearance.style_changed,
            current.cluster_changed,
            question.wishes_changed,
            self._mapper.changed,
        ):
            changed.connect(self._start_what_is_due)

    def _forget(self) -> None:
        self._is_switching, self._is_first_map = True, False
        self._question.use_as_backdrop(False)
        self._question.use_summary(False)
        self._mapper.clear()

    def _greet(self) -> None:
        """A graph that opens with no question asked gets its map."""
        self._is_switching = False
        self._is_first_map = self._document.occasion is Occasion.NEW and self._current.is_empty
        self._question.use_as_backdrop(self._is_first_map or self._question.is_backdrop)

    def _note_new_view(self) -> None:
        self._is_first_map = False
        self._start_what_is_due()

    def _note_question(self, is_active: bool) -> None:
        if is_active:
            self._tried_rating = False
        elif not self._question.is_large:
            self._mapper.rating.stop()

    def _start_once_warm(self) -> None:
        was_warming, self._was_warming = self._was_warming, self._warm_up.running
        if was_warming and not self._was_warming:
            self._start_what_is_due()

    def _start_what_is_due(self) -> None:
        question, mapper = self._question, self._mapper
        if self._is_switching:
            return
        if question.active and mapper.settings != question.settings:
            self._tried_rating = False
            mapper.start(question.settings, only_cached=question.is_large)
        elif mapper.settings is None and self._is_wanted_unasked:
            usual = map_settings(random_seed=question.random_seed)
            mapper.start(usual, only_cached=question.is_large)
        elif mapper.is_whole:
            self._use_whole_map()
        awaits = self._is_first_map and mapper.job.running and not question.is_large
        self._document.layout.await_levels(awaits)

    @property
    def _is_wanted_unasked(self) -> bool:
        is_wanted = self._question.is_on_show and (self._is_first_map or self._current.is_empty)
        return is_wanted and (self._question.is_large or not self._warm_up.running)

    def _use_whole_map(self) -> None:
        question, layout = self._question, self._document.layout
        is_untouched = self._current.is_empty and self._appearance.viewpoint is None
        is_awaited = self._is_first_map and (layout.job.running or is_untouched)
        self._is_first_map = False
        if question.is_large:
            return
        if (question.active or is_awaited) and layout.ignores_levels and layout.is_ours:
            layout.lay_out_by_levels()
        if question.active and not (self._mapper.is_rated or self._tried_rating):
            self._tried_rating = True
            self._mapper.rate()
