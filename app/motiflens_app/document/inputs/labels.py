"""What the nodes are called on screen."""

from __future__ import annotations

from functools import cached_property

from PySide6.QtCore import QObject, Signal

from motiflens.graph import Column, NodeTable
from motiflens.runtime import pl
from motiflens_app.document.inputs.style import IDS, Styling
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document


class NodeLabels(QObject):
    """The texts of the column that the style labels by. A node with no value goes by its id."""

    changed = Signal()

    def __init__(self, document: Document, columns: NodeColumns, styling: Styling) -> None:
        super().__init__(document)
        self._document, self._columns, self._styling = document, columns, styling
        self._column: Column | None = None
        self._nodes: NodeTable | None = None
        for changed in (columns.changed, styling.changed):
            changed.connect(self._refresh)

    @cached_property
    def texts(self) -> pl.Series:
        """One for each node. The empty one is made only if asked for, as it takes polars."""
        return pl.Series([], dtype=pl.String)

    @property
    def attribute(self) -> str | None:
        """The name of the column that is in use, or None for the ids."""
        return None if self._column is None else self._column.name

    def _refresh(self) -> None:
        if (opened := self._document.opened) is None:
            return
        nodes, name = opened.nodes, self._styling.style.label_by
        if nodes is self._nodes and self._columns.is_pending(name):
            return
        usual = None if name == IDS else self._columns.get(nodes.label_column)
        column = self._columns.get(name) or usual
        if column is not self._column or nodes is not self._nodes:
            self._column, self._nodes = column, nodes
            text = nodes.ids if column is None else column.text
            self.texts = text.fill_null(nodes.ids) if text.has_nulls() else text
            self.changed.emit()
