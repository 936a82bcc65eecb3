"""The options by which the user overrides what reading would guess."""

import codecs
import os
from dataclasses import dataclass

from motiflens.runtime import InputError, one_of, quoted, whole_number

FilePath = str | os.PathLike[str]
ENDS = ("source", "target")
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
    two_mode: bool = False
    project: str | None = None
    split: str | None = None
    must_be_obvious: bool = False  # raise Unclear rather than guess a table's columns

    def __post_init__(self) -> None:
        whole_number("number of lines to skip", self.skip, 0)
        if (mark := self.mark) is not None and (len(mark) != 1 or mark in '"\r\n\0'):
            raise InputError(
                f"The separator must be one character, or one of {', '.join(SEPARATORS)}; "
                f"not {quoted(mark)}."
            )
        if self.project is not None:
            one_of("side to project onto", self.project, ENDS)
        if self.split == "":
            raise InputError('The mark to split cells at is empty. Give one such as ";".')
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"No encoding is called {quoted(self.encoding)}. Try utf-8 or cp1252.")

    @property
    def mark(self) -> str | None:
        """The separator as a character."""
        return None if self.separator is None else _as_mark(self.separator)

    @property
    def list_mark(self) -> str | None:
        """What stands between the names in a cell."""
        return None if self.split is None else _as_mark(self.split)

    @property
    def is_two_mode(self) -> bool:
        """Whether sources and targets are different nodes, as they are for a projection too."""
        return self.two_mode or self.project is not None


class Unclear(InputError):
    """The reader cannot tell for sure what a table means, so the user must say."""


class Misread(Unclear):
    """A guess proved wrong once all rows were in. These options read the file rightly."""

    def __init__(self, message: str, options: ReadOptions, note: str) -> None:
        super().__init__(message)
        self.options, self.note = options, note


def _as_mark(name: str) -> str:
    return SEPARATORS.get(name.lower(), name.replace("\\t", "\t"))


def is_encoding(name: str) -> bool:
    """Whether the name is a character set. Python also has codecs that are not."""
    try:
        "".encode(name)
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        return False
    return known not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
