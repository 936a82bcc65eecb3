"""`Groups`, the public wrapper of a `Cover` of known communities."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from motiflens.graph import View
from motiflens.results._cover import Cover
from motiflens.runtime import InputError, counted, pl


@dataclass(frozen=True, eq=False, repr=False)
class Groups:
    """Named groups of nodes, from `read_communities` or `read_sets`.

    They serve as `truth` in `describe`, as `by` in `triadic`, or as `sets` in `explain_cluster`.
    """

    _cover: Cover
    _ids: pl.Series  # the node ids of the graph that they were read for

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out or guessed when they were read."""
        return self._cover.notes

    def to_frame(self) -> pl.DataFrame:
        """Make a polars table of the memberships.

        Returns:
            A row for each member of each group: `group` and `node`.

        Example:
            >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
            >>> from pathlib import Path
            >>> _ = Path("known.txt").write_text("1 2 3\\n3 4\\n")
            >>> motiflens.read_communities(graph, "known.txt").to_frame().row(-1)
            ('line 2', '4')
        """
        cover = self._cover
        order = np.argsort(cover.numbers, kind="stable")
        groups, nodes = (
            cover.names.gather(cover.numbers[order]),
            self._ids.gather(cover.owners[order]),
        )
        return pl.DataFrame({"group": groups, "node": nodes})

    def __len__(self) -> int:
        return len(self._cover)

    def __repr__(self) -> str:
        covered = int(np.count_nonzero(np.diff(self._cover.starts)))
        return f"<{counted(len(self), 'group')} of {counted(covered, 'node')}>"


def cover_of(groups: Groups, view: View) -> Cover:
    """The `Cover` behind the groups. They must have been read for a graph with the view's ids."""
    if not groups._ids.equals(view.nodes.ids):
        raise InputError("These communities were read for another graph.")
    return groups._cover
