"""The bar above the canvas that says what is filtered and weighted."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from motiflens.graph import View
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.filters.editor import FilterEditor
from motiflens_app.document.opened.document import Document
from motiflens_app.widgets.controls import plain_label, plain_tooltip

_LONGEST = 150  # characters; the tooltip has the rest


class ViewBar(QWidget):
    """Shown unless the graph is as it was read. It clears the filters, and then the weights."""

    def __init__(self, document: Document, editor: FilterEditor) -> None:
        super().__init__()
        self._document, self._editor = document, editor
        self.text = plain_label()
        self.lay_out, self.clear = QToolButton(), QToolButton()
        self.lay_out.setToolTip("Nodes keep their places until you ask for a new layout")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 1, 4, 1)
        layout.setSpacing(4)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.lay_out)
        layout.addWidget(self.clear)
        self.lay_out.clicked.connect(document.layout.lay_out_again)
        self.clear.clicked.connect(self._clear)
        for changed in (document.graph_opened, document.view_changed, document.layout.changed):
            changed.connect(self._refresh)
        self.hide()

    def _clear(self) -> None:
        if self._document.view.filters:
            self._editor.clear()
        else:
            self._editor.weigh(None)

    def _refresh(self) -> None:
        document = self._document
        if document.opened is None:
            return
        view, made_for = document.view, document.layout.made_for
        text = _sentence(view)
        if not text and made_for is not None and made_for.filters:
            text = "Nothing is filtered, but the layout was made for a filter."
        self.text.setText(shortened(text, _LONGEST))
        self.text.setToolTip(plain_tooltip("\n".join([text, *view.subgraph.notes])))
        self.lay_out.setText("Lay out what remains" if view.filters else "Lay out again")
        is_stale = view != made_for and (made_for is not None or bool(view.filters))
        self.lay_out.setVisible(
            is_stale and document.layout.drawing is not None and view.present_count > 0
        )
        self.clear.setText("Clear filter" if view.filters else "No weights")
        self.clear.setVisible(bool(view.description))
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.faded(theme.CURRENT_COLOUR, 0.14))


def _sentence(view: View) -> str:
    filters = f"Filtered {view.filters.description}." if view.filters else ""
    weights = f"Weighted by {view.weighting.description}." if view.weighting else ""
    return f"{filters} {weights}".strip()
