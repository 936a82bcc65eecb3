"""The middle of the window: the whole graph, or Focus."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from motiflens.runtime import Float32s, counted
from motiflens_app.canvas.frame.highlight import MOST_OVERLAID
from motiflens_app.canvas.widgets.canvas import ZOOM_PER_NOTCH, Canvas
from motiflens_app.canvas.widgets.interactive import InteractiveCanvas
from motiflens_app.canvas.widgets.locator import Locator
from motiflens_app.canvas.widgets.stage import Stage
from motiflens_app.common import theme
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.drawing.atlas import MapDisplay
from motiflens_app.document.drawing.scene import Drawing
from motiflens_app.document.look.closeup import Closeup
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.widgets.controls import plain_label

_READABLE_SCALE = 2.5  # pixels per layout unit; below this, nodes run together
_READABLE_SPAN = 60.0  # pixels that a cluster must span
_INSET = 8
_MARGIN = 24  # pixels between the edge and a cluster that has been brought back into view
_GETTING_READY = (
    "Getting ready. The graph will appear here.\n"
    "The first start takes longer, because MotifLens compiles its methods for this computer."
)


class CanvasStack(QStackedWidget):
    """Shows the overview or the closeup, and enters Focus for a cluster too small to read."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        current: CurrentCluster,
        focus: Focus,
        overview: InteractiveCanvas,
        closeup: InteractiveCanvas,
        questions: Questions,
        display: MapDisplay,
        stages: Sequence[Stage],
        warm_up: Job[object],
    ) -> None:
        super().__init__()
        self._document, self._current, self._focus = document, current, focus
        self.overview, self.closeup = overview, closeup
        self._warm_up = warm_up
        self._seen: Float32s | None = None  # the members that were in view before a resize
        self.addWidget(self.overview)
        self.back = QPushButton(theme.icon("arrow-left"), "Whole graph")
        self.back.clicked.connect(lambda: focus.want(False))
        self.caption = plain_label(muted=True)
        self.addWidget(self._focus_page())
        self.locator = Locator(document, focus, display, closeup)
        self._questions, self._stages = questions, stages
        for stage in stages:
            self.addWidget(stage)
            stage.wanted_changed.connect(self._turn)
        document.layout.changed.connect(self._show_layout)
        focus.closeup_changed.connect(self._show_focus)
        current.cluster_changed.connect(self._focus_if_unreadable)
        current.status_changed.connect(self._focus_if_unreadable)
        for canvas in (overview, closeup):
            document.graph_closing.connect(canvas.cancel_drag)
            canvas.installEventFilter(self)
        jobs.progress_changed.connect(self._show_placeholder)

    @property
    def canvas(self) -> Canvas:
        return self.overview if self._focus.closeup is None else self.closeup

    @property
    def stage(self) -> Stage | None:
        """What a feature shows in the overview's place, unless Focus covers that."""
        return shown if isinstance(shown := self.currentWidget(), Stage) else None

    @property
    def _is_undrawn(self) -> bool:
        return not self._document.layout.is_drawn

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Note which members are in view, just before the canvas takes on a new size."""
        if event.type() == QEvent.Type.Resize and watched is self.canvas:
            self._seen = self._members_in_view()
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Qt has resized the canvas by now."""
        seen, self._seen = self._seen, None
        if seen is not None and len(seen):
            _bring_into_view(self.canvas, seen)

    def _members_in_view(self) -> Float32s | None:
        """Return the places in the layout of the current cluster's members that are in view."""
        closeup, members = self._focus.closeup, self._current.members
        drawing = self._document.layout.drawing if closeup is None else closeup.drawing
        if drawing is None or not len(members) or len(members) > MOST_OVERLAID:
            return None
        if closeup is None:
            places = drawing.positions[members]
        else:
            places = drawing.positions[np.isin(drawing.scene.nodes, members)]
        viewport = self.canvas.viewport
        return places[viewport.shows(viewport.to_screen(places))]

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

    def _show_layout(self, drawing: Drawing | None) -> None:
        waiting = _GETTING_READY if self._warm_up.running else "Drawing…"
        self.overview.show_drawing(drawing, waiting)
        self._show_placeholder()
        self._focus_if_unreadable()

    def _show_placeholder(self) -> None:
        document = self._document
        if document.layout.drawing is not None:
            return
        is_waiting = document.open_job.running or document.layout.job.running
        if is_waiting and self._warm_up.running:
            text = _GETTING_READY
        elif is_waiting:
            text = "Laying out…" if document.layout.job.running else "Opening…"
        elif document.opened is None:
            text = "Drop a table, a graph file or a project here, or choose File > Open."
        elif document.opened.is_large:
            text = (
                "This graph is too large to draw whole.\nIts clusters appear here, in Focus.\n\n"
                "“About the graph” has a table of its best-connected nodes."
            )
        else:
            text = "The layout was stopped. Search for a node, or choose View > Lay Out Again."
        self.overview.show_drawing(None, text)

    def _show_focus(self, closeup: Closeup | None) -> None:
        self.closeup.show_drawing(closeup.drawing if closeup else None)
        self._turn()
        if closeup is not None:
            shown = (
                len(closeup.drawing.positions)
                - len(closeup.members)
                - closeup.wider
                - closeup.added
            )
            rim = counted(closeup.neighbours, "neighbour")
            rim = rim if shown == closeup.neighbours else f"the closest {shown:,} of {rim}"
            wider = f", {closeup.wider:,} more up the ladder," * bool(closeup.wider)
            members = counted(len(closeup.members), "member")
            added = f", with {closeup.added:,} that you added" * bool(closeup.added)
            self.caption.setText(f"Focus: {members}{wider} and {rim}{added}")

    def _turn(self) -> None:
        """Show Focus if there is one, or else a stage that is wanted, or else the overview."""
        had_focus = any(it.hasFocus() for it in (self.overview, self.closeup, *self._stages))
        stage = next((one for one in self._stages if one.is_wanted), None)
        if self._focus.closeup is None:
            self.setCurrentWidget(stage or self.overview)
        else:
            self.setCurrentIndex(1)
        if had_focus:
            (self.stage or self.canvas).setFocus()
        self.back.setVisible(not self._is_undrawn or (stage is not None and stage.has_content))

    def _focus_if_unreadable(self) -> None:
        """Decide once for each cluster, so that a user who leaves Focus is not sent back."""
        document, current = self._document, self._current
        is_automatic = self._focus.automatic or self._is_undrawn
        if not self._focus.is_undecided or current.cluster is None or not is_automatic:
            return
        if self._questions.active.holds_view:
            self._focus.settle_decision()
            return
        if current.owner is not None and current.owner.job.running:
            return
        if len(current.members) > MOST_OVERLAID and not self._is_undrawn:
            unreadable = False
            if current.is_group:
                self._focus.decide(False)
        elif document.layout.drawing is None:
            unreadable = not document.layout.job.running
        else:
            scale = self.overview.viewport.scale
            span = (
                float(np.ptp(document.layout.drawing.positions[current.members], axis=0).max()) + 1
            )
            # Modules are shown together, and their seeds' labels need more room than one cluster's.
            needs_room = span * scale < _READABLE_SPAN or current.provenance.is_module
            cramped = needs_room and scale < 3 * _READABLE_SCALE
            unreadable = scale < _READABLE_SCALE or (cramped and not current.job.running)
        if unreadable or (document.layout.drawing is not None and not current.job.running):
            self._focus.settle_decision()
        if unreadable:
            self._focus.want(True)


def _bring_into_view(canvas: Canvas, places: Float32s) -> None:
    """Pan a canvas, and zoom out if that is not enough, until it shows these places."""
    if canvas.viewport.shows(points := canvas.viewport.to_screen(places)).all():
        return
    size = np.array(canvas.size().toTuple())
    excess = float((np.ptp(points, axis=0) / (size - 2 * _MARGIN)).max())
    if excess > 1:
        canvas.zoom(-math.log(excess, ZOOM_PER_NOTCH))
        points = canvas.viewport.to_screen(places)
    before = (_MARGIN - points.min(axis=0)).clip(min=0)
    beyond = (points.max(axis=0) - size + _MARGIN).clip(min=0)
    canvas.pan(QPointF(*(before - beyond).tolist()))
