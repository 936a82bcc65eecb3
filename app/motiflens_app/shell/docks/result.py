"""What the current cluster is: its size, its exact measures, its state and its members."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from motiflens import Cluster
from motiflens._wording import counted
from motiflens.motifs._names import MOTIF_NAMES
from motiflens_app.common.wording import conductance_text, method_title
from motiflens_app.document.document import Opened
from motiflens_app.shell.actions import Actions
from motiflens_app.shell.docks.details import FactsPanel
from motiflens_app.shell.docks.members import MembersTable
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import action_button, heading, plain_label

_MOST_DIPS = 4
_MARGINS = 18
_CONDUCTANCE_HELP = (
    "<p>The cut counts motifs with members both inside and outside. The volume sums, over the "
    "members, the motifs they lie in. Conductance is the cut over the smaller side's volume: "
    "lower is better separated.</p>"
)


class ResultPanel(QWidget):
    def __init__(self, session: Session, commands: Actions) -> None:
        super().__init__()
        self._session = session
        self.title = heading(scale=1.15)
        self.headline = plain_label()
        self.headline.setToolTip(_CONDUCTANCE_HELP)
        self.details = plain_label(muted=True)
        self.notes = plain_label()
        for label in (self.headline, self.details, self.notes):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.facts = FactsPanel(session, commands.add_communities)
        self.table = MembersTable(session)

        self._sizes = QWidget()
        sizes = QHBoxLayout(self._sizes)
        sizes.setContentsMargins(0, 0, 0, 0)
        sizes.setSpacing(4)
        sizes.addWidget(plain_label("Good cuts ", muted=True, wrap=False))
        self.dips = [self._dip_button(place) for place in range(_MOST_DIPS)]
        for button in self.dips:
            sizes.addWidget(button)
        sizes.addStretch()

        self._again = QWidget()
        again = QHBoxLayout(self._again)
        again.setContentsMargins(0, 0, 0, 0)
        again.setSpacing(4)
        again.addWidget(plain_label("Split again ", muted=True, wrap=False))
        for action in (commands.split_inside, commands.split_rest):
            again.addWidget(action_button(action))
        again.addStretch()
        again.addWidget(action_button(commands.cluster_command, text=False))

        self._buttons = QWidget()
        buttons = QHBoxLayout(self._buttons)
        buttons.setContentsMargins(0, 0, 0, 0)
        buttons.setSpacing(2)
        buttons.addWidget(action_button(commands.tighten))
        buttons.addWidget(action_button(commands.keep))
        buttons.addWidget(action_button(commands.export))
        buttons.addStretch()
        buttons.addWidget(action_button(commands.clear))

        layout = QVBoxLayout(self)
        layout.setSpacing(5)
        self.setMinimumWidth(self._buttons.sizeHint().width() + _MARGINS)  # also while they hide
        for widget in (
            self.title,
            self.headline,
            self.details,
            self.notes,
            self.facts,
            self._sizes,
        ):
            layout.addWidget(widget)
        layout.addWidget(self.table, 1)
        self.add_nodes = action_button(commands.add_nodes)
        layout.addWidget(self.add_nodes)
        layout.addWidget(self._again)
        layout.addWidget(self._buttons)
        session.split.changed.connect(self._refresh)
        session.query.changed.connect(self._refresh)
        session.kept.changed.connect(self._refresh)
        session.jobs.changed.connect(self._await_graph)
        self._refresh()

    def _dip_button(self, place: int) -> QToolButton:
        button, query = QToolButton(), self._session.query
        button.setCheckable(True)
        button.setMinimumWidth(34)

        def choose() -> None:
            query.cut_at(sorted(query.dips)[place])
            self._refresh()

        button.clicked.connect(choose)
        return button

    def _refresh(self) -> None:
        query, opened = self._session.query, self._session.document.opened
        if query.cluster is not None:
            self._describe(query.cluster)
        elif query.seeds:
            state = "Starting…" if query.lane.running else "Stopped before the first round."
            self._say(self._session.cluster_name, state, "\n")
        elif self._session.split.active:
            self._say(self._session.cluster_name, *self._peel_state())
        elif opened is not None:
            self._introduce(opened)
        else:
            is_opening = self._session.document.loading.running
            self._say("Opening…" if is_opening else "No graph is open", "", "")
        self._sizes.setVisible(bool(query.seeds) and self._session.heat.centre is None)
        for row in (self.facts, self._again, self._buttons):
            row.setVisible(not query.is_empty or self._session.split.active)
        is_bare = opened is not None and not opened.graph.attribute_names
        self.add_nodes.setVisible(is_bare and self._buttons.isHidden())
        sizes = sorted(query.dips)
        for place, button in enumerate(self.dips):
            button.setVisible(place < len(sizes))
            if query.cluster is not None and place < len(sizes):
                other = query.cluster.at(sizes[place])
                button.setText(f"{other.size:,}")
                button.setChecked(other.size == query.cluster.size)
                font = button.font()
                font.setBold(button.isChecked())  # in the dark theme, a pressed button hardly shows
                button.setFont(font)
                button.setToolTip(
                    f"{counted(other.size, 'node')}, conductance {conductance_text(other)}"
                )

    def _await_graph(self) -> None:
        if self._session.document.opened is None:
            self._refresh()

    def _peel_state(self) -> tuple[str, str]:
        """While a peel has no cluster to show."""
        split = self._session.split
        for lane in (split.lane, split.counting):
            if lane.running:
                return f"{lane.title or 'Counting'}…", "\n"
        if split.problem:
            return split.problem, ""
        return (
            "Stopped before a split was counted.",
            "Click the curve, if there is one, or peel again.",
        )

    def _introduce(self, opened: Opened) -> None:
        about = "\n".join(filter(None, [opened.source.credit, *opened.graph.notes]))
        invitation = "The best-connected nodes. Double-click one to start from it."
        self._say(opened.source.title, "", about, invitation)

    def _describe(self, cluster: Cluster) -> None:
        running = self._session.query.lane.running or self._session.split.lane.running
        state = "Final" if cluster.final else "Running" if running else "Stopped early"
        if cluster.provisional:
            state += ", provisional"
        run = [state, method_title(cluster.method)]
        if cluster.epsilon is not None:
            run.append(f"ε {cluster.epsilon:.2g}")
        if seconds := cluster.seconds:
            run.append(f"{max(seconds * 1000, 1):.0f} ms" if seconds < 1 else f"{seconds:.1f} s")
        conductance = f"{MOTIF_NAMES[cluster.order]} conductance {conductance_text(cluster)}"
        self._say(
            self._session.cluster_name,
            f"{counted(cluster.size, 'node')} · {conductance}",
            f"Cut {cluster.cut:,} · volume {cluster.volume:,}\n{' · '.join(run)}",
            "\n".join(cluster.notes),
        )

    def _say(self, title: str, headline: str, details: str, notes: str = "") -> None:
        self.title.setText(title if len(title) <= 80 else f"{title[:79]}…")
        for label, text in (
            (self.headline, headline),
            (self.details, details),
            (self.notes, notes),
        ):
            label.setText(text)
            label.setVisible(bool(text))
