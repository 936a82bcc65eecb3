"""Where the whole graph's nodes are: by an automatic layout, by the file, or by hand."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from motiflens.graph import View
from motiflens.layout import Layout, run_layout
from motiflens.runtime import Float32s, Int32s, Int64s
from motiflens_app.document.drawing.hidden_places import anchors_of
from motiflens_app.document.drawing.scene import Drawing, Scene
from motiflens_app.document.drawing.stored_positions import as_layout
from motiflens_app.jobs.runner import Job, JobRunner, Urgency, waiting

_REMEMBERED = 4  # finished layouts of one view


@dataclass(frozen=True, eq=False)
class Placement:
    """A position for each node of the graph."""

    positions: Float32s


@dataclass(frozen=True)
class _Step:
    """A snapshot of a layout. `is_stored` says that the positions are the file's own."""

    progress: float
    view: View
    drawing: Drawing | None
    is_stored: bool = False
    made_for: View | None = None  # None if the positions were given


class GraphLayout(QObject):
    """Lays out the view that the document shows. A filter leaves the nodes where they are."""

    changed = Signal(object)  # the Drawing, or None
    edited = Signal(str)  # the user changed `by_hand`; with the edit's title for Undo

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs)
        self.job = Job(jobs, self._receive, self._settle, urgency=Urgency.LAYOUT)
        self.shows_isolated = False  # whether nodes without edges are drawn
        self._view: View | None = None
        self._is_large = False
        self._clear()

    def _clear(self) -> None:
        self.drawing: Drawing | None = None
        self.by_hand: Placement | None = None
        self.automatic: Placement | None = None  # the last that came to rest
        self.shows_stored = False  # whether the drawing has the file's own positions
        self.made_for: View | None = None  # None if the positions came from a file
        self._scene: Scene | None = None  # of the view, with its isolated nodes
        self._levels: Sequence[Int32s] = ()  # of the view's map, which a new layout keeps together
        self._made_by: Sequence[Int32s] = ()  # the levels that the present layout keeps together
        self._awaits_levels = False
        self._random_seed = 0
        self._received: Drawing | None = None
        self._stored: Float32s | None = None  # the file's own positions, once they were drawn
        self._finished: list[tuple[Sequence[Int32s], Placement]] = []

    @property
    def is_drawn(self) -> bool:
        """Whether there is a drawing, or one is expected. A large graph has one only on request."""
        return not self._is_large or self.drawing is not None or self.job.running

    @property
    def is_ours(self) -> bool:
        """Whether MotifLens chose the positions, so that it may choose others."""
        return self.by_hand is None and not self.shows_stored

    @property
    def ignores_levels(self) -> bool:
        """Whether the view has a map that the positions were made without."""
        return self.is_drawn and bool(self._levels) and not _are_same(self._made_by, self._levels)

    @property
    def isolated_count(self) -> int:
        """The number of nodes that the drawing leaves out unless `shows_isolated`."""
        return 0 if self._scene is None else self._scene.isolated_count

    def reset(self, view: View, *, is_large: bool) -> None:
        """Forget the graph before. `begin` then starts on this one."""
        self._clear()
        self._view, self._is_large = view, is_large
        self.job.stop()
        self.changed.emit(None)

    def begin(self, by_hand: Placement | None = None, automatic: Placement | None = None) -> None:
        """Draw a new graph at the saved positions, else at its file's, else by a new layout."""
        self.by_hand, self.automatic = by_hand, automatic
        if by_hand or automatic or not self._is_large:
            self._start(by_hand or automatic, stored=True)

    def use_view(self, view: View, scene: Scene | None) -> None:
        """Draw another view's edges. The caller emits `changed` once all models know the view."""
        self._view, self._levels, self._finished = view, (), []
        if scene is not None:
            self._scene = scene
            self.drawing = self.drawing and self._in_scene(self.drawing)
        elif self.drawing is not None or self.job.running:  # it was asked for meanwhile
            self.drawing = self._scene = None
            self._start(None, stored=self.shows_stored)

    def use_levels(self, levels: Sequence[Int32s], *, is_made_by_them: bool = False) -> None:
        """Take the levels of the view's map, or none, for the next layout."""
        self._levels = levels
        if is_made_by_them:
            self._made_by = levels

    def await_levels(self, awaits: bool) -> None:
        """Let a layout rest at its first picture while a map is due, to save the work."""
        self._awaits_levels = awaits

    def show_isolated(self, shown: bool) -> None:
        self.shows_isolated = shown
        self._show(self.drawing and self._in_scene(self.drawing))

    def lay_out_by_levels(self) -> None:
        """Keep the map's communities together. A layout that did so before comes back at once."""
        known = (it for levels, it in self._finished if _are_same(levels, self._levels))
        self._replace(next(known, None), stored=False)

    def lay_out_again(self) -> None:
        self._random_seed += not self.shows_stored
        self._finished = []
        self._replace(None, stored=False)

    def use_stored_positions(self) -> None:
        self._replace(None, stored=True)

    def move(self, places: Int64s, to: Float32s, *, in_passing: bool) -> None:
        """Show some nodes elsewhere. The move that ends a drag makes the layout the user's own."""
        self.job.stop()
        assert self.drawing is not None
        drawing, self.shows_stored = self.drawing.moved(places, to, in_passing=in_passing), False
        if not in_passing:
            self.by_hand = Placement(drawing.positions)
        self._show(drawing)
        if not in_passing:
            self.edited.emit("Move")

    def restore(self, by_hand: Placement | None, automatic: Placement | None) -> None:
        """Go back to positions that the user made, or else from those to the automatic ones."""
        if by_hand is self.by_hand:
            return
        self.job.stop()
        self.by_hand, self.automatic = by_hand, automatic or self.automatic
        if (placement := by_hand or self.automatic) is None or self.drawing is None:
            self._start(placement, stored=True)
        else:
            self.shows_stored = placement.positions is self._stored
            self._show(Drawing.of(self.drawing.scene, placement.positions, settled=True))

    def _replace(self, known: Placement | None, *, stored: bool) -> None:
        was_by_hand = self.by_hand is not None
        self.by_hand, self.automatic = None, known
        self._start(known, stored=stored)
        if not stored:
            self._made_by = self._levels
        if known is not None:
            self.made_for = self._view
        if was_by_hand:
            self.edited.emit("Layout")

    def _start(self, given: Placement | None, *, stored: bool) -> None:
        if (view := self._view) is None:
            return
        if given is None:
            self.shows_stored, self._made_by = stored and view.nodes.positions is not None, ()
        arguments = view, given, stored, self._random_seed, () if stored else self._levels
        self.job.start(
            lambda: _resting(_lay_out(*arguments), lambda: self._awaits_levels), "Laying out"
        )

    def _in_scene(self, drawing: Drawing) -> Drawing:
        scene = self._scene or drawing.scene
        return drawing.with_scene(scene if self.shows_isolated else scene.without_isolated)

    def _receive(self, step: _Step) -> None:
        if (drawing := step.drawing) is None or drawing is self._received:
            return
        self._received, self.shows_stored = drawing, step.is_stored
        if step.is_stored:
            self._stored = drawing.positions
        self.made_for = step.made_for or (self.made_for if self.automatic else None)
        if step.view == self._view:  # it may have changed since the layout began
            self._scene = drawing.scene
        if drawing.settled and step.made_for == self._view and self._made_by:
            finished = self._made_by, Placement(drawing.positions)
            self._finished = [*self._finished[1 - _REMEMBERED :], finished]
        self._show(self._in_scene(drawing))

    def _settle(self) -> None:
        """Mark the drawing as settled when its layout ends, even if it was stopped early."""
        if (drawing := self.drawing) is not None:
            if self.by_hand is None:
                self.automatic = Placement(drawing.positions)
            self._show(drawing if drawing.settled else replace(drawing, settled=True))
        else:
            self.changed.emit(None)

    def _show(self, drawing: Drawing | None) -> None:
        self.drawing = drawing
        self.changed.emit(drawing)


def _are_same(levels: Sequence[Int32s], others: Sequence[Int32s]) -> bool:
    return len(levels) == len(others) and all(map(operator.is_, levels, others))


def _lay_out(
    view: View, given: Placement | None, stored: bool, random_seed: int, levels: Sequence[Int32s]
) -> Iterator[_Step | None]:
    """Draw the view at the `given` positions, else at the file's if `stored`, else anew."""
    view.require_memory("Drawing this graph", 120, 500)
    scene, shown = Scene.of(view), Layout(None, 0.0)
    own = as_layout(view.nodes.positions) if stored else None
    if (ready := own if given is None else given.positions) is not None:
        is_stored = own is not None and np.array_equal(ready, own)
        yield _Step(1.0, view, Drawing.of(scene, ready, settled=True), is_stored)
        return
    laid_out = view if view.present_count else view.unfiltered  # ready for when the filter goes
    drawing, anchors = None, (yield from anchors_of(laid_out))
    for step in run_layout(laid_out, random_seed, levels):
        if step.positions is not shown.positions and step.positions is not None:
            positions = step.positions if anchors is None else anchors.place(step.positions)
            drawing = Drawing.of(scene, positions, settled=step.final)
        yield None if step is shown else _Step(step.progress, view, drawing, made_for=laid_out)
        shown = step


def _resting(
    layout: Iterator[_Step | None], must_wait: Callable[[], bool]
) -> Iterator[_Step | None]:
    """Pass a layout on, but pause it after each unsettled picture for as long as it must wait."""
    for step in layout:
        yield step
        if step and step.drawing and not step.drawing.settled:
            yield from waiting(must_wait)
