"""Which format a file is in. A new format is one more entry in `_FORMATS`."""

import re
from collections.abc import Callable, Generator
from dataclasses import dataclass

from motiflens.io._edge_table import Edges, read_edge_table
from motiflens.io._matrix_market import BANNER, read_matrix_market
from motiflens.io._text import WHAT_IS_READ, Text

Reader = Callable[[Text, bool | None], Generator[float, None, Edges]]


@dataclass(frozen=True)
class _Format:
    name: str
    suffixes: tuple[str, ...]
    signature: str | None  # a pattern for the start of the text
    reader: Reader | None = None


# Those with no reader are known only so that they are refused: read as an edge list, several
# would give a wrong graph and no error.
_FORMATS = (
    _Format("a Matrix Market file", (".mtx",), BANNER, read_matrix_market),
    _Format("XML, such as GraphML or GEXF", (), r"<(\?xml|!DOCTYPE|!--|(graphml|gexf|html)[\s>])"),
    _Format("a GML file", (".gml",), r"((#|Creator|Version)[^\n]*\n\s*)*graph\s*\["),
    _Format("a Pajek file", (), r"(%[^\n]*\n\s*)*\*(vertices|network)\s"),
    _Format("a DIMACS file", (), r"(c( [^\n]*)?\n)*p (edge|col|sp|max) +\d"),
    _Format("a METIS file", (".graph", ".metis"), None),
    _Format("a SIF file", (".sif",), None),
    _Format("an adjacency list", (".adjlist",), None),
    _Format("a DOT file", (".dot", ".gv"), r"(strict )?(di)?graph [^\n]*\{\s*\n"),
    _Format("JSON", (".json",), r"\{\s*\"|\[\s*[\[{]"),
)


def reader_for(text: Text) -> Reader:
    name, start = text.path.name.lower().removesuffix(".gz"), text.blocks[0][:65536].lstrip()
    for known in _FORMATS:
        if name.endswith(known.suffixes) or (
            known.signature and re.match(known.signature, start, re.IGNORECASE)
        ):
            if known.reader is None:
                raise text.error(f"this is {known.name}. {WHAT_IS_READ}")
            return known.reader
    return read_edge_table
