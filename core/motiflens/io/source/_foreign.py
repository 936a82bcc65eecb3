"""Formats that MotifLens knows but does not read. As tables, they could give a wrong graph."""

import re
from dataclasses import dataclass

_AS_GRAPHML = "Save it as GraphML or as a table of edges."


@dataclass(frozen=True)
class _Foreign:
    """A format, known by any one of its first bytes, its text's start, or its XML root."""

    name: str
    magic: bytes | None = None
    signature: str | None = None
    root: str | None = None
    suffixes: tuple[str, ...] = ()  # only where the content cannot tell
    advice: str = _AS_GRAPHML

    @property
    def problem(self) -> str:
        return f"this is {self.name}, which MotifLens does not read. {self.advice}".strip()


_FOREIGN = (
    _Foreign("a PDF document", rb"%PDF-", advice=""),
    _Foreign("a picture", rb"\x89PNG|\xff\xd8\xff", root="svg", advice=""),
    _Foreign("a 7-Zip archive", rb"7z\xbc\xaf", advice="Unpack it first."),
    _Foreign("a RAR archive", rb"Rar!\x1a", advice="Unpack it first."),
    _Foreign("compressed with Zstandard", rb"\x28\xb5\x2f\xfd", advice="Unpack it first."),
    _Foreign("an SQLite database", rb"SQLite format"),
    _Foreign("a MATLAB 7.3 file (HDF5)", rb"MATLAB 7\.3", advice="Save it with -v7."),
    _Foreign("HDF5", rb"\x89HDF\r"),
    _Foreign("a Python pickle", rb"\x80[\x02-\x05]", suffixes=(".pkl", ".pickle", ".gpickle")),
    _Foreign("a PyTorch file", suffixes=(".pt", ".pth")),
    _Foreign("R's own format (RDS or RData)", rb"RD[AXB][23]\n|X\n\0\0\0[\x02\x03]"),
    _Foreign("graph-tool's gt", "⛾ gt".encode()),
    _Foreign("Arrow or Feather", rb"ARROW1\0|FEA1\0", advice="Save it as Parquet or CSV."),
    _Foreign("an SPSS file", rb"\$FL[23]@", advice="Save it as CSV."),
    _Foreign("a Stata file", rb"<stata_dta>", suffixes=(".dta",), advice="Save it as CSV."),
    _Foreign("UCINET's binary format", suffixes=(".##h", ".##d"), advice="Export it as DL."),
    _Foreign("a Cytoscape session", suffixes=(".cys",), advice="Export the network as CX."),
    _Foreign("a Gephi project", root="gephifile", suffixes=(".gephi",), advice="Export GEXF."),
    _Foreign("Tulip", signature=r"\(tlp "),
    _Foreign("Netdraw VNA", signature=r"\*(node|tie) (data|properties)"),
    _Foreign("LEDA", signature=r"(#[^\n]*\n)*+LEDA\.GRAPH"),
    _Foreign(
        "the Trivial Graph Format (TGF)",
        signature=r"[01] [^\d\n]+\n(\d[^\n]*\n)++#\n\d",
        suffixes=(".tgf",),
    ),
    _Foreign("LGL", signature=r"(# \S+\n(\S+( [-+.\de]+)?\n)++){3}", suffixes=(".lgl",)),
    _Foreign("graph6", signature=">>(graph|sparse|digraph)6<<", suffixes=(".g6", ".s6", ".d6")),
    _Foreign("Turtle (RDF)", signature=r"(#[^\n]*\n\s*+)*+(@prefix|@base|prefix)\s+[\w-]*:?\s*<"),
    _Foreign("an OBO ontology", signature=r"format-version: \d"),
    _Foreign("Mermaid", signature=r"(graph|flowchart) (TD|TB|BT|LR|RL)\b(?!\s*\{)"),
    _Foreign("Cypher", signature=r"(:?begin\s+)?(create|merge)\s*\(\w*\s*[:{]"),
    _Foreign("a Newick tree", signature="#NEXUS", suffixes=(".nwk", ".newick")),
    _Foreign("an assembly graph (GFA)", signature=r"H\tVN:Z:", suffixes=(".gfa",)),
    _Foreign("Harwell-Boeing", suffixes=(".rua", ".rsa", ".psa", ".hb"), advice="Save it as mtx."),
    _Foreign("YAML", suffixes=(".yaml", ".yml"), advice="Save it as JSON."),
    _Foreign("RDF/XML, such as BioPAX or OWL", root="rdf"),
    _Foreign("a pathway (KGML or GPML)", root="pathway"),
    _Foreign("SBML", root="sbml"),
    _Foreign("SBGN-ML", root="sbgn"),
    _Foreign("PSI-MI XML", root="entryset", advice="Download it as MITAB."),
    _Foreign("GXL", root="gxl"),
    _Foreign("DyNetML", root="dynamicnetwork"),
)
_ARCHIVES = (".cys", ".gephi", ".pt", ".pth")  # zip files, which would else be searched for a graph


def foreign_archive(name: str) -> str | None:
    """Say why a zip file with this name cannot be read, or return None if it may hold a graph.

    The functions below do the same for a file's first bytes, its text and its XML root.
    """
    return foreign_text("", name) if name.endswith(_ARCHIVES) else None


def foreign_bytes(head: bytes, name: str) -> str | None:
    found = (it for it in _FOREIGN if it.magic and re.match(it.magic, head))
    return next((it.problem for it in found), foreign_text("", name) if b"\0" in head else None)


def foreign_text(start: str, name: str) -> str | None:
    for it in _FOREIGN:
        if name.endswith(it.suffixes) or (it.signature and re.match(it.signature, start, re.I)):
            return it.problem
    return None


def foreign_xml(root: str) -> str | None:
    return next((it.problem for it in _FOREIGN if it.root == root), None)
