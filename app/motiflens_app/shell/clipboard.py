"""Copying node ids, and pasting them as seeds."""

from PySide6.QtWidgets import QApplication

from motiflens.runtime import Ints, counted
from motiflens_app.document.asking.pasted_seeds import SeedPaster
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import Job, JobRunner

_AT_ONCE = 20_000  # more ids than this are joined on a worker


class Clipboard:
    """Moves lists of node ids to and from the system's clipboard."""

    def __init__(
        self, jobs: JobRunner, messages: Messages, document: Document, paster: SeedPaster
    ) -> None:
        self._messages, self._document, self._paster = messages, document, paster
        self._joining: Job[tuple[str, int]] = Job(jobs, self._put_ids)

    def copy_ids(self, nodes: Ints) -> None:
        if (opened := self._document.opened) is None:
            return

        def joined() -> list[tuple[str, int]]:
            return [(opened.nodes.ids.gather(nodes).str.join("\n").item(), len(nodes))]

        if len(nodes) > _AT_ONCE:
            self._joining.start(joined)
        else:
            self._joining.stop()
            self._put_ids(("\n".join(opened.nodes.ids_of(nodes)), len(nodes)))

    def paste(self) -> None:
        self._paster.paste(QApplication.clipboard().text())

    def _put_ids(self, joined: tuple[str, int]) -> None:
        QApplication.clipboard().setText(joined[0])
        self._messages.reported.emit(f"Copied {counted(joined[1], 'id')}.")
