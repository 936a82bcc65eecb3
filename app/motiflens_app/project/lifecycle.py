"""Letting a graph that has arrived take the place of the open one, without losing any work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject

from motiflens import InputError
from motiflens.io import SUFFIX, ProjectFile
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.document.opened.loading import Arrival, Occasion
from motiflens_app.document.preferences import Preferences
from motiflens_app.document.session.history import History
from motiflens_app.document.session.keeper import SessionKeeper
from motiflens_app.document.session.session import Session, Work
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.turns import ask_for_turn
from motiflens_app.project.recovery import Recovery
from motiflens_app.project.saving import Saving
from motiflens_app.project.session_file import mark_random_queries_inexact, project_of_session


class ProjectLifecycle(QObject):
    """Checks the new session, and only then lets the old one go.

    It then starts saving, undo and recovery afresh, unless only a node table came or went.
    """

    def __init__(
        self,
        keeper: SessionKeeper,
        read_session: Callable[[ProjectFile], Session],
        history: History,
        saving: Saving,
        recovery: Recovery,
        preferences: Preferences,
        messages: Messages,
    ) -> None:
        super().__init__(keeper.document)
        self._keeper, self._document, self._read_session = keeper, keeper.document, read_session
        self._history, self._saving, self._recovery = history, saving, recovery
        self._preferences, self._messages = preferences, messages
        self._is_switching = False
        # Called with the step that replaces the graph, so that the user can be asked to save first.
        self.may_replace: Callable[[Callable[[], None]], None] = lambda go_on: go_on()
        self._document.arrived.connect(self._receive)
        saving.state_changed.connect(self._copy_unsaved)
        saving.saved.connect(lambda path: preferences.remember(GraphSource.file(path)))

    def _receive(self, arrival: Arrival) -> None:
        if arrival.occasion is Occasion.NODE_TABLE:
            self._add_node_table(arrival)
        elif arrival.occasion is not Occasion.UNDO:
            self.may_replace(partial(self._replace_unless_rewritten, arrival))
        elif self._history.can_return_to(arrival.opened):  # the user may have gone on meanwhile
            self._replace(arrival)

    def _replace_unless_rewritten(self, arrival: Arrival) -> None:
        """The user may have answered by saving over the project that was just read."""
        if arrival.occasion is Occasion.PROJECT and arrival.opened.stamps[0].is_outdated:
            self._document.open(arrival.opened.source)
        else:
            self._replace(arrival)

    def _add_node_table(self, arrival: Arrival) -> None:
        """Carry the session over to the new graph. If that fails, nothing has changed."""
        before, opened = self._document.opened, arrival.opened
        assert before is not None
        old = self._keeper.now()
        try:
            project = project_of_session(old).on(opened.unfiltered)
            if len(opened.nodes) > len(before.nodes):
                mark_random_queries_inexact(project.window)
            session = self._read_session(project)
        except InputError as error:
            self._messages.warned.emit(f"The table was not added. {error}")
            return
        session = replace(session, work=_with_choices_of(old.work, session.work))
        stored = opened.nodes.positions
        if stored is not None and not np.array_equal(stored, before.nodes.positions):  # type: ignore[arg-type]
            session = replace(session, screen=replace(session.screen, layout=None, viewpoint=None))
        if session.work.view == arrival.shown.view:  # its columns may be newer
            arrival = replace(arrival, shown=replace(arrival.shown, view=session.work.view))
        self._replace(replace(arrival, session=session))
        if not arrival.problem:  # the filters may have changed while the table was read
            self._document.show_view(session.work.view, keep_cluster=True)
            notes = opened.unfiltered.dataset.notes[len(before.unfiltered.dataset.notes) :]
            self._messages.reported.emit(" ".join(["Added the attributes.", *notes]))

    def _replace(self, arrival: Arrival) -> None:
        self._is_switching = True
        self._history.leave_graph()
        try:
            self._document.replace(arrival, partial(self._restore, arrival))
        finally:
            self._is_switching = False
        self._copy_unsaved()

    def _restore(self, arrival: Arrival) -> None:
        keeper, source = self._keeper, arrival.opened.source
        if arrival.session is None:
            keeper.begin(arrival.opened, arrival.sets)
        else:
            keeper.restore(arrival.session)
            keeper.sets.restore([*keeper.sets.files, *arrival.sets])
        if source.recovered_state is not None and arrival.occasion is Occasion.PROJECT:
            self._saving.begin(None, None)
            self._recovery.adopt(source.recovered_state)
        elif arrival.occasion in (Occasion.NEW, Occasion.PROJECT):
            is_own_file = arrival.session is not None and str(source.edges).endswith(SUFFIX)
            stamp = arrival.opened.stamps[0] if is_own_file else None
            self._saving.begin(stamp, keeper.now(with_features=False))
        self._history.enter_graph(arrival.occasion)
        ask_for_turn(self, self._remember)  # it reads the settings file again

    def _remember(self) -> None:
        if (opened := self._document.opened) is not None:
            self._preferences.remember(opened.source)

    def _copy_unsaved(self) -> None:
        if not self._is_switching:
            self._recovery.update_copy()


def _with_choices_of(old: Work, new: Work) -> Work:
    """Follow the computed columns that gave up their names to attributes of a node table."""
    pairs = zip(old.view.computed, new.view.computed, strict=True)
    names, scored = {one.name: other.name for one, other in pairs}, old.truth.column
    truth = replace(new.truth, column=scored and names.get(scored, scored), stamp=old.truth.stamp)
    return replace(new, style=old.style.renamed(names), truth=truth)
