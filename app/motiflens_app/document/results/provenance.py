"""How a cluster was found: enough to name it, to save it, and to find it again."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import chain
from typing import Any, ClassVar, NamedTuple

import numpy as np

from motiflens import Cluster, __version__
from motiflens.graph import View
from motiflens.results import member_nodes, part_size, seed_nodes, sweep_of, version_of
from motiflens_app.document.results.command_line import (
    Command,
    Words,
    filter_words,
    options,
    weight_words,
)


class ScoreColumn(NamedTuple):
    """The title of the members' scores in a table, and how to format one."""

    title: str
    text: Callable[[Any], str]


@dataclass(frozen=True)
class HandEdits:
    """The nodes that the user added to a cluster or dropped from it, by id."""

    origin: str  # how the cluster was found, in words
    options: Words  # the subcommand's options that give it as it was
    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()

    def then(self, added: Sequence[str], dropped: Sequence[str]) -> "HandEdits":
        """With further edits. Adding a node that was dropped only takes that back, and so on."""
        return replace(
            self,
            added=_net(self.added, added, self.dropped, dropped),
            dropped=_net(self.dropped, dropped, self.added, added),
        )


def _net(before: Sequence[str], new: Sequence[str], *opposites: Sequence[str]) -> tuple[str, ...]:
    undone = set(chain(*opposites))
    return tuple(node for node in (*before, *new) if node not in undone)


@dataclass(frozen=True)
class Provenance:
    """The settings that gave a cluster. Each way of finding clusters has a subclass.

    `run` identifies the run that found the cluster. It is new for each instance, is shared by all
    cuts of that run's curve, and is ignored when two instances are compared.
    """

    settings: Any  # a dataclass whose fields are plain JSON
    extra: Command = field(default_factory=Command)  # options that the settings cannot tell
    edits: HandEdits | None = None
    run: object = field(default_factory=object, compare=False, repr=False)

    kinds: ClassVar[dict[str, type["Provenance"]]] = {}  # every subclass, by its `kind`
    kind: ClassVar[str]  # the name that projects store
    subcommand: ClassVar[str]
    score_column: ClassVar[ScoreColumn | None] = None  # None for a plain "Score"
    has_ladder: ClassVar[bool] = True  # whether other cuts of its curve are worth offering
    uses_weights: ClassVar[bool] = True  # if not, its clusters hold whatever the weights are
    is_module: ClassVar[bool] = False  # it is drawn together with the kept modules
    is_group: ClassVar[bool] = False  # chosen by name; its members may lie all over the graph

    def __init_subclass__(cls) -> None:
        Provenance.kinds[cls.kind] = cls

    @staticmethod
    def parse_settings(values: dict[str, Any]) -> Any:
        """Check and rebuild the settings that a project stored."""
        raise NotImplementedError

    def options(self, cluster: Cluster) -> Words:
        """The subcommand's options that give this cluster."""
        raise NotImplementedError

    def method_title(self, cluster: Cluster) -> str:
        """The method's name for the user. Raises KeyError if the cluster names an unknown one."""
        raise NotImplementedError

    def origin(self, cluster: Cluster | None, seeds: str) -> str:
        """How the cluster was found, in a few words, given those for its seeds."""
        return f"Around {seeds}"

    @property
    def is_loose(self) -> bool:
        """Whether its clusters can be tightened, and have not been."""
        return False

    def tightening(self, cluster: Cluster) -> Generator[None, None, "Result"]:
        raise NotImplementedError

    def stored_settings(self) -> dict[str, Any]:
        """The settings as plain values, which `parse_settings` reads again."""
        return asdict(self.settings)

    def command(self, cluster: Cluster) -> Command:
        view = sweep_of(cluster).view
        if (edits := self.edits) is None:
            own = self.options(cluster)
        else:
            own = *edits.options, *options(add=list(edits.added), drop=list(edits.dropped))
        words = *filter_words(view), *weight_words(view.weighting), *own
        is_exact = cluster.final and version_of(cluster) == __version__
        return Command((self.subcommand, *words), is_exact=is_exact).then(self.extra)


class Result(NamedTuple):
    """A cluster with how it was found."""

    cluster: Cluster
    provenance: Provenance
    title: str | None = None  # a group's own name, which it keeps

    @property
    def view(self) -> View:
        """What it was computed on. It may not be built."""
        return sweep_of(self.cluster).view

    @property
    def view_description(self) -> str:
        """Its filters and weights in words; empty if it has none."""
        return (self.view.plain if self.cluster.weight is None else self.view).description

    def is_from(self, view: View) -> bool:
        """Whether it was computed with this view's filters and, if they matter, its weights."""
        own = self.view
        if self.provenance.uses_weights and own.weighting != view.weighting:
            return False
        one, other = own.filters, view.filters
        return one == other or (set(one.edges), set(one.nodes)) == (
            set(other.edges),
            set(other.nodes),
        )

    def is_same(self, other: "Result | None") -> bool:
        """Whether both have the same view and members and, if they have seeds, the same run."""

        if other is None or self.view != other.view:
            return False
        one, two = self.cluster, other.cluster
        if (one.size, one.motif, one.method) != (two.size, two.motif, two.method):
            return False
        if self.provenance.edits != other.provenance.edits:
            return False
        if len(seed_nodes(one)) or len(seed_nodes(two)):
            is_alike = self.provenance.run is other.provenance.run
        else:
            is_alike = part_size(one) == part_size(two)
        return is_alike and np.array_equal(member_nodes(one), member_nodes(two))
