"""Conditions such as `weight>=0.7`, and the filters that they make up."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from motiflens.graph._dataset import Dataset
from motiflens.graph.columns._columns import Column, holds_times
from motiflens.graph.columns._edge_list import EdgeData
from motiflens.graph.columns._nodes import NodeTable
from motiflens.runtime import InputError, Ints, listed, quoted

OPERATORS = ("!=", "<=", ">=", "=", "<", ">")
DEGREE, CORE, COMPONENT, ID = OWN_COLUMNS = ("degree", "core", "component", "id")
"""What conditions on nodes can test besides attributes. Component 1 is the largest."""
COLUMN = "column:"
"""Before an attribute's name, this tells it from a column or grouping of ours of the same name."""
_OPERATOR = re.compile("==|" + "|".join(OPERATORS))
_ALTERNATIVE = re.compile(r"(?:\\[\\|]|[^|])+")
_LISTED = 4  # values in a description


@dataclass(frozen=True)
class Condition:
    """A test of one column. With `=` or `!=` there may be several values, of which any matches."""

    column: str
    operator: str
    values: tuple[str, ...]
    title: str = field(default="", compare=False)  # what to call it, if not by its parts

    def __str__(self) -> str:
        """The test as `--keep-edges` and `--keep-nodes` take it."""
        values = (value.replace("\\", "\\\\").replace("|", "\\|") for value in self.values)
        text = "|".join(values)
        return f"{self.column}{self.operator}{' ' * text.startswith('=')}{text}"

    @property
    def description(self) -> str:
        """The test in a few words, for people."""
        if self.title or self == LARGEST_COMPONENT:
            return self.title or LARGEST_COMPONENT.title
        shown = ", ".join(self.values[:_LISTED])
        if len(self.values) > _LISTED:
            shown += f" and {len(self.values) - _LISTED:,} more"
        sign = {"=": "is", "!=": "is not", "<=": "≤", ">=": "≥"}.get(self.operator, self.operator)
        return f"{self.column.removeprefix(COLUMN)} {sign} {shown}"


LARGEST_COMPONENT = Condition(COMPONENT, "=", ("1",), "the largest component")


@dataclass(frozen=True)
class Filters:
    """Conditions that must all hold.

    Those on edges apply first, to rows. Degrees and core numbers are then those that the remaining
    edges give. Components come last, and are those of what all other conditions leave.
    """

    edges: tuple[Condition, ...] = ()
    nodes: tuple[Condition, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.edges or self.nodes)

    def __add__(self, other: "Filters") -> "Filters":
        edges, nodes = self.edges + other.edges, self.nodes + other.nodes
        return Filters(tuple(dict.fromkeys(edges)), tuple(dict.fromkeys(nodes)))

    @property
    def description(self) -> str:
        """Such as "edges: weight ≥ 0.7; nodes: degree ≥ 2"."""
        kinds = {"edges": self.edges, "nodes": self.nodes}
        return "; ".join(
            f"{kind}: {', '.join(one.description for one in conditions)}"
            for kind, conditions in kinds.items()
            if conditions
        )


def parse_filters(
    dataset: Dataset,
    edges: str | Iterable[str],
    nodes: str | Iterable[str],
    table: NodeTable | None = None,
) -> Filters:
    """Read tests as the user wrote them. Columns get the names that the dataset has for them.

    `table` stands in for its nodes, if they have computed attributes too.
    """
    table = dataset.nodes if table is None else table
    on_edges, on_nodes = ([tests] if isinstance(tests, str) else tests for tests in (edges, nodes))
    return Filters() + Filters(
        tuple(_parse(test, lambda name: edge_column(dataset, name).name) for test in on_edges),
        tuple(_parse(test, partial(_node_column_name, table)) for test in on_nodes),
    )


def edge_column(dataset: Dataset, name: str) -> Column:
    """An edge column by its name or number.

    If no column is called "time", that means the only one that holds times. "weight" likewise
    means the only other column of numbers, if the file gave it no name.
    """
    data = EdgeData() if dataset.edge_list is None else dataset.edge_list.data
    try:
        return data.column(name)
    except InputError:
        fits = _STAND_INS.get(name.casefold())
        columns = [one for one in data.typed_columns.values() if fits is not None and fits(one)]
        if len(columns) != 1:
            raise
        return columns[0]


def _is_unnamed_number(column: Column) -> bool:
    is_unnamed = re.fullmatch(r"column \d+", column.name) is not None
    return is_unnamed and column.head.is_numeric and not holds_times(column)


_STAND_INS = {"time": holds_times, "weight": _is_unnamed_number}


def attribute_as_column(name: str) -> str:
    """How a condition names a node attribute."""
    return COLUMN + name if name in OWN_COLUMNS or name.startswith(COLUMN) else name


def nodes_condition(table: NodeTable, nodes: Ints, title: str, *, keep: bool) -> Condition:
    """The condition that keeps only these nodes, or all but them."""
    return Condition(ID, "=" if keep else "!=", tuple(table.ids_of(np.sort(nodes))), title)


def _parse(test: str, known_name: Callable[[str], str]) -> Condition:
    """A column's name may itself hold an operator, so each place for one is tried."""
    errors = []
    for found in _OPERATOR.finditer(test := str(test)):
        name, operator = test[: found.start()].strip(), found[0].replace("==", "=")
        parts = _ALTERNATIVE.findall(test[found.end() :].strip())
        values = tuple(re.sub(r"\\([\\|])", r"\1", part) for part in parts)
        try:
            condition = Condition(known_name(name), operator, values)
        except InputError as error:
            errors.append(error)
            continue
        if not values or (len(values) > 1 and operator not in ("=", "!=")):
            raise InputError(f"The test {quoted(test)} needs one value after {operator}.")
        return condition
    raise next(iter(errors), None) or InputError(
        f"{quoted(test)} is no test. Write a column, one of = != < <= > >=, and a value, as in "
        '"weight>=0.7". In a shell, put it in quotes.'
    )


def _node_column_name(table: NodeTable, name: str) -> str:
    if name in OWN_COLUMNS:
        return name
    wanted = name if name in table.columns else name.removeprefix(COLUMN)
    alike = [known for known in table.columns if known.casefold() == wanted.casefold()]
    if wanted in table.columns or len(alike) == 1:
        return attribute_as_column(wanted if wanted in table.columns else alike[0])
    if name.casefold() in OWN_COLUMNS:
        return name.casefold()
    known = listed([*table.columns, *OWN_COLUMNS], most=14)
    raise InputError(f"The nodes have no column {quoted(name)} to test. They have {known}.")
