"""The actions on the current cluster and the kept ones, and those that choose the question."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence

from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Question, Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.actions import EXPORT_ICON, ActionSet


class QuestionActions(ActionSet):
    """An action for each question, with Ctrl and its number as the shortcut, and Stop."""

    def __init__(self, jobs: JobRunner, document: Document, questions: Questions) -> None:
        super().__init__(document)
        self._document = document
        self.questions = [self._ask(it, number) for number, it in enumerate(questions.all, 1)]
        self.stop = self.action(
            "&Stop", jobs.stop_most_urgent, "Esc", "stop", when=lambda: jobs.stoppable
        )
        self.refresh_on(jobs.progress_changed, document.graph_opened, questions.active_changed)

    def _ask(self, question: Question, number: int) -> QAction:
        return self.toggle(
            question.menu_title,
            lambda _checked: question.ask(),
            lambda: question.active,
            f"Ctrl+{number}",
            when=lambda: self._document.opened,
        )


class ClusterActions(ActionSet):
    """Stepping along the ladder, and tightening, keeping, clearing and exporting clusters."""

    def __init__(
        self,
        document: Document,
        current: CurrentCluster,
        query: SeededQuery,
        kept: KeptClusters,
        exports: Exports,
        copier: CommandCopier,
    ) -> None:
        super().__init__(document)
        self._current, self._kept = current, kept
        self._exports, self._copier = exports, copier
        make, export = self.action, partial(self.action, icon=EXPORT_ICON)
        self.tighter = make(
            "St&ep Tighter",
            lambda: current.step(wider=False),
            "[; <",
            "chevron-left",
            when=lambda: current.next_rung(wider=False),
            short="Tighter",
            tip="One rung down the ladder, towards the core. Key: [",
        )
        self.wider = make(
            "Step &Wider",
            lambda: current.step(wider=True),
            "]; >",
            "chevron-right",
            when=lambda: current.next_rung(wider=True),
            short="Wider",
            tip="One rung up the ladder, towards the wider region. Key: ]",
        )
        self.tighten = make(
            "&Tighten",
            query.tighten,
            "Ctrl+T",
            "arrow-collapse-all",
            when=lambda: query.can_tighten,
            tip="Trade nodes at the cluster's rim for a lower conductance",
        )
        self.keep = make(
            "&Keep",
            kept.keep_current,
            "Ctrl+K",
            "pin-outline",
            when=lambda: self._has_cluster() and kept.current_entry is None,
            tip="Keep this cluster, to name it and compare it with others",
        )
        self.clear = make(
            "&Clear",
            lambda: current.replace_with(None),
            "Ctrl+Shift+A",
            "close",
            when=lambda: not current.is_empty or current.hidden_seeds,
        )
        self.export = export(
            "&Cluster…", self._export_current, "Ctrl+E", when=self._has_cluster, short="Export…"
        )
        self.export_all = export(
            "&All Kept Clusters…",
            lambda: exports.ask_clusters("Clusters", kept.by_name),
            "Ctrl+Shift+E",
            when=lambda: kept.items,
            tip="Export all kept clusters",
        )
        self.export_graph = export(
            "&Whole Graph…", self._export_graph, when=lambda: document.opened
        )
        self.cluster_command = self.command_line("&Cluster", self._copy_command, self._has_cluster)
        self.cluster_command.setShortcut(QKeySequence("Ctrl+Shift+C"))
        self.refresh_on(current.cluster_changed, current.status_changed, kept.edited)

    def _has_cluster(self) -> bool:
        return self._current.cluster is not None

    def _export_current(self) -> None:
        if (cluster := self._current.cluster) is not None:
            name = self._kept.current_name
            name = name if self._kept.current_entry else self._kept.unique(name)
            self._exports.ask_clusters(name, {name: cluster})

    def _export_graph(self) -> None:
        """Export the graph with the kept clusters and the current one."""
        self._exports.ask_graph(self._kept.with_current)

    def _copy_command(self) -> None:
        if (cluster := self._current.cluster) is not None:
            self._copier.copy(self._current.provenance.command(cluster))
