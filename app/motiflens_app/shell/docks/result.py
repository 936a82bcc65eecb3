"""What the current cluster is: its name and exact measures, its state and its members."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from motiflens import Graph
from motiflens.results import describe
from motiflens_app.common.wording import shortened, view_text
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.explanation import ClusterExplanation
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.results.provenance import Result
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.jobs.turns import in_turn
from motiflens_app.shell.actions.cluster import ClusterActions
from motiflens_app.shell.docks.bridges import BridgesPanel
from motiflens_app.shell.docks.details import DetailsPanel
from motiflens_app.shell.docks.ladder import Ladder
from motiflens_app.shell.docks.members import MembersTable
from motiflens_app.shell.docks.seed_list import SeedListPanel
from motiflens_app.shell.docks.terms import TermsPanel
from motiflens_app.widgets.column_choices import ColumnsButton
from motiflens_app.widgets.controls import action_button, heading, plain_label

_MARGINS = 10
_LONGEST_VIEW = 130  # characters
_CONDUCTANCE_HELP = (
    "<p>The cut counts motifs with members both inside and outside. The volume sums, over the "
    "members, the motifs they lie in. Conductance is the cut over the smaller side's volume: "
    "lower is better separated. With weights, a motif counts as the geometric mean of its "
    "edges' weights.</p>"
)


class ResultPanel(QWidget):
    """Describes the current cluster or, while there is none, the graph."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        kept: KeptClusters,
        details: DetailsPanel,
        seed_list: SeedListPanel,
        ladder: Ladder,
        terms: TermsPanel,
        table: MembersTable,
        columns: ColumnsButton,
        bridges: BridgesPanel,
        about: ClusterExplanation,
        actions: ClusterActions,
        add_nodes: QAction,
        bring_view_back: QAction,
        feature_tools: Sequence[tuple[str, Sequence[QAction]]],
    ) -> None:
        super().__init__()
        self._document, self._current, self._kept = document, current, kept
        self.title = heading(scale=1.15)
        self.headline = plain_label()
        self.headline.setToolTip(_CONDUCTANCE_HELP)
        self.summary = plain_label(muted=True)
        self.notes = plain_label()
        self.view_back = action_button(bring_view_back)
        for label in (self.headline, self.summary, self.notes):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details, self.table = details, table
        self.seed_list, self.ladder, self.terms, self.bridges = seed_list, ladder, terms, bridges
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.columns = columns
        self.tabs.setCornerWidget(columns)
        for title, page in (("Members", table), ("Bridges", bridges), ("Scores", details)):
            self.tabs.addTab(page, title)

        self._tools = QWidget()
        tools = QHBoxLayout(self._tools)
        tools.setContentsMargins(0, 0, 0, 0)
        tools.setSpacing(4)
        for caption, offered in feature_tools:
            tools.addWidget(plain_label(f"{caption} ", muted=True, wrap=False))
            for action in offered:
                tools.addWidget(action_button(action))
        tools.addStretch()
        tools.addWidget(action_button(actions.cluster_command, text=False))

        self._buttons = QWidget()
        buttons = QHBoxLayout(self._buttons)
        buttons.setContentsMargins(0, 0, 0, 0)
        buttons.setSpacing(2)
        buttons.addWidget(action_button(actions.tighten))
        buttons.addWidget(action_button(actions.keep))
        buttons.addWidget(action_button(actions.export))
        buttons.addStretch()
        buttons.addWidget(clear := action_button(actions.clear))
        clear.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 2, 4, 4)
        layout.setSpacing(5)
        self.setMinimumWidth(self._buttons.sizeHint().width() + _MARGINS)  # also while they hide
        for widget in (
            self.title,
            self.headline,
            self.summary,
            self.notes,
            self.view_back,
            seed_list,
            ladder,
            terms,
        ):
            layout.addWidget(widget)
        layout.addWidget(self.tabs, 1)
        self.add_nodes = action_button(add_nodes)
        layout.addWidget(self.add_nodes)
        layout.addWidget(self._tools)
        layout.addWidget(self._buttons)
        for changed in (
            current.status_changed,
            current.cluster_changed,
            kept.edited,
            about.arrived,
            document.view_changed,
        ):
            changed.connect(in_turn(self, self._refresh))
        jobs.progress_changed.connect(self._await_graph)
        self._refresh()

    def _refresh(self) -> None:
        current, opened = self._current, self._document.opened
        if (result := current.result) is not None:
            self._describe(result)
        elif current.seeds:
            state = "Starting…" if current.job.running else "Stopped before the first round."
            self._set_texts(self._kept.current_name, state, "\n", current.hidden_seeds_note)
        elif current.hidden_seeds:
            self._set_texts(
                self._kept.current_name, current.hidden_seeds_note, "", self._invitation
            )
        elif current.owner is not None:
            self._set_texts(*current.owner.placeholder())
        elif opened is not None:
            self._introduce(opened)
        else:
            is_opening = self._document.open_job.running
            self._set_texts("Opening…" if is_opening else "No graph is open", "", "")
        self.view_back.setVisible(current.is_from_another_view)
        for row in (self.tabs.tabBar(), self.columns, self._tools, self._buttons):
            row.setVisible(not current.is_empty or current.owner is not None)
        if self._buttons.isHidden():
            self.tabs.setCurrentWidget(self.table)
        is_bare = opened is not None and not opened.nodes.attributes
        self.add_nodes.setVisible(is_bare and self._buttons.isHidden() and not current.hidden_seeds)

    def _await_graph(self) -> None:
        if self._document.opened is None:
            self._refresh()

    def _introduce(self, opened: OpenGraph) -> None:
        about = "\n".join(filter(None, [opened.source.credit, *Graph(self._document.view).notes]))
        self._set_texts(opened.source.title, "", about, self._invitation)

    @property
    def _invitation(self) -> str:
        if self._document.view.present_count == 0:
            return "The filter leaves no node."
        return "The best-connected nodes. Double-click one to start from it."

    def _describe(self, result: Result) -> None:
        current, shown, said = self._current, self._document.view, describe(result.cluster)
        summary = result.lines(is_running=current.is_running)
        notes = [*said.remarks, current.hidden_seeds_note]
        where = shortened(view_text(said.view), _LONGEST_VIEW)
        if shown.is_weighted and result.cluster.weight is None:
            where += ", without weights"
        if current.is_from_another_view:
            notes.append(f"From another view: {where}.")
        elif said.view or shown.digest:
            summary.append(f"On {where}")
        notes_text = "\n".join(filter(None, notes))
        self._set_texts(self._kept.current_name, said.headline, "\n".join(summary), notes_text)

    def _set_texts(self, title: str, headline: str, summary: str, notes: str = "") -> None:
        self.title.setText(title if len(title) <= 80 else f"{title[:79]}…")
        for label, text in (
            (self.headline, headline),
            (self.summary, summary),
            (self.notes, notes),
        ):
            label.setText(text)
            label.setVisible(bool(text))
