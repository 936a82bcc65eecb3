"""Parsing JSON, and taking its values as text."""

import json
import re
from typing import Any

from motiflens.io.source._source import Origin

_LAXITY = re.compile(r'("(?:[^"\\]|\\.)*+"?)|//[^\n]*|/\*.*?(?:\*/|\Z)|,(?=\s*+[\]}])', re.DOTALL)
_UNFIT = re.compile("[\0\ud800-\udfff]")
Object = dict[str, Any]


class Number(str):
    """A JSON number kept as it was written, so that 1.10 and 1.1 are different ids."""

    __slots__ = ()


def load_json(origin: Origin, document: str) -> Any:
    """Parse JSON, also allowing comments, trailing commas and one object per line."""
    decoder = json.JSONDecoder(
        parse_int=Number,
        parse_float=Number,
        parse_constant=Number,
        object_hook=lambda found: found,  # a call into Python lets other threads run
        strict=False,
    )
    try:
        return decoder.decode(document)
    except json.JSONDecodeError:
        document = _LAXITY.sub(lambda part: part[1] or "\n" * part[0].count("\n"), document)
    try:
        if re.match(r"\s*\{[^\n]*\}[ \t]*\n\s*\{", document):
            document = "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", document) + "]"
        return decoder.decode(document)
    except json.JSONDecodeError as error:
        problem = f"the JSON is not valid at column {error.colno}: {error.msg.lower()}."
        if error.pos >= len(document.rstrip()) - 5 or error.msg.startswith("Unterminated"):
            problem = "the JSON ends in the middle. The file may be cut short."
        raise origin.error(problem, error.lineno) from error


def key_in(found: Object, *names: str) -> str | None:
    """The object's key that matches the earliest of these names, ignoring case."""
    if names[0] in found:
        return names[0]
    keys = {key.strip().lower(): key for key in found}
    return next((keys[name] for name in names if name in keys), None)


def value_in(found: Any, *names: str) -> Any:
    key = key_in(found, *names) if isinstance(found, dict) else None
    return None if key is None else found[key]


def as_texts(values: Object) -> dict[str, str | None]:
    return {as_text(key) or "unnamed": as_text(value) for key, value in values.items()}


def as_text(value: Any) -> str | None:
    if isinstance(value, str):
        return str(value) if value.isprintable() else _UNFIT.sub("\ufffd", value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        return ", ".join(as_text(one) or "" for one in value)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {one or ''}" for key, one in as_texts(value).items())
    return None
