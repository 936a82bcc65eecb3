"""Known communities as programs hold them: the public face of a cover."""

from dataclasses import dataclass

import polars as pl

from motiflens.graph import View
from motiflens.results._cover import Cover
from motiflens.runtime import InputError, counted


@dataclass(frozen=True, eq=False, repr=False)
class Groups:
    """Get one from `read_communities`. It serves as `truth` in `describe`, or `by` in `triadic`."""

    _cover: Cover
    _ids: pl.Series  # of the graph that they were read for

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out or guessed when they were read."""
        return self._cover.notes

    def __len__(self) -> int:
        return len(self._cover)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'group')}>"


def cover_of(groups: Groups, view: View) -> Cover:
    """The groups by node number, which they must share with the view."""
    if not groups._ids.equals(view.nodes.ids):
        raise InputError("These communities were read for another graph.")
    return groups._cover
