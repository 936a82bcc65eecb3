"""What a cluster is: its name, what its members share, and their roles."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, replace

from motiflens.explain._enrichment import enrichment
from motiflens.explain._names import name_of
from motiflens.explain._roles import Roles, roles_of
from motiflens.explain._terms import Term, term_frame
from motiflens.graph import node_frame
from motiflens.results import Cluster, Cover, Groups, cover_of, member_nodes, sweep_of
from motiflens.runtime import counted, finish, one_of, pl, quoted, require_polars, silent


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """What `explain_cluster` gives.

    Attributes:
        name: A name from what stands out or, if nothing is typical, from the most central members.
        enriched: The terms with a `q` of at most 0.05 that two or more members have, best first.
    """

    name: str
    enriched: tuple[Term, ...]
    _cluster: Cluster
    _sources: int  # the attributes and files that were looked at
    _roles: Roles | None = None

    def to_frame(self, of: str = "terms") -> pl.DataFrame:
        """Make a polars table of the terms, the members' roles, or the outsiders.

        Args:
            of: "terms", "members" or "outsiders".

        Returns:
            For terms, the attributes of `Term`; each is followed by its similar ones, which name it
            in `folded_into`. For members, `node`, `share_inside` (of its motifs; null if it is in
            none) and `links_out`. For the 100 outsiders with most links to members, `node`,
            `links_in` and `degree`. Nodes' attributes follow.

        Example:
            >>> edges = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
            >>> graph = motiflens.from_edges(edges)
            >>> about = motiflens.explain_cluster(motiflens.cluster(graph, 1))
            >>> about.to_frame("outsiders").rows()
            [('4', 1, 3)]
        """
        if one_of("table", of, ("terms", "members", "outsiders")) == "terms":
            return term_frame(self.enriched)
        view, roles = sweep_of(self._cluster).view, self._roles
        assert roles is not None
        if of == "members":
            own = {"share_inside": roles.shares, "links_out": roles.links_out}
            return node_frame(view, member_nodes(self._cluster), own)
        nodes, links, degrees = roles.outsiders
        return node_frame(view, nodes, {"links_in": links, "degree": degrees})

    def __repr__(self) -> str:
        return f"<Explanation {quoted(self.name)}, with {counted(len(self.enriched), 'term')}>"


def explain_cluster(cluster: Cluster, sets: Groups | Iterable[Groups] = ()) -> Explanation:
    """Say what is over-represented among a cluster's members, name it, and find its bridges.

    Args:
        cluster: Any cluster. It is compared with the graph that it was found in, as filtered.
        sets: What `read_sets` gave, for one file or several. The node attributes are always used.

    Returns:
        Its explanation.

    Example:
        >>> graph = motiflens.lfr("LFR-1")
        >>> about = motiflens.explain_cluster(motiflens.cluster(graph, graph.ids()[0]))
        >>> about.name == f"community {graph.attribute('community')[0]}"
        True
    """
    view = sweep_of(cluster).view
    covers = [cover_of(one, view) for one in ([sets] if isinstance(sets, Groups) else sets)]
    return finish(with_roles(finish(explaining(cluster, covers))))


def explaining(
    cluster: Cluster, sets: Sequence[Cover], labels: pl.Series | None = None
) -> Generator[None, None, Explanation]:
    """Find the terms that stand out in a cluster, and name it.

    If no term gives a name, the most central members do, by `labels` or else by their own labels.
    """
    require_polars("Explaining a cluster")
    view, members = sweep_of(cluster).view, member_nodes(cluster)
    yield from silent(view.prepare())
    terms, sources = yield from enrichment(view, members, sets)
    labels = view.nodes.labels if labels is None else labels
    name = yield from name_of(view, members, terms, sources, labels)
    return Explanation(name, tuple(terms), cluster, sources)


def with_roles(explanation: Explanation) -> Generator[None, None, Explanation]:
    return replace(explanation, _roles=(yield from roles_of(explanation._cluster)))


def roles_in(explanation: Explanation) -> Roles | None:
    """The members' roles, if they have been counted."""
    return explanation._roles


def why_no_terms(explanation: Explanation) -> str:
    """What to tell the user in place of an empty list of terms."""
    if explanation._sources == 0:
        return "Nothing to go by: the nodes have no attribute to compare, and there are no sets."
    return "Nothing stands out: no term is commoner among the members than chance would explain."
