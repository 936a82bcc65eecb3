"""The middle of the window: the whole graph, or Focus."""

import numpy as np
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from motiflens._wording import counted
from motiflens_app.canvas.highlight import MOST_OVERLAID
from motiflens_app.canvas.interactive import SteeredCanvas
from motiflens_app.canvas.widget import Canvas
from motiflens_app.common import theme
from motiflens_app.shell.models import Session
from motiflens_app.widgets.controls import plain_label

_READABLE_SCALE = 2.5  # pixels a layout unit; below this, nodes run together
_READABLE_SPAN = 60.0  # pixels that a cluster must span
_INSET = 8


class Stage(QStackedWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.overview, self.closeup = (
            SteeredCanvas(session, is_overview=True),
            SteeredCanvas(session, is_overview=False),
        )
        self.addWidget(self.overview)
        self.back = QPushButton(theme.icon("arrow-left"), "Whole graph")
        self.back.clicked.connect(lambda: session.focus.want(False))
        self.caption = plain_label(muted=True)
        self.addWidget(self._focus_page())
        self._undecided = False  # whether this query should get Focus
        session.document.picture_changed.connect(self._show_layout)
        session.focus.changed.connect(self._show_focus)
        session.query.started.connect(self._await_cluster)
        session.query.changed.connect(self._focus_if_unreadable)
        session.split.scrubbed.connect(self._leave_to_the_user)
        session.document.changed.connect(self._follow_document)
        session.jobs.changed.connect(self._show_placeholder)

    @property
    def canvas(self) -> Canvas:
        return self.overview if self.currentWidget() is self.overview else self.closeup

    @property
    def _is_undrawn(self) -> bool:
        document = self._session.document
        is_large = document.opened is not None and document.opened.is_large
        return is_large and document.picture is None and not document.layout.running

    def _focus_page(self) -> QWidget:
        page, bar = QWidget(), QHBoxLayout()
        page.setAutoFillBackground(True)
        page.setBackgroundRole(QPalette.ColorRole.Base)
        bar.setContentsMargins(_INSET, _INSET, _INSET, 0)
        bar.setSpacing(_INSET)
        bar.addWidget(self.back)
        bar.addWidget(self.caption, 1)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(bar)
        layout.addWidget(self.closeup, 1)
        return page

    def _show_layout(self) -> None:
        self.overview.show_picture(self._session.document.picture)
        self._show_placeholder()
        self._focus_if_unreadable()

    def _show_placeholder(self) -> None:
        document = self._session.document
        if document.picture is not None:
            return
        if document.loading.running or document.layout.running:
            text = "Laying out…" if document.layout.running else "Opening…"
        elif document.opened is None:
            text = "Drop a table, a graph file or a project here, or choose File > Open."
        elif document.opened.is_large:
            text = "This graph is too large to draw whole.\nIts clusters appear here, in Focus."
        else:
            text = "The layout was stopped. Search for a node, or choose View > Lay Out Again."
        self.overview.show_picture(None, text)

    def _show_focus(self) -> None:
        closeup = self._session.focus.closeup
        self.closeup.show_picture(closeup.picture if closeup else None)
        had_focus = self.canvas.hasFocus()
        self.setCurrentIndex(int(closeup is not None))
        if had_focus:
            self.canvas.setFocus()
        self.back.setVisible(not self._is_undrawn)
        if closeup is not None:
            shown = len(closeup.picture.positions) - len(closeup.members)
            rim = counted(closeup.neighbours, "neighbour")
            rim = rim if shown == closeup.neighbours else f"the closest {shown:,} of {rim}"
            self.caption.setText(f"Focus: {counted(len(closeup.members), 'member')} and {rim}")

    def _follow_document(self) -> None:
        """A project says for itself whether it is in Focus."""
        if (opened := self._session.document.opened) is not None and opened.project is not None:
            self._undecided = False

    def _await_cluster(self) -> None:
        self._undecided = True

    def _leave_to_the_user(self) -> None:
        self._undecided = False

    def _focus_if_unreadable(self) -> None:
        """Decided once a query, so that a user who leaves Focus is not sent back."""
        document, query = self._session.document, self._session.query
        is_automatic = self._session.focus.automatic or self._is_undrawn
        if not self._undecided or query.cluster is None or not is_automatic:
            return
        if self._session.split.lane.running:
            return
        if len(query.members) > MOST_OVERLAID and not self._is_undrawn:
            unreadable = False
            if self._session.shows_group:
                self._undecided = False
                self._session.focus.want(False)
        elif document.picture is None:
            unreadable = not document.layout.running
        else:
            scale = self.overview.viewport.scale
            span = float(np.ptp(document.picture.positions[query.members], axis=0).max()) + 1
            cramped = span * scale < _READABLE_SPAN and scale < 3 * _READABLE_SCALE
            unreadable = scale < _READABLE_SCALE or (cramped and not query.lane.running)
        if unreadable or (document.picture is not None and not query.lane.running):
            self._undecided = False
        if unreadable:
            self._session.focus.want(True)
