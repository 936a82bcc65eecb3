"""What is said about a cluster, in JSON lines, CSV files, the terminal and the window alike."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from motiflens.motifs import CLIQUES
from motiflens.results._cluster import Cluster, hand_edits, measure_text, sweep_of
from motiflens.results._editing import EDITED_NOTE
from motiflens.runtime import amount_text, counted, listed


class Fact(NamedTuple):
    """One field of a cluster. Its value must be quick to get, and must not build the view.

    Attributes:
        name: Its key in a JSON line, and the name of its CSV column.
        value: Gives its value as plain JSON.
        needs_column: A CSV gets a column for it, after the nodes' attributes, if this holds for
            some cluster in the file.
        remark: Gives a sentence for the terminal and the window, or "" if there is nothing to say.
    """

    name: str
    value: Callable[[Cluster], object]
    needs_column: Callable[[Cluster], bool] = lambda _: False
    remark: Callable[[Cluster], str] = lambda _: ""


def _is_edited(cluster: Cluster) -> bool:
    return any(hand_edits(cluster))


def _by_hand(ids: tuple[str, ...], verb: str) -> str:
    if not ids:
        return ""
    return f"{listed(ids)} {'was' if len(ids) == 1 else 'were'} {verb} by hand."


FACTS = [
    Fact("method", attrgetter("method")),
    Fact("motif", attrgetter("motif"), needs_column=lambda it: sweep_of(it).motif not in CLIQUES),
    Fact("order", attrgetter("order")),
    Fact("weight", attrgetter("weight")),
    Fact("filter", lambda it: sweep_of(it).view.filters.description or None),
    Fact("members", attrgetter("members")),
    Fact("cut", attrgetter("cut")),
    Fact("volume", attrgetter("volume")),
    Fact("conductance", attrgetter("conductance")),
    Fact(
        "added_by_hand",
        lambda it: hand_edits(it).added,
        needs_column=_is_edited,
        remark=lambda it: _by_hand(hand_edits(it).added, "added"),
    ),
    Fact(
        "dropped_by_hand",
        lambda it: hand_edits(it).dropped,
        needs_column=_is_edited,
        remark=lambda it: _by_hand(hand_edits(it).dropped, "dropped"),
    ),
    Fact("seconds", attrgetter("seconds")),
    Fact("notes", attrgetter("notes")),
]


class Description(NamedTuple):
    """A cluster in words."""

    headline: str  # such as "12 nodes · triangle conductance 0.123"
    counts: str  # such as "cut 3 · volume 40"
    view: str  # the filters and weights that it was computed with; empty if there are none
    remarks: tuple[str, ...]  # whole sentences: its notes, and then the facts' remarks


def describe(cluster: Cluster) -> Description:
    """Put a cluster into words. This is quick, and does not build the cluster's view."""
    view = sweep_of(cluster).view
    remarks = (fact.remark(cluster) for fact in FACTS)
    notes = (it for it in cluster.notes if it != EDITED_NOTE or not _is_edited(cluster))
    return Description(
        f"{counted(cluster.size, 'node')} · {measure_text(cluster)}",
        f"cut {amount_text(cluster.cut)} · volume {amount_text(cluster.volume)}",
        (view.plain if cluster.weight is None else view).description,
        (*notes, *filter(None, remarks)),
    )


def record_of(cluster: Cluster) -> dict[str, object]:
    """Every fact about a cluster, by its key in a JSON line."""
    return {fact.name: fact.value(cluster) for fact in FACTS}
