"""Recording what is drawn on a `RasterImage` as SVG."""

import numpy as np

from motiflens.runtime import Bytes, Flags, Float32s, Ints, pl
from motiflens_app.canvas.raster.kernels import ARROW_SPREAD, SQUARE
from motiflens_app.canvas.viewport import Viewport

_SHAPES_A_GROUP = 500
_STEPS = 5  # line widths to a pixel
_MOST_SHAPES = 150_000  # more would choke a drawing program


class SvgRecorder:
    """Takes the same drawing calls as a `RasterImage`, and collects them as SVG elements."""

    def __init__(self, viewport: Viewport, most: float = _MOST_SHAPES, opacity: float = 1) -> None:
        """`opacity` goes into each shape's own, since Qt draws a faded group as pixels."""
        self._viewport, self._most, self.opacity = viewport, most, opacity
        self._lines: list[tuple[Float32s, float, float]] = []  # with their ink and width
        self._elements: list[str] = []
        self._shapes = 0

    @property
    def elements(self) -> list[str] | None:
        """Groups of shapes, each quick to draw; or None if there are too many shapes."""
        return self._elements if self._shapes <= self._most else None

    def ink(
        self,
        points: Float32s,
        edges: Ints,
        passing: float,
        faded: Flags | None,
        faint: float,
        widths: Float32s | None,
    ) -> None:
        shares = np.where(self._viewport.shows(points)[edges].any(axis=1), 1, passing)
        if faded is not None:
            shares = shares * np.where(faded[edges].any(axis=1), faint, 1)
        steps = np.ones(len(edges)) if widths is None else np.rint(widths * _STEPS) / _STEPS
        for share in np.unique(shares[shares > 0]):
            for width in np.unique(steps[shares == share]).tolist():
                if self._admits(chosen := edges[(shares == share) & (steps == width)]):
                    ink = float(share) * max(width, 1)
                    self._lines.append((points[chosen].reshape(-1, 4), ink, width))

    def tint(self, colour: Bytes, gain: float) -> None:
        """Write the lines. Each is an element of its own, so that they darken where they cross."""
        for ends, share, width in self._lines:
            opacity = self.opacity * (1 - 1 / (1 + gain * share))
            style = f'stroke="#{bytes(colour).hex()}" stroke-opacity="{opacity:.3f}" fill="none"'
            style += f' stroke-width="{width:g}"' * (width != 1)
            self._add(style, '<path d="M{} {}L{} {}"/>', ends)
        self._lines = []

    def discs(
        self,
        points: Float32s,
        radii: Float32s,
        colours: Bytes,
        opacity: float,
        squares: Flags | None,
    ) -> None:
        if not self._admits(points):
            return
        opacity = self.opacity * min(opacity, 1)
        paints, which = np.unique(colours, axis=0, return_inverse=True)
        discs = np.column_stack([points, radii])
        boxes = np.column_stack([points - SQUARE * radii[:, None], *[2 * SQUARE * radii] * 2])
        squares = np.zeros(len(discs), np.bool_) if squares is None else squares
        for at, colour in enumerate(paints):
            style = f'fill="#{bytes(colour).hex()}" fill-opacity="{opacity:.3f}"'
            chosen = True if len(paints) == 1 else which == at
            self._add(style, '<circle cx="{}" cy="{}" r="{}"/>', discs[chosen & ~squares])
            self._add(
                style, '<rect x="{}" y="{}" width="{}" height="{}"/>', boxes[chosen & squares]
            )

    def arrowheads(self, tips: Float32s, spans: Float32s, colour: Bytes, opacity: float) -> None:
        if self._admits(tips):
            aside = ARROW_SPREAD * spans[:, ::-1] * np.array([1, -1], np.float32)
            corners = np.column_stack([tips, tips - spans + aside, tips - spans - aside])
            style = f'fill="#{bytes(colour).hex()}" fill-opacity="{self.opacity * opacity:.3f}"'
            self._add(style, '<polygon points="{},{} {},{} {},{}"/>', corners)

    def _admits(self, shapes: Float32s | Ints) -> bool:
        self._shapes += len(shapes)
        return self._shapes <= self._most

    def _add(self, style: str, form: str, rows: Float32s) -> None:
        if len(rows) == 0:
            return
        numbers = pl.DataFrame(rows.astype(np.float64).round(2), orient="row")
        for group in numbers.iter_slices(_SHAPES_A_GROUP):
            shapes = group.select(pl.format(form, *numbers.columns).str.join("\n")).item()
            self._elements.append(f"<g {style}>\n{shapes}\n</g>")
