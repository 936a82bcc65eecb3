"""Command lines that reproduce a result."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace

from motiflens.graph import Column, ComputedColumn, View, Weighting
from motiflens_app.document.results.shells import written

Words = tuple[str, ...]
"""Options as `--flag` or `--name=value`. In a whole command, the subcommand comes before them."""


@dataclass(frozen=True)
class Command:
    """A command line, or a part of one, and the commands that must run before it.

    It does not name GRAPH, so it holds for the graph's file and for any project made from it.
    """

    words: Words = ()
    earlier: tuple[Words, ...] = ()  # commands to run first; each writes to its `file_of`
    is_exact: bool = True  # False if a run was stopped early, or made by another version
    columns: tuple[tuple[str, int], ...] = ()  # the computed ones that it tests, with checksums

    def then(self, other: "Command") -> "Command":
        """Append another command's words, and take on the commands that it needs."""
        earlier = tuple(dict.fromkeys([*self.earlier, *other.earlier]))
        is_exact, columns = self.is_exact and other.is_exact, (*self.columns, *other.columns)
        return Command((*self.words, *other.words), earlier, is_exact, columns)

    def plus(self, **values: object) -> "Command":
        """Append options."""
        return self.then(Command(options(**values)))

    def as_input(self, option: str, prefix: str = "") -> "Command":
        """Return the option by which another command reads this command's cluster."""
        words = options(**{option: prefix + file_of(self.words)})
        return replace(self, words=words, earlier=(*self.earlier, self.words))


def options(**values: object) -> Words:
    """Spell values as options. None and False are left out, and a list repeats its option."""
    words = []
    for name, given in values.items():
        flag = f"--{name.replace('_', '-')}"
        for value in given if isinstance(given, list) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    return tuple(words)


def command_on(view: View, subcommand: str, *, is_exact: bool = True) -> Command:
    """Begin a command with the options that give a view's filters and weights."""
    edges, nodes = view.filters.edges, view.filters.nodes
    words = options(keep_edges=list(map(str, edges)), keep_nodes=list(map(str, nodes)))
    if view.weighting == Weighting():
        words += options(count_repeats=True)
    else:
        words += options(weight=view.weighting)
    return Command((subcommand, *words), (), is_exact, checksums(view.tested))


def checksums(columns: Iterable[Column | None]) -> tuple[tuple[str, int], ...]:
    """Identify those of these columns that were computed, and so are in no data file."""
    return tuple((it.name, it.checksum) for it in columns if isinstance(it, ComputedColumn))


def options_of(settings: object, names: Iterable[str]) -> Words:
    """Spell the named fields of a settings object as options."""
    return options(**{name: getattr(settings, name) for name in names})


def file_of(words: Words) -> str:
    """Name a command's output after a hash of it, so that it replaces none of the user's files."""
    digest = hashlib.sha256("\0".join(words).encode(errors="replace")).hexdigest()
    return f"motiflens-{digest[:10]}.csv"


def command_line(command: Command, graph: Words) -> str:
    """Write the command and those before it for a shell. `graph` is GRAPH and its options."""
    steps = [(*words, f"--output={file_of(words)}") for words in command.earlier]
    return written(_arguments(words, graph) for words in (*steps, command.words))


def _arguments(words: Words, graph: Words) -> list[str]:
    parts = [part for option in (*graph[1:], *words[1:]) for part in option.split("=", 1)]
    return ["motiflens", words[0], graph[0], *parts]
