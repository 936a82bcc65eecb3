"""How nodes are drawn."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from motiflens.runtime import Float32s
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.drawing.atlas import MapDisplay, Presence
from motiflens_app.document.drawing.colouring import Colouring, colour_by_column
from motiflens_app.document.drawing.sizing import size_by_column
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.jobs.derived import NOT_YET, Derived, Inputs
from motiflens_app.jobs.runner import JobRunner


@dataclass(frozen=True)
class Viewpoint:
    """The layout's point in the middle of the canvas, and the pixels per layout unit."""

    x: float
    y: float
    scale: float

    def __post_init__(self) -> None:
        if not (math.isfinite(self.x + self.y) and 1e-9 < self.scale < 1e4):
            raise ValueError(f"nothing can be seen from {self}")


class Appearance(QObject):
    """The colours, sizes and labels of the nodes, and the part of the layout that is in view."""

    colouring_changed = Signal(object)  # the Colouring that is shown, or None
    style_changed = Signal()  # `labels`, `outlines`, `by_degree` or the sizes

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        styling: Styling,
        questions: Questions,
        focus: Focus,
        preferences: Preferences,
    ) -> None:
        super().__init__(jobs)
        self._document, self._columns, self._styling = document, columns, styling
        self._questions, self._focus, self._preferences = questions, focus, preferences
        self.labels = preferences.get("labels", True)
        self.by_degree = preferences.get("size_by_degree", True)  # unless a column gives the sizes
        self.outlines = preferences.get("outlines", True)
        self.lasso = False  # whether a plain drag selects
        self.viewpoint: Viewpoint | None = None  # None while the whole graph is fitted in
        self.map = MapDisplay(self)
        self.maps_unasked = preferences.get("map", True)  # behind "Around a node"
        self.colouring: Colouring | None = None  # the style's, or the active question's own
        changes, closing = (columns.changed, styling.changed), document.graph_closing
        self._colours: Derived[Colouring] = Derived(
            jobs,
            self._to_colour,
            colour_by_column,
            [*changes, focus.closeup_changed],
            lingers_until=closing,
        )
        self._sizes: Derived[Float32s] = Derived(
            jobs, lambda: self._shown(self.sized_by), size_by_column, changes, lingers_until=closing
        )
        self._sizes.changed.connect(self.style_changed)
        for changed in (
            self._colours.changed,
            questions.active_changed,
            questions.colouring_changed,
        ):
            changed.connect(self._show_colouring)
        document.graph_replaced.connect(lambda: self.look_from(None))

    @property
    def coloured_by(self) -> str | None:
        return self._styling.style.colour_by

    @property
    def sized_by(self) -> str | None:
        return self._styling.style.size_by

    @property
    def sizes(self) -> Float32s | None:
        return self._sizes.value

    @property
    def colouring_title(self) -> str:
        question = self._questions.active
        return question.colouring_title if question.colours_nodes else self.coloured_by or ""

    @property
    def has_map_colours(self) -> bool:
        """Whether the nodes take their communities' colours, for lack of any others."""
        return self.colouring is None and self.map.presence is Presence.ALL

    def themed_colouring(self) -> Colouring | None:
        """What `colouring` would be in the theme that is in use at this moment."""
        question = self._questions.active
        return question.colouring if question.colours_nodes else self._colours.value

    def show_labels(self, shown: bool) -> None:
        self._preferences.put("labels", shown)
        self.restore(labels=shown, by_degree=self.by_degree)

    def show_outlines(self, shown: bool) -> None:
        self.outlines = shown
        self._preferences.put("outlines", shown)
        self.style_changed.emit()

    def map_unasked(self, wanted: bool) -> None:
        self.maps_unasked = wanted
        self._preferences.put("map", wanted)
        self.style_changed.emit()

    def size_by_degree(self, by_degree: bool) -> None:
        self._preferences.put("size_by_degree", by_degree)
        self._styling.size_by(None)
        self.restore(labels=self.labels, by_degree=by_degree)

    def restore(self, *, labels: bool, by_degree: bool) -> None:
        """Set these without making them the user's preference."""
        self.labels, self.by_degree = labels, by_degree
        self.style_changed.emit()

    def use_lasso(self, lasso: bool) -> None:
        self.lasso = lasso

    def look_from(self, viewpoint: Viewpoint | None) -> None:
        self.viewpoint = viewpoint

    def _shown(self, name: str | None) -> Inputs:
        """Return the shown view with one of its columns."""
        if (column := self._columns.get(name)) is None:
            return NOT_YET if self._columns.is_pending(name) else None
        return self._document.view, column

    def _to_colour(self) -> Inputs:
        """In Focus, the colours go to the classes that are there, and the legend counts those."""
        if (shown := self._shown(self.coloured_by)) is None or shown is NOT_YET:
            return shown
        closeup = self._focus.closeup
        nodes = None if closeup is None else closeup.drawing.scene.nodes
        return *shown, self._columns.measure_of(self.coloured_by), nodes

    def _show_colouring(self) -> None:
        if (colouring := self.themed_colouring()) is not self.colouring:
            self.colouring = colouring
            self.colouring_changed.emit(colouring)
