"""Finding nodes by id or label or, failing those, by any attribute, off the GUI thread."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import NodeTable
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner

_MOST_MATCHES = 50
_MOST_LOOKED_AT = 500  # matches that are checked for the text as a whole word, to rank first


@dataclass(frozen=True)
class Matches:
    """The nodes that were found for a text."""

    text: str = ""
    nodes: tuple[int, ...] = ()
    only_near: bool = False  # no node contains the text; these are spelt like it
    values: tuple[str, ...] = ()  # each node's matching attribute value, if no id or label matched


class NodeSearch(QObject):
    """Runs the search for what the user has typed, and holds its matches."""

    matches_changed = Signal()

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        super().__init__(jobs)
        self._document, self._text = document, ""
        self._found: Derived[Matches] = Derived(
            jobs, self._inputs, _matches, (), lingers_until=document.graph_closing
        )
        self._found.changed.connect(self.matches_changed)

    @property
    def matches(self) -> Matches:
        return self._found.value or Matches()

    def look_for(self, text: str) -> None:
        self._text = text
        self._found.refresh()

    def _inputs(self) -> Inputs:
        opened = self._document.opened
        return (opened.nodes, self._text) if opened is not None and self._text else None


def _matches(nodes: NodeTable, text: str) -> Iterator[Matches | None]:
    if found := (yield from nodes.search(text, _MOST_MATCHES)):
        yield Matches(text, tuple(found))
    elif nodes.attributes and len(held := np.flatnonzero((yield from nodes.holding(text)))):
        pairs = [(node, _value(nodes, node, text)) for node in held[:_MOST_LOOKED_AT].tolist()]
        whole = re.compile(rf"(?<!\w){re.escape(text)}(?!\w)", re.IGNORECASE)
        pairs = sorted(pairs, key=lambda pair: not whole.search(pair[1]))[:_MOST_MATCHES]
        yield Matches(text, tuple(at for at, _ in pairs), values=tuple(it for _, it in pairs))
    else:
        yield Matches(text, tuple((yield from nodes.near(text, most=5))), only_near=True)


def _value(nodes: NodeTable, node: int, text: str) -> str:
    """Return the node's attribute value that contains the most words of the text."""
    values, words = (
        [column[node] or "" for column in nodes.attributes.values()],
        text.lower().split(),
    )
    return max(values, key=lambda value: sum(word in value.lower() for word in words))
