"""Writing commands so that the user's shell passes every argument on unchanged."""

import os
import re
import shlex
from collections.abc import Iterable

_IS_WINDOWS = os.name == "nt"
_PLAIN = re.compile(r"--[a-z][a-z-]*|\w[\w:\\./+-]*")  # PowerShell would split -a.b at the dot
_SAFE_IN_QUOTES = re.compile(r'[^"“”„$`\r\n]+(?<!\\)')
_APOSTROPHE = re.compile("['\u2018-\u201b]")  # PowerShell takes the curly ones for quotes too


def written(commands: Iterable[Iterable[str]]) -> str:
    """Commands to run in turn. On Windows each has a line, since PowerShell 5.1 has no `&&`."""
    if _IS_WINDOWS:
        return "\n".join(" ".join(map(_for_windows, words)) for words in commands)
    return " && ".join(map(shlex.join, commands))


def _for_windows(word: str) -> str:
    """Quote a word for both PowerShell and cmd, or where no spelling suits both, for PowerShell."""
    if _PLAIN.fullmatch(word):
        return word
    if _SAFE_IN_QUOTES.fullmatch(word):
        return f'"{word}"'
    if re.search(r'\A\Z|"|\s.*\\\Z', word, re.DOTALL):
        # PowerShell 5.1 does not escape these for the program, so we do.
        word = '"{}"'.format(re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""'))
    return "'{}'".format(_APOSTROPHE.sub(r"\g<0>\g<0>", word))
