"""Putting the command line that reproduces a result on the clipboard."""

import os
from dataclasses import asdict
from itertools import chain
from pathlib import Path

from PySide6.QtWidgets import QApplication

from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.results.command_line import Command, Words, command_line, options
from motiflens_app.jobs.messages import Messages
from motiflens_app.project.save_prompts import SavePrompts
from motiflens_app.project.saving import Saving

_INEXACT = (
    "Copied the command line. It may give another result, because a run here was stopped early "
    "or made by another version of MotifLens."
)


_TOO_LONG = (
    "Copied the command line, but with {:,} characters it is too long for a shell. "
    "Export the filtered graph, and run the command on that file without its list of ids."
)
_LONGEST = 8191 if os.name == "nt" else 131_071  # a line of cmd; one argument on Linux


class CommandCopier:
    """Completes a command with the open graph's file, and copies it."""

    def __init__(
        self, messages: Messages, document: Document, saving: Saving, prompts: SavePrompts
    ) -> None:
        self._messages, self._document = messages, document
        self._saving, self._prompts = saving, prompts

    def copy(self, command: Command | None) -> None:
        """Copy the command. If no file holds the graph, have it saved as a project first."""
        opened = self._document.opened
        if command is None or opened is None:
            return

        def put() -> None:
            if self._document.opened is opened and (graph := self._graph_words(opened, command)):
                QApplication.clipboard().setText(line := command_line(command, graph))
                if len(line) > _LONGEST:
                    self._messages.warned.emit(_TOO_LONG.format(len(line)))
                elif command.is_exact:
                    self._messages.reported.emit("Copied the command line.")
                else:
                    self._messages.warned.emit(_INEXACT)

        if self._graph_words(opened, command) is None:
            self._messages.warned.emit(
                "A command needs this graph in a file. Save it as a project."
            )
            self._prompts.save(put)
        else:
            put()

    def _graph_words(self, opened: OpenGraph, command: Command) -> Words | None:
        """Return GRAPH and its reading options, or None if no file holds the graph as it is."""
        saving, source, reading = self._saving, opened.source, opened.source.options
        words = "\n".join(chain(command.words, *command.earlier))
        used = {name: it for name, it in opened.nodes.computed.items() if name in words}
        if used or not (isinstance(source.edges, Path) and source.can_be_reread):
            is_saved = saving.has_graph and used.items() <= saving.computed.items()
            return (str(saving.path.absolute()),) if saving.path and is_saved else None
        values = asdict(reading) | {"must_be_obvious": None, "skip": reading.skip or None}
        nodes, no_header = [path.absolute() for path in source.nodes], reading.header is False
        return str(source.edges.absolute()), *options(nodes=nodes, no_header=no_header, **values)
