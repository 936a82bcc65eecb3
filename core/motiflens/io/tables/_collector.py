"""Turning batches of an edge table's rows into edges."""

from __future__ import annotations

from motiflens.io.ids._ids import compact
from motiflens.io.large._spool import Spool
from motiflens.io.source._source import Origin
from motiflens.io.tables._grid import LINE, TOTAL, Table
from motiflens.io.tables._layout import Layout
from motiflens.io.tables._lists import names_by_row
from motiflens.runtime import counted, pl, quoted


class EdgeCollector:
    """Adds batches of an edge table's rows to a spool, with ids as integers where possible.

    Where the names in a row are to be linked to each other, each is linked to the row's number.
    """

    def __init__(self, origin: Origin, layout: Layout, spool: Spool) -> None:
        self._origin, self._layout, self._spool = origin, layout, spool
        self.lone = list[pl.Series](), list[pl.Series]()  # sources and targets with no other end
        self._first_incomplete = self._incomplete = self._marked = self._headers = 0
        self._example = ""

    def add(self, frame: pl.DataFrame) -> None:
        frame, ends = self._without_headers(frame), self._layout.ends
        if ends.is_plain:
            source, target = (Table.of(frame).columns[at] for at in ends.columns)
        else:
            frame, source, target = self._spread(frame)
        if source.has_nulls() or target.has_nulls():
            whole = source.is_not_null() & target.is_not_null()
            self._keep_lone(source.filter(~whole), target.filter(~whole), is_last=not whole[-1])
            if ends.is_plain:
                self._first_incomplete = self._first_incomplete or frame[LINE].filter(~whole)[0]
                self._incomplete += int((~whole).sum())
            frame, source, target = frame.filter(whole), source.filter(whole), target.filter(whole)
        others = {} if ends.is_within else self._layout.others
        cells = {name: frame.to_series(at + 1) for name, at in others.items()}
        self._spool.add(
            source := compact(source), compact(target), cells, frame[LINE] if cells else None
        )
        if source.dtype == pl.String:
            marked = source.filter(source.str.starts_with("#") | source.str.starts_with("%"))
            self._marked += len(marked)
            self._example = self._example or "".join(marked.head(1))

    def _keep_lone(self, sources: pl.Series, targets: pl.Series, *, is_last: bool) -> None:
        is_total = is_last and TOTAL.fullmatch(sources[-1] or targets[-1] or "")
        for kept, ids in zip(self.lone, (sources, targets), strict=True):
            kept.append((ids[:-1] if is_total else ids).drop_nulls())

    def _spread(self, frame: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series, pl.Series]:
        """Repeat each row for every pair of a source and a target in it."""
        ends, cells = self._layout.ends, Table.of(frame).columns
        sources, targets = (
            names_by_row([cells[at] for at in columns], mark)
            for columns, mark in zip((ends.sources, ends.targets), ends.marks, strict=True)
        )
        if ends.is_within:
            targets = names_by_row([frame[LINE]], None)
        elif not any(
            it.startswith("@") for it in self._layout.sample.columns[ends.sources[0]].values
        ):
            targets = targets.list.eval(pl.element().str.strip_prefix("@"))  # a mention
        pairs = (sources.list.len().cast(pl.Int64) * targets.list.len()).sum()
        self._origin.check_implied(self._spool.count + int(pairs))
        rows = pl.DataFrame({"source": sources, "target": targets}).with_row_index()
        rows = rows.explode("source", empty_as_null=True).explode("target", empty_as_null=True)
        return frame[rows["index"]], rows["source"], rows["target"]

    def _without_headers(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Drop repeats of the header, which concatenated files have."""
        cells, layout = Table.of(frame).columns, self._layout
        ends = layout.ends.columns
        is_text = layout.has_header and cells[ends[0]].dtype == pl.String
        if not is_text or layout.names[ends[0]] not in cells[ends[0]]:
            return frame
        same = (
            (column == name).fill_null(at not in ends)  # other cells may be empty
            for at, (column, name) in enumerate(zip(cells, layout.names, strict=True))
        )
        rest = frame.filter(~pl.all_horizontal(same))
        self._headers += len(frame) - len(rest)
        return rest

    def notes(self) -> list[str]:
        notes = [f"Skipped {counted(self._headers, 'repeat')} of the header."] * bool(self._headers)
        if self._incomplete:
            notes.append(
                f"Took no edge from {counted(self._incomplete, 'row')} with an end missing, first "
                f"on {self._origin.unit} {self._first_incomplete}. Nodes named there are kept."
            )
        if self._marked:
            notes.append(
                f"Read {counted(self._marked, 'row')} starting like {quoted(self._example)} as "
                "edges. A comment has a space after its # or %."
            )
        return notes
