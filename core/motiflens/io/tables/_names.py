"""What the names of a table's columns suggest. They only break ties: see `_scoring`."""

import re

from motiflens.io._options import ReadOptions

_NOUNS = (
    *("node", "vertex", "id", "nodeid", "protein", "gene", "user", "interactor", "name", "item"),
    *("person", "author", "actor", "character", "preferredname", "officialsymbolinteractor"),
)
_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("startid", "endid"),
    ("ego", "alter"),
    ("parent", "child"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("source", "cible"),
    ("origen", "destino"),
    *((noun + a, noun + b) for noun in _NOUNS for a, b in ("12", "ab")),
)
_END_AFFIXES = ("{}", "{}id", "{}node", "{}nodeid", "{}name", "node{}", "id{}")
_END_PAIRS = [tuple(map(form.format, pair)) for form in _END_AFFIXES for pair in _END_NAMES]
NEVER_AN_END = {
    *("", "weight", "weights", "value", "count", "score", "type", "interaction", "relation"),
    *("time", "timestamp", "date", "datetime", "year", "distance", "strength"),
}
ROW_NAMES = {"id", "edgeid", "index", "unnamed0"}
ID_NAMES = ("id", "nodeid", "node", "vertex", "key", "name")
_KINDS = (  # of node, each with the words for it
    "user person people customer author actor member student pupil woman man employee manager "
    "friend follower followee player director reviewer buyer seller patient voter mentor mentee",
    "movie film item product book song track artist album game business recipe",
    "event meeting session course class club committee group team project board",
    "paper article document doc publication patent citation reference",
    "order basket transaction invoice trip",
    "word term tag hashtag keyword topic category genre skill ingredient",
    "gene protein regulator",
    "disease phenotype pathway",
    "drug compound chemical",
    "company firm organization organisation institution",
    "country city location place venue site airport station",
    "plant host",
    "pollinator parasite",
)
_KIND_OF = {word: at for at, words in enumerate(_KINDS) for word in words.split()}


def simplified(name: str) -> str:
    """A column name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def distinct_names(header: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = cell or f"column {number}"
        while name in names:
            name += f" ({number})"
        names[name] = None
    return list(names)


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns whose names are a pair, such as source and target."""
    places = {simplified(name): at for at, name in reversed(list(enumerate(names)))}
    found = (
        (places[one], places[other])
        for one, other in _END_PAIRS
        if one in places and other in places
    )
    return next(found, None)


def names_both_ends(cells: list[str], options: ReadOptions | None = None) -> bool:
    """Whether a row holds the names that the user gave for the ends, or else a pair of names."""
    given = () if options is None else (options.source, options.target)
    keys = set(map(simplified, cells))
    if names := [str(end) for end in given if end and not re.fullmatch(r"[\d, -]+", str(end))]:
        return all(
            simplified(name) in keys or set(map(simplified, name.split(","))) <= keys
            for name in names
        )
    return named_ends(cells) is not None


def names_an_id(cells: list[str]) -> bool:
    return any(simplified(cell) in ID_NAMES for cell in cells)


def stem(name: str) -> str:
    """A name without its number, which `friend1` and `friend2` share. Empty if it has none."""
    key = simplified(name)
    return re.sub(r"\d+", "#", key) if re.search(r"\d", key) else ""


def kind_named(name: str) -> int | None:
    """The kind of node that a name such as `movieId` speaks of, if it is a common one."""
    key = simplified(name)
    bare = re.sub(r"^id|(s|ids?|idx|names?|no|number|code|\d+)$", "", key)
    words = key, bare, bare.removeprefix("co")
    return next((_KIND_OF[word] for word in words if word in _KIND_OF), None)
