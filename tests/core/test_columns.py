"""Typed columns: what kind each is, and what its cells become."""

from datetime import datetime

import polars as pl
import pytest

import motiflens
from motiflens.graph.columns import _columns
from motiflens.graph.columns._columns import Columns, Kind

MARCH = datetime(2024, 3, 31)


def column(*cells):
    return Columns({"c": pl.Series(cells, dtype=pl.String)})["c"]


@pytest.mark.parametrize(
    ("cells", "kind", "typed"),
    [
        (["1", None, "-3"], Kind.NUMBER, [1, None, -3]),
        (["1,5", "NA", "\u22122e3"], Kind.NUMBER, [1.5, None, -2000.0]),
        (
            ["2024-03-31", None, "2024/03/31 14:05"],
            Kind.TIME,
            [MARCH, None, MARCH.replace(hour=14, minute=5)],
        ),
        (["31.03.2024", "n/a"], Kind.TIME, [MARCH, None]),
        (["a", "b", "a", "b"], Kind.CATEGORY, None),
        ([None, None], Kind.CATEGORY, None),
        (["ann", "bo", "cy"], Kind.TEXT, None),
        (["1", "2", "high"], Kind.TEXT, None),
        (["007", "008", "12"], Kind.TEXT, None),
        (["1234567890123456789012", "1", "2"], Kind.TEXT, None),
        (["01/02/2024", "03/04/2024", "05/06/2024"], Kind.TEXT, None),
        (["1,234", "5,678"], Kind.NUMBER, None),
    ],
)
def test_cells_are_typed_only_where_that_cannot_misread_them(cells, kind, typed):
    found = column(*cells)
    assert found.kind is kind
    assert found.typed.to_list() == (cells if typed is None else typed)
    assert list(map(type, found.typed)) == list(map(type, typed or cells))


@pytest.mark.parametrize(
    "ascending",
    [["9", "010", "11,5"], ["31.03.2024", "1.04.2024", "1.01.2025"], ["a", "B", "c"]],
)
def test_values_sort_as_their_kind(ascending):
    assert column(*ascending).sort_keys.arg_sort().to_list() == [0, 1, 2]


def test_a_column_is_parsed_once(monkeypatch):
    parsed, parse = [], _columns.parse_numbers
    monkeypatch.setattr(
        _columns, "parse_numbers", lambda text: parsed.append(text.name) or parse(text)
    )
    graph = motiflens.from_edges([(0, 1), (1, 2)], columns={"w": [0.5, 2]})
    for _ in range(2):
        motiflens.balls(graph, weight="w", scale_weights=True)
        motiflens.balls(graph, time="w")
        graph.to_frame()
    assert parsed == ["w"]
