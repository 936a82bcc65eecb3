"""Which format a text is in. A new format is one more entry in `FORMATS`."""

import re
from collections.abc import Callable, Generator
from dataclasses import dataclass

from motiflens.io.formats._dl import read_dl
from motiflens.io.formats._dot import read_dot
from motiflens.io.formats._gdf import read_gdf
from motiflens.io.formats._gexf import read_gexf
from motiflens.io.formats._gml import read_gml
from motiflens.io.formats._graphml import read_graphml
from motiflens.io.formats._json import read_json
from motiflens.io.formats._lists import read_adjacency_list, read_sif
from motiflens.io.formats._matrix_market import BANNER, read_matrix_market
from motiflens.io.formats._numbered import read_dimacs, read_metis
from motiflens.io.formats._pajek import read_pajek
from motiflens.io.formats._xgmml import read_xgmml
from motiflens.io.parsed._parsed import Parsed
from motiflens.io.source._foreign import foreign_text
from motiflens.io.source._text import Text


@dataclass(frozen=True)
class Format:
    """A graph file format: how to recognise it, and its reader."""

    suffixes: tuple[str, ...]
    signature: str | None  # a pattern for the start of the text
    reader: Callable[[Text], Generator[None, None, Parsed]]


_XML = r"(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>\s*+)*+"
_REMARKS = r"(?:(?://|#)[^\n]*\n\s*+|/\*.*?\*/\s*+)*+"
_NAME = r'\s*+(?:"[^"]*"|[^\s,;{]*+)\s*+' + _REMARKS
FORMATS = {
    "gexf": Format((".gexf",), _XML + r"<(\w+:)?gexf[\s>]", read_gexf),
    "xgmml": Format((".xgmml",), _XML + r"<graph[\s>]", read_xgmml),
    "graphml": Format(
        (".graphml", ".graphmlz", ".xml"),
        r"<(\?xml|!DOCTYPE|!--|((\w+:)?graphml|html)[\s>/])",
        read_graphml,
    ),
    "gml": Format((".gml",), r"((#|Creator|Version)[^\n]*\n\s*+)*+graph\s*\[", read_gml),
    "pajek": Format((".paj",), r"([%#][^\n]*\n\s*+)*+\*(vertices|network)\s", read_pajek),
    "mtx": Format((".mtx",), BANNER, read_matrix_market),
    "dimacs": Format(
        (".dimacs", ".clq"), r"(c([ \t][^\n]*)?\n\s*+)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d", read_dimacs
    ),
    "json": Format(
        (".json", ".cyjs", ".jsonl", ".cx", ".cx2"), r'\{\s*"[^\n"]*"\s*:|\[\s*[\[{]', read_json
    ),
    "dot": Format(
        (".dot", ".gv"), _REMARKS + r"(strict\s+)?(di)?graph\b" + _NAME + r"\{", read_dot
    ),
    "dl": Format((), r"dl[\s,]+(n[rcm]?[\s=,]+\d|format\b)", read_dl),
    "gdf": Format((".gdf",), r"(#[^\n]*\n\s*+)*+(node|edge)def>", read_gdf),
    "metis": Format((".graph", ".metis"), None, read_metis),
    "sif": Format((".sif",), None, read_sif),
    "adjlist": Format((".adjlist",), None, read_adjacency_list),
}
TABLES = ("table", "matrix")


def format_of(text: Text, given: str | None) -> Format | None:
    """Detect the text's format, by its content before its file name. None means a table."""
    if given is not None:
        return FORMATS.get(given)
    for known in FORMATS.values():
        if known.signature and re.match(known.signature, text.start, re.IGNORECASE | re.DOTALL):
            return known
    name = text.source.inner_name
    if problem := foreign_text(text.start, name):
        raise text.error(problem)
    return next((known for known in FORMATS.values() if name.endswith(known.suffixes)), None)
