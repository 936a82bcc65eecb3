"""The current cluster: the one that the canvas marks and the results dock describes."""

from typing import Any, NamedTuple, Protocol

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens import Cluster
from motiflens.results import member_nodes, refreshed, rungs_of, seed_nodes, sweep_of
from motiflens.runtime import Int32s, counted, listed
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.provenance import Provenance, Result, seeds_text
from motiflens_app.jobs.runner import Job, JobRunner, StreamFactory, Urgency

_NO_NODES = np.zeros(0, np.int32)


class Placeholder(NamedTuple):
    """What the results dock says while there is no cluster to describe."""

    title: str
    headline: str
    details: str


class ClusterOwner(Protocol):
    """A question that keeps replacing the current cluster with points of a curve of its own."""

    @property
    def job(self) -> Job[Any]:
        """The job that computes the curve."""

    @property
    def is_busy(self) -> bool:
        """Whether that job or any other may still replace the cluster."""

    @property
    def hides_cluster(self) -> bool:
        """Whether the cluster is too short-lived to be drawn."""

    @property
    def curve(self) -> object:
        """Identifies the curve, so that moves along it make a single undo step."""

    def placeholder(self) -> Placeholder:
        """Explain why there is no cluster."""

    def dismiss(self) -> None:
        """Stop owning the cluster, because the user chose another."""


class CurrentCluster(QObject):
    """Holds the current cluster, whichever feature found it.

    `cluster` always belongs to the open graph and to `seeds`, or is None. There are seeds but no
    cluster until a query's first round, and some clusters have no seeds. It may come from another
    view than the one that is shown.
    """

    cluster_changed = Signal(object)  # the Cluster or None; also emitted when the seeds change
    status_changed = Signal()  # work on the cluster began, entered another phase or ended
    chosen = Signal()  # the user asked for another cluster, not just another cut of this one

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document = document
        self.seeds: tuple[int, ...] = ()
        self.hidden_seeds: tuple[int, ...] = ()  # they wait for the filter to show them again
        self.cluster: Cluster | None = None
        self.provenance = Provenance(None)
        self.title: str | None = None
        self.owner: ClusterOwner | None = None
        self.job = Job(
            jobs, self._receive, self.status_changed.emit, paced=True, urgency=Urgency.CLUSTERING
        )
        document.graph_closing.connect(self.clear)
        document.triangles.arrived.connect(self._update_total_volume)

    @property
    def members(self) -> Int32s:
        return _NO_NODES if self.cluster is None else member_nodes(self.cluster)

    @property
    def all_seeds(self) -> tuple[int, ...]:
        """The seeds, with those that the filter hides."""
        return *self.seeds, *self.hidden_seeds

    @property
    def result(self) -> Result | None:
        return None if self.cluster is None else Result(self.cluster, self.provenance, self.title)

    @property
    def is_empty(self) -> bool:
        return not self.seeds and self.cluster is None

    @property
    def is_from_another_view(self) -> bool:
        return (result := self.result) is not None and not result.is_from(self._document.view)

    @property
    def hidden_seeds_note(self) -> str:
        """Says which seeds the filter hides; empty if none."""
        if not (hidden := self.hidden_seeds):
            return ""
        names = listed(self._document.view.nodes.labels.gather(list(hidden)).to_list(), most=3)
        if len(hidden) == 1:
            return f"The filter hides the seed {names}. It comes back when the filter goes."
        seeds = counted(len(hidden), "seed")
        return f"The filter hides {seeds}: {names}. They come back when the filter goes."

    @property
    def is_group(self) -> bool:
        return self.cluster is not None and self.provenance.is_group

    @property
    def is_running(self) -> bool:
        """Whether the method that gives the cluster is still running."""
        return self.job.running or (self.owner is not None and self.owner.job.running)

    @property
    def is_busy(self) -> bool:
        """Whether any job may still replace the cluster."""
        return self.job.running or (self.owner is not None and self.owner.is_busy)

    @property
    def rungs(self) -> tuple[int, ...]:
        """The sizes on the ladder: the method's own choice, then its alternatives."""
        has_ladder = bool(self.seeds) and self.provenance.has_ladder
        return rungs_of(self.cluster) if has_ladder and self.cluster is not None else ()

    def next_rung(self, *, wider: bool) -> int | None:
        """The nearest size on the ladder that is wider, or tighter, than the cluster is now."""
        if wider:
            return min((size for size in self.rungs if size > len(self.members)), default=None)
        return max((size for size in self.rungs if size < len(self.members)), default=None)

    def step(self, *, wider: bool) -> None:
        if (size := self.next_rung(wider=wider)) is not None:
            self.cut_at(size)

    @property
    def origin(self) -> str:
        """How the cluster was found, or is being found, in a few words."""
        if (result := self.result) is not None:
            return result.origin
        seeds = self.seeds or self.hidden_seeds
        return self.provenance.origin(None, seeds_text(self._document.view, seeds) if seeds else "")

    def find(
        self,
        seeds: tuple[int, ...],
        provenance: Provenance,
        rounds: StreamFactory[Result],
        *,
        hidden: tuple[int, ...] = (),
        new: bool = True,
    ) -> None:
        """Start on a new cluster, which each of the rounds then replaces."""
        self.seeds, self.cluster, self.provenance, self.title = seeds, None, provenance, None
        self.hidden_seeds = hidden
        self.job.start(rounds, "Finding the cluster")
        if new:
            self._announce_choice()
        self.cluster_changed.emit(None)

    def hand_over(self, owner: ClusterOwner | None) -> None:
        """Let a question keep replacing the cluster, or end that."""
        self.owner = owner
        self.status_changed.emit()

    def hold_seeds(self, hidden: tuple[int, ...]) -> None:
        """Remember seeds that the filter hides, without changing the cluster."""
        self.hidden_seeds = hidden
        self.status_changed.emit()

    def refine(self, rounds: StreamFactory[Result], title: str) -> None:
        """Start improving the cluster, which stays until the first of the rounds."""
        self.job.start(rounds, title)
        self.status_changed.emit()

    def cut_at(self, size: int) -> None:
        """Move the cut along the curve. A running query stops, so that the curve holds still."""
        if self.cluster is None or not self.seeds:
            return
        self.job.stop()
        sizes = sweep_of(self.cluster).sizes
        size = int(np.clip(size, sizes[0], sizes[-1]))
        if size != self.cluster.size:
            self.cluster = self.cluster.at(size)
            self.cluster_changed.emit(self.cluster)

    def show(self, result: Result, *, new: bool = True) -> None:
        """Make a finished result current. `new` says that the user chose it just now."""
        self.job.stop()
        cluster, self.provenance, self.title = result
        self.seeds, self.hidden_seeds = tuple(seed_nodes(cluster).tolist()), ()
        self.cluster = self._refreshed(cluster)
        if new:
            self._announce_choice()
        self.cluster_changed.emit(self.cluster)

    def replace_with(self, result: Result | None, *, new: bool = True) -> None:
        """Show a result or none, taking the cluster away from its owner if it has one."""
        self._dismiss_owner()
        if result is None:
            self.clear()
        else:
            self.show(result, new=new)

    def stop(self) -> None:
        """Stop the method, and leave the cluster as it is now."""
        self.job.stop()
        if self.owner is not None:
            self.owner.job.stop()

    def clear(self) -> None:
        self.wait_for(())

    def wait_for(self, hidden: tuple[int, ...]) -> None:
        """Have no cluster, because the filter hides all of its seeds."""
        self.seeds, self.hidden_seeds, self.cluster, self.title = (), hidden, None, None
        self.job.stop()
        self.cluster_changed.emit(None)

    def _dismiss_owner(self) -> None:
        if self.owner is not None:
            self.owner.dismiss()

    def _announce_choice(self) -> None:
        if self.seeds:
            self._dismiss_owner()
        self.chosen.emit()

    def _receive(self, result: Result) -> None:
        cluster, self.provenance, _ = result
        self.cluster = self._refreshed(cluster) if cluster.provisional else cluster
        self.cluster_changed.emit(self.cluster)

    def _refreshed(self, cluster: Cluster) -> Cluster:
        """Another view's index may be gone, and is not to be rebuilt on the GUI thread."""
        is_shown = sweep_of(cluster).view.digest == self._document.view.digest
        return refreshed(cluster) if is_shown else cluster

    def _update_total_volume(self) -> None:
        """An unfinished cluster's conductance may be provisional until the index is complete."""
        if self.cluster is not None and not self.cluster.final:
            self._receive(Result(self._refreshed(self.cluster), self.provenance))
