"""Reading one cell as a number."""

import math


def number(text: str | float | None) -> float:
    """NaN if it is none."""
    try:
        return float(text.replace(",", ".") if isinstance(text, str) else text)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return math.nan
