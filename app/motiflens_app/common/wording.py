"""Wording of numbers and results that the window and the command line share."""

import math
import re

from motiflens import Match
from motiflens.results import conductance_text as conductance_text
from motiflens.runtime import amount_text as amount_text
from motiflens.runtime import printable

OUT_OF_MEMORY = "There is not enough memory for this."

_PREVIEW = "File > Open with Preview"
_READING_FLAG = r"--(?:header(?: or --no-header)?|no-header|skip 1|two-mode|format table)"
_IN_THE_WINDOW = {
    rf"\b([Uu]se) {_READING_FLAG}\.": rf"\1 {_PREVIEW}.",
    r"--source and --target choose others\.": f"{_PREVIEW} chooses others.",
    r"Read it with --two-mode instead\.": "Read it as two kinds of node instead.",
    r"goes with --nodes beside": "File > Add Node Table joins to",
    r", use --sets\.": ", use File > Add Sets.",
    r', filter with --keep-(edges|nodes) "(.+)"\.': r", keep only \1 with \2.",
}


def without_flags(message: str) -> str:
    """A reader's note or error, with the window's way of doing what it advises."""
    for advice, own in _IN_THE_WINDOW.items():
        message = re.sub(advice, own, message)
    return message


def number_text(value: float | None) -> str:
    """Format a count in full, and a ratio to three digits."""
    if value is None or math.isnan(value):
        return "undefined"
    return f"{value:,.0f}" if value >= 99.95 or value % 1 == 0 else f"{value:#.3g}"


def view_text(description: str) -> str:
    """What follows "computed on", given a view's description."""
    if description.startswith(("edges", "nodes")):
        return f"filtered {description}"
    return ", ".join(filter(None, ["the whole graph", description]))


def match_text(match: Match) -> str:
    if match.community is None:
        return "none: no member is in a known community"
    precision, recall, f1 = map(number_text, (match.precision, match.recall, match.f1))
    return f"{match.community} (precision {precision}, recall {recall}, F1 {f1})"


def shortened(text: str, longest: int) -> str:
    return printable(text if len(text) <= longest else f"{text[: longest - 1]}…")
