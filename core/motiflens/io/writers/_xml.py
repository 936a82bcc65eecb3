"""The text of GraphML and GEXF, made a batch of nodes or edges at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from motiflens.runtime import VERSION, Floats, pl

NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
COLOUR = "cluster_colour"
_UNCOLOURED = "#b4bac4"
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ESCAPES |= {space: f"&#{ord(space)};" for space in "\t\n\r"}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_TYPES = {
    "long": r"^(0|-?[1-9][0-9]{0,14})$",
    "double": r"^-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?(e[+-]?[0-9]{1,2})?$",
}
_BATCH = 50_000
_Part: TypeAlias = "str | pl.Series"


@dataclass(frozen=True)
class Content:
    """The nodes and edges to write, with their columns and positions."""

    ids: pl.Series
    node_columns: dict[str, pl.Series]
    positions: Floats  # y downwards; both formats' readers have it upwards
    sources: pl.Series
    targets: pl.Series
    edge_columns: dict[str, pl.Series]
    is_directed: bool

    @property
    def direction(self) -> str:
        return "directed" if self.is_directed else "undirected"

    @property
    def coordinates(self) -> dict[str, pl.Series]:
        x, y = self.positions.T
        return {"x": pl.Series(x), "y": pl.Series(0 - y)}

    @property
    def channels(self) -> dict[str, pl.Series]:
        """Each node's red, green and blue, from 0 to 255; none if there are no clusters."""
        if COLOUR not in self.node_columns or "cluster" not in self.node_columns:
            return {}
        codes = self.node_columns[COLOUR].fill_null(_UNCOLOURED)
        return {
            name: codes.str.slice(1 + 2 * at, 2).str.to_integer(base=16, strict=False)
            for at, name in enumerate("rgb")
        }


def _escaped(column: pl.Series) -> pl.Series:
    return column.cast(pl.String).str.replace_many(_ESCAPES).str.replace_all(NOT_IN_XML, "\ufffd")


def _text(name: str) -> str:
    return str(_escaped(pl.Series([name]))[0])


def _type(name: str, column: pl.Series) -> str:
    """The XML type of a column.

    Text is typed as a number only if that changes no value, like 007.
    """
    if name in ("r", "g", "b"):
        return "int"
    if column.dtype != pl.String:
        return (
            "boolean"
            if column.dtype == pl.Boolean
            else "double"
            if column.dtype.is_float()
            else "long"
        )
    if name in ("label", "cluster") or not column.count():
        return "string"
    return next(
        (kind for kind, form in _TYPES.items() if column.str.contains(form).all()), "string"
    )


def _lines(count: int, *groups: Sequence[_Part]) -> Iterator[str]:
    """Yield batches of lines, each made by concatenating the groups of parts for one row.

    A group in which a value is missing is left out.
    """
    for start in range(0, count, _BATCH):
        pieces = [
            pl.concat_str(
                pl.lit(part if isinstance(part, str) else _escaped(part.slice(start, _BATCH)))
                for part in group
            ).fill_null("")
            for group in (*groups, ["\n"])
        ]
        yield pl.select(pl.concat_str(pieces).str.join("")).item()


def graphml(content: Content) -> Iterator[str]:
    yield f'{_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    data: dict[str, list[list[_Part]]] = {"node": [], "edge": []}
    of_nodes = content.node_columns | content.coordinates | content.channels
    for kind, columns in (("node", of_nodes), ("edge", content.edge_columns)):
        for at, (name, column) in enumerate(columns.items()):
            key, about = (
                f"{kind}{at}",
                f'attr.name="{_text(name)}" attr.type="{_type(name, column)}"',
            )
            yield f'<key id="{key}" for="{kind}" {about}/>\n'
            data[kind].append([f'<data key="{key}">', column, "</data>"])
    yield '<key id="version" for="graph" attr.name="motiflens_version" attr.type="string"/>\n'
    yield f'<graph edgedefault="{content.direction}">\n<data key="version">{VERSION}</data>\n'
    yield from _lines(
        len(content.ids), ['<node id="', content.ids, '">'], *data["node"], ["</node>"]
    )
    ends: list[_Part] = ['<edge source="', content.sources, '" target="', content.targets, '">']
    yield from _lines(len(content.sources), ends, *data["edge"], ["</edge>"])
    yield "</graph>\n</graphml>\n"


def gexf(content: Content) -> Iterator[str]:
    """Yield the text of GEXF 1.2, which more programs read than 1.3."""
    space = "http://www.gexf.net/1.2draft"
    yield f'{_DECLARATION}<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">\n'
    yield f"<meta><creator>MotifLens {VERSION}</creator></meta>\n"
    yield f'<graph mode="static" defaultedgetype="{content.direction}">\n'
    of_nodes, of_edges = dict(content.node_columns), dict(content.edge_columns)
    labels = of_nodes.pop("label", content.ids)
    weights: list[list[_Part]] = [
        [' weight="', of_edges.pop(name), '"']
        for name in [name for name in of_edges if name.lower() == "weight"][:1]
        if _type(name, of_edges[name]) != "string"
    ]
    values: dict[str, list[list[_Part]]] = {"node": [], "edge": []}
    for kind, columns in (("node", of_nodes), ("edge", of_edges)):
        if columns:
            yield f'<attributes class="{kind}" mode="static">\n'
            for at, (name, column) in enumerate(columns.items()):
                key, title = f"{kind}{at}", _text(name)
                yield f'<attribute id="{key}" title="{title}" type="{_type(name, column)}"/>\n'
                values[kind].append([f'<attvalue for="{key}" value="', column, '"/>'])
            values[kind] = [["<attvalues>"], *values[kind], ["</attvalues>"]]
            yield "</attributes>\n"
    x, y = content.coordinates.values()
    channels = [part for name, it in content.channels.items() for part in (f' {name}="', it, '"')]
    yield "<nodes>\n"
    yield from _lines(
        len(content.ids),
        ['<node id="', content.ids, '" label="', labels, '">'],
        *values["node"],
        *[["<viz:color", *channels, "/>"]] * bool(channels),
        ['<viz:position x="', x, '" y="', y, '" z="0.0"/></node>'],
    )
    yield "</nodes>\n<edges>\n"
    numbers = pl.int_range(len(content.sources), eager=True)
    yield from _lines(
        len(numbers),
        ['<edge id="', numbers, '" source="', content.sources, '" target="', content.targets, '"'],
        *weights,
        [">"],
        *values["edge"],
        ["</edge>"],
    )
    yield "</edges>\n</graph>\n</gexf>\n"
