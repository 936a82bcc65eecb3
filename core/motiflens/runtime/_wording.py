"""Pieces of the messages that users read."""

import math
from collections.abc import Container, Sequence


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as '1 node' or '1,200 nodes'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def amount_text(value: float) -> str:
    """Format a count in full, and a sum of weights to five digits or to whole units."""
    return f"{value:,.0f}" if value >= 10_000 or value % 1 == 0 else f"{value:,.5g}"


def printable(text: str) -> str:
    """The text with line breaks and other control characters written as escapes."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    """A user's text, short and on one line, for use inside a message."""
    shown = printable(text[:60])
    return f'"{shown}{"…" if len(text) > 60 else ""}"'


def listed(texts: Sequence[str], most: int = 4) -> str:
    """The first few texts, quoted, such as '"a", "b" and 3 more'."""
    shown = ", ".join(quoted(text) for text in texts[:most])
    return shown if len(texts) <= most else f"{shown} and {len(texts) - most:,} more"


def distinct_name(name: str, taken: Container[str]) -> str:
    """This name, with a number added if it is taken."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def chance_text(log10: float, digits: int = 2) -> str:
    """A chance from its logarithm, such as 0.013 or 4.2e-512, which no float could hold."""
    if log10 >= -3:
        return f"{10**log10:.{digits}g}"
    power = math.floor(log10)
    mantissa, _, carry = f"{10 ** (log10 - power):.{digits - 1}e}".partition("e")
    return f"{mantissa}e{power + int(carry)}"
