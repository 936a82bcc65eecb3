"""What the nodes are called on screen."""

from __future__ import annotations

from functools import cached_property

from PySide6.QtCore import QObject, Signal

from motiflens.runtime import pl
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph


class NodeLabels(QObject):
    """The choice of Label by. A node with no value in that attribute goes by its id."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.attribute: str | None = None  # None for the ids
        document.graph_replaced.connect(self._reset)
        document.attributes_replaced.connect(self._follow_attributes)

    @cached_property
    def texts(self) -> pl.Series:
        """One for each node. The empty one is made only if asked for, as it takes polars."""
        return pl.Series([], dtype=pl.String)

    @property
    def is_default(self) -> bool:
        opened = self._document.opened
        return opened is None or self.attribute == opened.nodes.label_column

    def label_by(self, attribute: str | None) -> None:
        if (opened := self._document.opened) is not None:
            self.attribute, nodes = attribute, opened.nodes
            column = nodes.ids if attribute is None else nodes.attributes[attribute]
            self.texts = column.fill_null(nodes.ids) if column.has_nulls() else column
            self.changed.emit()

    def _follow_attributes(self) -> None:
        view, name = self._document.view, self.attribute
        if name is not None and name not in view.dataset.nodes.attributes:
            self.label_by(name if name in view.nodes.attributes else view.nodes.label_column)

    def _reset(self, opened: OpenGraph) -> None:
        self.label_by(opened.nodes.label_column)
