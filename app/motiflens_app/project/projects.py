"""A session's work as a project: taking it down, bringing it back, and keeping it safe."""

from pathlib import Path
from typing import TYPE_CHECKING

from motiflens.io.project._archive import SUFFIX
from motiflens.io.project._project import Project
from motiflens_app.document.questions import Question
from motiflens_app.project.recovery import Recovery
from motiflens_app.project.saving import Edits, Saving
from motiflens_app.project.window_state import HeatView, View, Work, as_project, work_of

if TYPE_CHECKING:
    from motiflens_app.shell.models import Session


class Projects:
    """Made after all other parts of the session, so that it hears last of a new graph."""

    def __init__(self, session: "Session") -> None:
        self._session, document, kept = session, session.document, session.kept
        self.saving = Saving(session.outbox, document, kept, self.snapshot)
        self.recovery = Recovery(session.jobs, document, self.saving, self.snapshot)
        self._was_unsaved = self._is_switching = False
        document.leaving.connect(self._leave)
        document.changed.connect(self._begin)
        self.saving.changed.connect(self._copy_unsaved)
        self.saving.saved.connect(session.reported)
        self.saving.written.connect(session.preferences.remember)

    def snapshot(self) -> Project | None:
        session = self._session
        if (opened := session.document.opened) is None:
            return None
        heat, appearance, picture = session.heat, session.appearance, session.document.picture
        layout = picture.positions if picture is not None and picture.settled else None
        viewpoint = None if layout is None else appearance.viewpoint
        heat_view = heat.measure, heat.radius, heat.sorting, heat.inequality
        work = Work(
            opened.source.title,
            opened.source.credit,
            session.kept.items,
            session.query.current,
            session.query.settings,
            session.split.request,
            heat.settings,
            HeatView(*heat_view, session.seeds.rule, session.seeds.count),
            session.compare.settings,
            session.compare.by,
            session.truth.choice,
            session.truth.file,
            View(
                session.question,
                viewpoint,
                appearance.coloured_by,
                appearance.labels,
                session.focus.wanted,
                appearance.by_degree,
            ),
        )
        return as_project(work, opened.graph, layout)

    def _restore(self, work: Work) -> None:
        session, view, heat_view = self._session, work.view, work.heat_view
        session.query.configure(work.around)
        session.kept.restore(work.kept)
        session.truth.restore(work.truth, work.communities)
        session.heat.restore(work.heat, heat_view.inequality)
        session.heat.show(
            measure=heat_view.measure, radius=heat_view.radius, sorting=heat_view.sorting
        )
        session.seeds.configure(heat_view.rule, heat_view.seeds)
        session.compare.restore(work.groups, work.compare)
        if view.question != Question.SPLIT:
            session.ask(view.question)
        if work.current is not None:
            session.query.show(*work.current, new=False)
        session.split.restore(work.split, active=view.question == Question.SPLIT)
        session.appearance.viewpoint = view.viewpoint
        session.appearance.colour_by(view.coloured_by)
        session.appearance.restore(labels=view.labels, by_degree=view.by_degree)
        session.focus.want(view.focus)

    def _leave(self) -> None:
        self._was_unsaved, self._is_switching = self.saving.is_unsaved, True

    def _begin(self) -> None:
        """After every part has let go of the graph before."""
        session = self._session
        opened = session.document.opened
        assert opened is not None
        source, path = opened.source, None
        if opened.project is not None:
            self._restore(work_of(opened.project))
            is_own_file = isinstance(source.edges, Path) and source.edges.suffix == SUFFIX
            path = Path(str(source.edges)) if is_own_file and source.work is None else None
        elif source.seed is not None:
            session.query.run([opened.nodes.index(source.seed)])
        is_unsaved = self._was_unsaved if opened.continues else source.work is not None
        self.saving.begin(
            self.saving.path if opened.continues else path,
            Edits((), 0 if session.kept.items else -1) if is_unsaved else self.saving.edits,
            has_graph=not opened.continues,
        )
        session.history.begin()
        session.preferences.remember(source)
        if source.work is not None:
            self.recovery.adopt(source.work)
        self._is_switching = False
        self._copy_unsaved()

    def _copy_unsaved(self) -> None:
        if not self._is_switching:
            self.recovery.follow()
