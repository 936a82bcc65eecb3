"""The user's choices of node columns: for colours, sizes, labels and the tables."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.opened.loading import OpenGraph

IDS = ""
"""As `label_by`, this asks for the nodes' ids."""


@dataclass(frozen=True)
class Style:
    """Each choice names a node column. One that is not there at the moment has no effect."""

    colour_by: str | None = None
    size_by: str | None = None
    label_by: str | None = None  # None for the labels that the file gave, if it gave any
    listed: tuple[str, ...] = ()  # the computed columns that the tables of nodes show

    def renamed(self, names: Mapping[str, str]) -> "Style":
        """Return the same choices, given the new names of some columns."""
        chosen = (it and names.get(it, it) for it in (self.colour_by, self.size_by, self.label_by))
        colour_by, size_by, label_by = chosen
        return Style(colour_by, size_by, label_by, tuple(names.get(it, it) for it in self.listed))


class Styling(QObject):
    """Holds the style, and has the columns that it names computed."""

    changed = Signal()
    edited = Signal(str)  # by the user; with the edit's title for Undo

    def __init__(self, document: Document, columns: NodeColumns) -> None:
        super().__init__(document)
        self._columns = columns
        self.style = Style()
        document.graph_replaced.connect(self._reset)

    def colour_by(self, name: str | None) -> None:
        self._edit("Colours", replace(self.style, colour_by=name))

    def size_by(self, name: str | None) -> None:
        self._edit("Sizes", replace(self.style, size_by=name))

    def label_by(self, name: str | None) -> None:
        self._edit("Labels", replace(self.style, label_by=name))

    def list_column(self, name: str, is_listed: bool) -> None:
        others = tuple(it for it in self.style.listed if it != name)
        self._edit("Columns", replace(self.style, listed=(*others, name) if is_listed else others))

    def restore(self, style: Style) -> None:
        if style != self.style:
            self.style = style
            self._columns.want(
                self, {style.colour_by, style.size_by, style.label_by, *style.listed}
            )
            self.changed.emit()

    def _edit(self, title: str, style: Style) -> None:
        self.restore(style)
        self.edited.emit(title)

    def _reset(self, opened: OpenGraph) -> None:
        self.restore(Style(colour_by=opened.source.colour_by))
