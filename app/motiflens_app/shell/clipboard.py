"""Copying ids and command lines, and pasting seeds."""

from collections.abc import Callable

from PySide6.QtWidgets import QApplication

from motiflens._arrays import Ints
from motiflens._wording import counted
from motiflens_app.document.provenance import Command
from motiflens_app.jobs.runner import Lane
from motiflens_app.project.command_copier import command_line, graph_words
from motiflens_app.shell.models import Session

_INEXACT = (
    "Copied the command line. It may give another result, because a run here was stopped early, "
    "and a command runs to its end."
)
_AT_ONCE = 20_000  # ids


class Clipboard:
    def __init__(self, session: Session, save_then: Callable[[Callable[[], None]], None]) -> None:
        self._session, self._save_then = session, save_then
        self._joining: Lane[tuple[str, int]] = Lane(session.jobs, self._put_ids)

    def copy(self) -> None:
        """The selection, or else the cluster."""
        selected = self._session.pointer.selected
        self.copy_ids(selected if len(selected) else self._session.query.members)

    def copy_ids(self, nodes: Ints) -> None:
        if (opened := self._session.document.opened) is None:
            return

        def joined() -> list[tuple[str, int]]:
            return [(opened.nodes.ids.gather(nodes).str.join("\n").item(), len(nodes))]

        if len(nodes) > _AT_ONCE:
            self._joining.start(joined)
        else:
            self._joining.stop()
            self._put_ids(("\n".join(opened.nodes.ids_of(nodes)), len(nodes)))

    def copy_command(self, command: Command | None) -> None:
        """A graph that is in no file, such as a generated one, is saved as a project first."""
        session, opened = self._session, self._session.document.opened
        if command is None:
            return

        def put() -> None:
            if session.document.opened is opened and (graph := graph_words(session)):
                QApplication.clipboard().setText(command_line(command, graph))
                if command.is_exact:
                    session.reported.emit("Copied the command line.")
                else:
                    session.jobs.failed.emit(_INEXACT)

        if graph_words(session) is None:
            session.jobs.failed.emit("A command needs this graph in a file. Save it as a project.")
            self._save_then(put)
        else:
            put()

    def paste(self) -> None:
        self._session.pasting.paste(QApplication.clipboard().text())

    def _put_ids(self, joined: tuple[str, int]) -> None:
        QApplication.clipboard().setText(joined[0])
        self._session.reported.emit(f"Copied {counted(joined[1], 'id')}.")
