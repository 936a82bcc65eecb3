"""Taking a Session from the models, and giving one back to them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Protocol

from PySide6.QtCore import SignalInstance

from motiflens.results import Cover
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.session.session import Screen, Session, Work


class StatefulFeature(Protocol):
    """A feature, as far as sessions need it. `features.base.Feature` documents the members."""

    @property
    def state(self) -> Any: ...

    def restore(self, state: Any) -> None: ...


@dataclass(frozen=True)
class SessionKeeper:
    """Knows which model holds each part of a session."""

    document: Document
    current: CurrentCluster
    query: SeededQuery
    kept: KeptClusters
    sets: SetFiles
    truth: GroundTruth
    styling: Styling
    questions: Questions
    appearance: Appearance
    focus: Focus
    motifs: MotifChoice
    features: dict[str, StatefulFeature] = field(default_factory=dict)  # by their names

    @property
    def edits(self) -> tuple[SignalInstance, ...]:
        """The signals that announce a change of the work but for its view, with its title."""
        models = self.kept, self.sets, self.truth, self.styling, self.document.layout, self.focus
        return tuple(model.edited for model in models)

    def work(self) -> Work:
        return Work(
            self.document.view,
            self.kept.items,
            self.sets.files,
            self.truth.truth,
            self.styling.style,
            self.document.layout.by_hand,
            self.focus.arrangements,
        )

    def now(self, *, with_features: bool = True) -> Session:
        """Return the present session. A graph must be open."""
        opened, layout, look = self.document.opened, self.document.layout, self.appearance
        assert opened is not None
        screen = Screen(
            self.questions.active.key,
            None if layout.by_hand else layout.automatic,
            look.viewpoint if layout.by_hand or layout.automatic else None,
            self.focus.wanted,
            look.labels,
            look.by_degree,
            layout.shows_isolated,
            self.focus.picture,
        )
        return Session(
            opened.source.title,
            opened.source.credit,
            self.work(),
            screen,
            self.query.settings,
            self.current.result,
            self.current.hidden_seeds,
            self.motifs.users_word,
            {name: it.state for name, it in self.features.items()} if with_features else {},
        )

    def restore_work(self, session: Session) -> None:
        """Restore its work but for the view, which takes time to build."""
        work = session.work
        self.sets.restore(work.sets)
        self.truth.restore(work.truth)
        self.styling.restore(work.style)
        self.kept.restore(work.kept)
        self.document.layout.restore(work.layout, session.screen.layout)
        self.focus.restore(work.arrangements)

    def restore(self, session: Session) -> None:
        """Give a whole session to models that have just been reset for its graph."""
        screen = session.screen
        self.document.layout.show_isolated(screen.shows_isolated)
        self.document.layout.begin(session.work.layout, screen.layout)
        self.appearance.look_from(screen.viewpoint)
        self.appearance.restore(labels=screen.labels, by_degree=screen.size_by_degree)
        self.restore_work(session)
        self.query.configure(session.query)
        self.motifs.say_directed(session.is_directed)
        for name, state in session.features.items():
            self.features[name].restore(state)
        question = next(it for it in self.questions.all if it.key == screen.question)
        self.questions.ask(question, resume=True)
        if session.current is not None:
            self.current.show(session.current, new=False)
        self.current.hold_seeds(session.hidden_seeds)
        self.focus.go_on_from(screen.closeup)
        self.focus.decide(screen.in_focus)

    def begin(self, opened: OpenGraph, sets: Iterable[Cover]) -> None:
        """Start a new session on models that have just been reset for a graph."""
        self.document.layout.begin()
        self.sets.restore(sets)
        self.motifs.start_on(opened)
        if opened.source.seed is not None:
            self.query.run([opened.nodes.index(opened.source.seed)])
