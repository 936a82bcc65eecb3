"""Seeds from a pasted list of ids."""

from collections.abc import Iterator
from typing import NamedTuple

from motiflens import InputError
from motiflens.graph import NodeTable
from motiflens.io import ids_on
from motiflens.runtime import counted, listed
from motiflens_app.document.document import Document
from motiflens_app.document.query import SeededQuery
from motiflens_app.jobs.runner import Job, JobRunner, Urgency


class _Pasted(NamedTuple):
    """The nodes that a pasted text names, and the names that match no node."""

    nodes: list[int]
    unknown: list[str]


class SeedPaster:
    """Looks up pasted ids or labels in the background, and runs the query on them."""

    def __init__(self, jobs: JobRunner, document: Document, query: SeededQuery) -> None:
        self._jobs, self._document, self._query = jobs, document, query
        self._job = Job(jobs, self._receive, urgency=Urgency.READING)
        document.graph_replaced.connect(self._job.stop)

    def paste(self, text: str) -> None:
        if (opened := self._document.opened) is not None:
            self._job.start(lambda: _look_up(text, opened.nodes), "Looking up the ids")

    def _receive(self, pasted: _Pasted) -> None:
        self._query.run(pasted.nodes)
        if unknown := pasted.unknown:
            left_out = f"{counted(len(unknown), 'id')} that the graph does not have"
            self._jobs.failed.emit(f"Left out {left_out}: {listed(unknown)}.")


def _look_up(text: str, nodes: NodeTable) -> Iterator[_Pasted | None]:
    pasted = _Pasted([], [])
    for line in text.replace("\r", "\n").split("\n"):
        for name in ids_on(line, nodes):
            if (node := nodes.named(name)) is None:
                pasted.unknown.append(name)
            else:
                pasted.nodes.append(node)
        yield None
    if not pasted.nodes:
        held = listed(pasted.unknown) or "no text"
        raise InputError(f"The clipboard holds none of this graph's ids or labels, but {held}.")
    yield pasted
