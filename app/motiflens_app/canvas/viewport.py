"""Which part of the layout a canvas shows."""

from dataclasses import dataclass, replace

import numpy as np

from motiflens.runtime import Flags, Float32s

_LARGEST_FIT = 46.0  # pixels per layout unit, so that three nodes do not fill the window
_LARGEST_SCALE = 160.0
_PADDING = 20.0


@dataclass(frozen=True)
class Viewport:
    """The layout point (x, y) is in the middle, at `scale` logical pixels per unit."""

    width: int
    height: int
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0

    def to_screen(self, positions: Float32s) -> Float32s:
        shift = complex(self.width / 2, self.height / 2) - complex(self.x, self.y) * self.scale
        points = np.ascontiguousarray(positions).view(np.complex64)  # far faster than broadcasting
        return (points * np.float32(self.scale) + np.complex64(shift)).view(np.float32)

    def to_layout(self, left: float, top: float) -> tuple[float, float]:
        return (
            self.x + (left - self.width / 2) / self.scale,
            self.y + (top - self.height / 2) / self.scale,
        )

    def shows(self, points: Float32s) -> Flags:
        x, y = points.T
        inside: Flags = (x >= 0) & (x < self.width) & (y >= 0) & (y < self.height)
        return inside

    def fitted(self, bounds: tuple[float, float, float, float]) -> "Viewport":
        left, top, right, bottom = bounds
        across = max(self.width - 5 * _PADDING, _PADDING) / (right - left + 1)
        down = max(self.height - 2 * _PADDING, _PADDING) / (bottom - top + 1)
        scale = min(across, down, _LARGEST_FIT)
        return replace(self, x=(left + right) / 2, y=(top + bottom) / 2, scale=scale)

    def panned(self, right: float, down: float) -> "Viewport":
        return replace(self, x=self.x - right / self.scale, y=self.y - down / self.scale)

    def zoomed(self, factor: float, left: float, top: float, smallest: float) -> "Viewport":
        """Zoom about a point of the screen, which stays where it is."""
        scale = min(max(self.scale * factor, smallest), _LARGEST_SCALE)
        x, y = self.to_layout(left, top)
        kept = self.scale / scale
        return replace(self, x=x + (self.x - x) * kept, y=y + (self.y - y) * kept, scale=scale)
