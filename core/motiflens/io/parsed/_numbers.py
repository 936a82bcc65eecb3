"""Reading one cell as a number."""

import math


def number(text: str | float | None) -> float:
    """Parse a number, allowing a decimal comma; NaN if it is not one."""
    try:
        return float(text.replace(",", ".") if isinstance(text, str) else text)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return math.nan
