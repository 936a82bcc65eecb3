"""Which format a text is in. A new format is one more entry in `FORMATS`."""

import re
from collections.abc import Callable, Generator
from dataclasses import dataclass

from motiflens.io._parsed import Parsed
from motiflens.io._text import Text
from motiflens.io.formats._gexf import read_gexf
from motiflens.io.formats._gml import read_gml
from motiflens.io.formats._graphml import read_graphml
from motiflens.io.formats._json import read_json
from motiflens.io.formats._lists import read_adjacency_list, read_sif
from motiflens.io.formats._matrix_market import BANNER, read_matrix_market
from motiflens.io.formats._numbered import read_dimacs, read_metis
from motiflens.io.formats._pajek import read_pajek


@dataclass(frozen=True)
class Format:
    """A graph file format: how to recognise it, and its reader."""

    suffixes: tuple[str, ...]
    signature: str | None  # a pattern for the start of the text
    reader: Callable[[Text], Generator[None, None, Parsed]]


_XML = r"(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>\s*+)*+"
FORMATS = {
    "gexf": Format((".gexf",), _XML + r"<(\w+:)?gexf[\s>]", read_gexf),
    "graphml": Format(
        (".graphml", ".graphmlz", ".xml"),
        r"<(\?xml|!DOCTYPE|!--|((\w+:)?graphml|html)[\s>/])",
        read_graphml,
    ),
    "gml": Format((".gml",), r"((#|Creator|Version)[^\n]*\n\s*+)*+graph\s*\[", read_gml),
    "pajek": Format((".paj",), r"(%[^\n]*\n\s*+)*+\*(vertices|network)\s", read_pajek),
    "mtx": Format((".mtx",), BANNER, read_matrix_market),
    "dimacs": Format(
        (".dimacs", ".clq"), r"(c([ \t][^\n]*)?\n\s*+)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d", read_dimacs
    ),
    "json": Format((".json", ".cyjs", ".jsonl"), r'\{\s*"[^\n"]*"\s*:|\[\s*[\[{]', read_json),
    "metis": Format((".graph", ".metis"), None, read_metis),
    "sif": Format((".sif",), None, read_sif),
    "adjlist": Format((".adjlist",), None, read_adjacency_list),
}
TABLES = ("table", "matrix")

# Unsupported formats. Read as edge lists, they could give a wrong graph and no error.
_REFUSED = {
    "Graphviz DOT": r"(strict\s+)?(di)?graph\b[^\n,;\t{]*+\s*\{",
    "UCINET DL": r"dl[\s,]+(n|nr)\s*=",
    "Tulip": r"\(tlp ",
    "GUESS GDF": r"nodedef>",
    "Netdraw VNA": r"\*(node|tie) data",
    "LEDA": r"(#[^\n]*\n)*+LEDA\.GRAPH",
}


def format_of(text: Text, given: str | None) -> Format | None:
    """Detect the text's format, by its content before its file name. None means a table."""
    if given is not None:
        return FORMATS.get(given)
    for known in FORMATS.values():
        if known.signature and re.match(known.signature, text.start, re.IGNORECASE | re.DOTALL):
            return known
    for name, signature in _REFUSED.items():
        if re.match(signature, text.start, re.IGNORECASE):
            raise text.error(f"this is {name}, which MotifLens does not read. Save it as GraphML.")
    name = text.source.inner_name
    return next((known for known in FORMATS.values() if name.endswith(known.suffixes)), None)
