"""XML as a stream of elements. Nothing is fetched, and no entity grows without bound."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any, Protocol
from xml.parsers import expat

from motiflens.io import _limits as limits
from motiflens.io.source._foreign import foreign_xml
from motiflens.io.source._text import Text
from motiflens.runtime import quoted

X, Y = "\0x", "\0y"  # keys for a node's position in `values`; no real attribute has such a name
_STEP = 1 << 17  # characters between pauses
_LONGEST_TAG = limits.LONGEST_LINE // 8  # expat rescans an unfinished tag at every step
_ENDS_EARLY = {
    expat.errors.codes[name]
    for name in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


@dataclass(slots=True)
class Element:
    """An XML element. Tag and attribute names are in lower case, and tags have no namespace."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    values: dict[str, str | None] = field(default_factory=dict)  # for the reader's own use
    texts: list[str] = field(default_factory=list)

    def get(self, name: str) -> str | None:
        return self.attributes.get(name)

    def word(self, name: str) -> str:
        """An attribute's value as a keyword: trimmed and in lower case."""
        return self.attributes.get(name, "").strip().lower()

    @property
    def text(self) -> str:
        return "".join(self.texts).strip()

    def above(self, *tags: str) -> "Element | None":
        element = self.parent
        while element is not None and element.tag not in tags:
            element = element.parent
        return element


class Handler(Protocol):
    """What `parse_xml` passes each element to."""

    def closed(self, element: Element) -> None: ...


class _Parser:
    """An expat parser that builds `Element`s, and limits nesting and entities."""

    def __init__(self, text: Text, root: str, handler: Handler) -> None:
        self._text, self._root, self._handler = text, root, handler
        self._open: Element | None = None
        self._depth = self.skipped_lines = 0
        self._tags: dict[str, str] = {}
        self.expat = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = self._declare
        parser.SkippedEntityHandler = lambda name, _: self._declare(name, False, None)

    @property
    def line(self) -> int:
        return self.expat.CurrentLineNumber + self.skipped_lines

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if (tag := self._tags.get(name)) is None:
            tag = self._tags[name] = name.rpartition(":")[2].lower()
        if self._open is None and tag != self._root:
            unknown = f"this XML holds {quoted(name)}, not GraphML, GEXF or XGMML."
            raise self._text.error(foreign_xml(tag) or unknown)
        self._depth += 1
        if self._depth > limits.DEEPEST_NESTING:
            raise self._text.error(f"this is nested over {self._depth - 1} deep.", self.line)
        if attributes and not "".join(attributes).islower():
            attributes = {key.lower(): value for key, value in attributes.items()}
        self._open = Element(tag, attributes, self.line, self._open)

    def _characters(self, text: str) -> None:
        if self._open is not None and (self._open.texts or not text.isspace()):
            self._open.texts.append(text)

    def _end(self, _name: str) -> None:
        assert self._open is not None
        self._handler.closed(self._open)
        self._open, self._depth = self._open.parent, self._depth - 1

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: Any) -> None:
        if is_parameter or value is None or "&" in value or len(value) > limits.LONGEST_ENTITY:
            problem = (
                "refers to another file or entity, or is long. Such entities are not expanded."
            )
            raise self._text.error(f"the XML entity {quoted(name)} {problem}", self.line)


def parse_xml(text: Text, root: str, handler: Handler) -> Generator[None, None, None]:
    """Parse the text, passing each element to the handler as it closes."""
    parser, started, fed = _Parser(text, root, handler), False, 0
    try:
        for piece in text.pieces():
            if not started:  # editors put blank lines before the declaration
                rest = piece.lstrip()
                parser.skipped_lines += piece.count("\n", 0, len(piece) - len(rest))
                piece, started = rest, bool(rest)
            for at in range(0, len(piece), _STEP):
                parser.expat.Parse(data := piece[at : at + _STEP].encode(), False)
                if (fed := fed + len(data)) - parser.expat.CurrentByteIndex > _LONGEST_TAG:
                    raise text.error(f"a tag is longer than {_LONGEST_TAG >> 20} MB.", parser.line)
                yield
        parser.expat.Parse("", True)
    except expat.ExpatError as error:
        problem = f"the XML is not valid: {expat.errors.messages[error.code]}."
        if error.code in _ENDS_EARLY:
            problem = "the XML ends in the middle. The file may be cut short."
        raise text.error(problem, error.lineno + parser.skipped_lines) from error
