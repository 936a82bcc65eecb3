"""Writing results to files, for other programs."""

from collections.abc import Callable
from pathlib import Path

from motiflens import (
    Balls,
    Cluster,
    Peeling,
    Triads,
    write_balls,
    write_csv,
    write_curves,
    write_graph,
    write_triads,
)
from motiflens._wording import counted
from motiflens.io._replacing import replacing
from motiflens.io.writers._graphs import GRAPH_WRITERS, SPACING
from motiflens_app.document.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.write_queue import Outbox


class Exports:
    def __init__(
        self,
        outbox: Outbox,
        document: Document,
        preferences: Preferences,
        report: Callable[[str], None],
    ) -> None:
        self._outbox, self._document, self._report = outbox, document, report
        self._preferences = preferences

    @property
    def separator(self) -> str:
        return ";" if self._preferences.get("semicolons", False) else ","

    @separator.setter
    def separator(self, mark: str) -> None:
        self._preferences.put("semicolons", mark == ";")

    def clusters(self, clusters: dict[str, Cluster], path: Path, *, as_seen: bool = True) -> None:
        """As CSV or, if the name says so, as a graph. Unless `as_seen`, that is laid out anew."""
        if path.suffix.lower() in GRAPH_WRITERS:
            self.graph(clusters, path, whole=False, as_seen=as_seen)
            return
        rows, separator = counted(sum(map(len, clusters.values())), "row"), self.separator
        self._send(lambda: write_csv(clusters, path, separator=separator), rows, path)

    def graph(
        self, clusters: dict[str, Cluster], path: Path, *, whole: bool = True, as_seen: bool = True
    ) -> None:
        opened, picture = self._document.opened, self._document.picture
        if opened is None:
            return
        # Another graph may have finished opening while the user chose a file name.
        graph = next((cluster._graph for cluster in clusters.values()), opened.graph)
        graph = opened.graph if graph._nodes is opened.nodes else graph
        as_seen &= graph is opened.graph and not self._document.shows_stored
        positions = SPACING * picture.positions if picture is not None and as_seen else None
        what = "the graph" if whole else counted(len(clusters), "cluster")
        self._send(
            lambda: write_graph(graph, path, clusters, whole=whole, positions=positions), what, path
        )

    def curves(self, peelings: list[Peeling], path: Path) -> None:
        what, separator = counted(len(peelings), "curve"), self.separator
        self._send(lambda: write_curves(peelings, path, separator=separator), what, path)

    def balls(self, balls: Balls, inequality: str, path: Path) -> None:
        rows, mark = counted(balls._graph.node_count * (balls.radius + 1), "row"), self.separator
        self._send(
            lambda: write_balls(balls, path, inequality=inequality, separator=mark), rows, path
        )

    def groups(self, triads: Triads, path: Path) -> None:
        what, separator = counted(len(triads.sizes), "group"), self.separator
        self._send(lambda: write_triads(triads, path, separator=separator), what, path)

    def picture(self, encode: Callable[[], bytes], path: Path) -> None:
        def write() -> None:
            with replacing(path) as draft:
                draft.write_bytes(encode())

        self._send(write, "the picture", path)

    def _send(self, write: Callable[[], None], what: str, path: Path) -> None:
        self._outbox.send(write, lambda: self._report(f"Wrote {what} to {path}."), "Writing")
