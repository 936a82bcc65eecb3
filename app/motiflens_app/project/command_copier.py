"""Putting the command line that reproduces a result on the clipboard."""

import os
from dataclasses import asdict
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtWidgets import QApplication

from motiflens.runtime import quoted
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph
from motiflens_app.document.results.command_line import (
    Command,
    Words,
    checksums,
    command_line,
    options,
)
from motiflens_app.jobs.messages import Messages
from motiflens_app.project.save_prompts import SavePrompts
from motiflens_app.project.saving import Saving

_INEXACT = (
    "Copied the command line. It may give another result, because a run here was stopped early, "
    "made by another version of MotifLens, or made before a table added nodes."
)


_TOO_LONG = (
    "Copied the command line, but with {:,} characters it is too long for a shell. "
    "Export the filtered graph, and run the command on that file without its list of ids."
)
_OTHER_COLUMNS = (
    "This result rests on a computed column that has been replaced since. "
    "Bring back its view and its map, and then copy the command."
)
_OTHER_COMMUNITIES = "Copied the command line, but {} has changed since it was read."
_LONGEST = 8191 if os.name == "nt" else 131_071  # a line of cmd; one argument on Linux


class CommandCopier:
    """Completes a command with the open graph's file, and copies it."""

    def __init__(
        self,
        messages: Messages,
        document: Document,
        truth: GroundTruth,
        saving: Saving,
        prompts: SavePrompts,
    ) -> None:
        self._messages, self._document, self._truth = messages, document, truth
        self._saving, self._prompts = saving, prompts

    def copy(self, command: Command | None) -> None:
        """Copy the command. If no file holds the graph, have it saved as a project first."""
        opened = self._document.opened
        if command is None or opened is None:
            return
        if self._graph_words(opened, command) is not None:
            self._put(opened, command)
        elif not set(command.columns) <= set(checksums(self._document.view.lasting)):
            self._messages.warned.emit(_OTHER_COLUMNS)
        else:
            changed = [it.path.name for it in opened.stamps if it.is_outdated]
            reason = "A command needs this graph in a file."
            if changed and self._saving.path is None:
                reason = f"{quoted(changed[0])} has changed since it was opened. {reason}"
            self._messages.warned.emit(f"{reason} Save it as a project.")
            self._prompts.save(partial(self._put, opened, command))

    def _put(self, opened: OpenGraph, command: Command) -> None:
        if self._document.opened is not opened or not (graph := self._graph_words(opened, command)):
            return
        QApplication.clipboard().setText(line := command_line(command, graph))
        known = self._truth.truth.stamp
        if len(line) > _LONGEST:
            self._messages.warned.emit(_TOO_LONG.format(len(line)))
        elif known is not None and known.is_outdated and _names(command, known.path):
            self._messages.warned.emit(_OTHER_COMMUNITIES.format(quoted(known.path.name)))
        elif command.is_exact:
            self._messages.reported.emit("Copied the command line.")
        else:
            self._messages.warned.emit(_INEXACT)

    def _graph_words(self, opened: OpenGraph, command: Command) -> Words | None:
        """Return GRAPH and its reading options, or None if no file holds the graph as it is."""
        source, reading = opened.source, opened.source.options
        is_as_read = source.can_be_reread and not any(it.is_outdated for it in opened.stamps)
        if command.columns or not is_as_read:
            return self._project_words(command)
        values = asdict(reading) | {"must_be_obvious": None, "skip": reading.skip or None}
        edges, *nodes = (stamp.path for stamp in opened.stamps)
        return str(edges), *options(nodes=nodes, no_header=reading.header is False, **values)

    def _project_words(self, command: Command) -> Words | None:
        stamp, saved = self._saving.stamp, self._saving.on_disk
        if stamp is None or saved is None or stamp.is_outdated:
            return None
        has_graph = saved.work.view.dataset is self._document.view.dataset
        has_columns = set(command.columns) <= set(checksums(saved.work.view.lasting))
        return (str(stamp.path),) if has_graph and has_columns else None


def _names(command: Command, path: Path) -> bool:
    return any(word.endswith(f"={path}") for word in chain(command.words, *command.earlier))
