"""The options by which the user overrides what reading would guess."""

import codecs
import os
from dataclasses import dataclass

from motiflens.runtime import InputError, quoted, whole_number

FilePath = str | os.PathLike[str]
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": " ", "bar": "|"}


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read`. None leaves a choice to detection."""

    format: str | None = None
    header: bool | None = None
    source: str | int | None = None
    target: str | int | None = None
    separator: str | None = None
    skip: int = 0
    encoding: str | None = None
    sheet: str | None = None
    member: str | None = None
    must_be_obvious: bool = False  # raise Unclear rather than guess a table's columns

    def __post_init__(self) -> None:
        whole_number("number of lines to skip", self.skip, 0)
        if (mark := self.mark) is not None and (len(mark) != 1 or mark in '"\r\n\0'):
            raise InputError(
                f"The separator must be one character, or one of {', '.join(SEPARATORS)}; "
                f"not {quoted(mark)}."
            )
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"No encoding is called {quoted(self.encoding)}. Try utf-8 or cp1252.")

    @property
    def mark(self) -> str | None:
        """The separator as a character."""
        if self.separator is None:
            return None
        return SEPARATORS.get(self.separator.lower(), self.separator.replace("\\t", "\t"))


class Unclear(InputError):
    """The reader cannot tell for sure which columns hold the edges' ends, so the user must say."""


def is_encoding(name: str) -> bool:
    """Whether the name is a character set. Python also has codecs that are not."""
    try:
        "".encode(name)
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        return False
    return known not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
