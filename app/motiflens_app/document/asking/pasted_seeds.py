"""Seeds from a pasted list of names."""

from collections.abc import Iterator

from motiflens import InputError
from motiflens.graph import MatchedNames, NodeTable
from motiflens.io import match_list
from motiflens.runtime import counted, listed
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.runner import Job, JobRunner, Urgency

_MOST_QUOTED = 8


class SeedPaster:
    """Matches pasted names in the background, and runs the query on their nodes."""

    def __init__(self, jobs: JobRunner, document: Document, query: SeededQuery) -> None:
        self._jobs, self._document, self._query = jobs, document, query
        self._job = Job(jobs, self._receive, urgency=Urgency.READING)
        self.matched: MatchedNames | None = None  # of the last list that was pasted
        document.graph_replaced.connect(self._forget)

    def paste(self, text: str) -> None:
        if (opened := self._document.opened) is not None:
            self._job.start(lambda: _look_up(text, opened.nodes), "Looking up the names")

    def _forget(self) -> None:
        self._job.stop()
        self.matched = None

    def _receive(self, matched: MatchedNames) -> None:
        self.matched = matched
        self._query.run(matched.nodes)
        if names := [*matched.missing, *matched.ambiguous]:
            left_out = f"{counted(len(names), 'name')} without exactly one node"
            self._jobs.failed.emit(f"Left out {left_out}: {listed(names, _MOST_QUOTED)}.")


def _look_up(text: str, nodes: NodeTable) -> Iterator[MatchedNames | None]:
    matched = yield from match_list(text.replace("\r", "\n").split("\n"), nodes)
    if not matched.nodes and matched.ambiguous:
        problems = matched._replace(missing=matched.missing[:_MOST_QUOTED]).problems[:_MOST_QUOTED]
        raise InputError(" ".join(["No pasted name means exactly one node.", *problems]))
    if not matched.nodes:
        held = listed(matched.missing, _MOST_QUOTED) or "no text"
        raise InputError(f"The clipboard holds none of this graph's names, but {held}.")
    yield matched
