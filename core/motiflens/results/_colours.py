"""Clusters' colours, for the window and for graph files."""

import colorsys

_CHOSEN = (
    "#e0002a", "#2e7d14", "#c026d3", "#2f4bff", "#5c6b00",
    "#ff2d87", "#00c21f", "#8f1400", "#ff7ff5", "#00b3b3",
)  # fmt: skip
_GOLDEN = 0.618034


def cluster_colour(number: int) -> str:
    """A colour for each number from 0, as "#rrggbb". After ten, hues go round the wheel."""
    if number < len(_CHOSEN):
        return _CHOSEN[number]
    lightness = (0.36, 0.62, 0.48)[number % 3]
    channels = colorsys.hls_to_rgb(number * _GOLDEN % 1, lightness, 0.62)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
