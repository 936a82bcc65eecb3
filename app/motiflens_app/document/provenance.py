"""How a cluster was found: enough to name it, to save it, and to find it again."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from motiflens import Cluster
from motiflens.results import member_nodes, part_size, seed_nodes
from motiflens_app.document.command_line import Command, Words


class ScoreColumn(NamedTuple):
    """The title of the members' scores in a table, and how to format one."""

    title: str
    text: Callable[[Any], str]


@dataclass(frozen=True)
class Provenance:
    """The settings that gave a cluster. Each way of finding clusters has a subclass.

    `run` identifies the run that found the cluster. It is new for each instance, is shared by all
    cuts of that run's curve, and is ignored when two instances are compared.
    """

    settings: Any  # a dataclass whose fields are plain JSON
    extra: Command = field(default_factory=Command)  # options that the settings cannot tell
    run: object = field(default_factory=object, compare=False, repr=False)

    kinds: ClassVar[dict[str, type["Provenance"]]] = {}  # every subclass, by its `kind`
    kind: ClassVar[str]  # the name that projects store
    subcommand: ClassVar[str]
    score_column: ClassVar[ScoreColumn | None] = None  # None for a plain "Score"
    has_good_cuts: ClassVar[bool] = True  # whether other cuts of its curve are worth offering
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

    def cluster_name(self, cluster: Cluster | None, seeds: str) -> str:
        """A name for the cluster, given the words for its seeds."""
        return f"Around {seeds}"

    def stored_settings(self) -> dict[str, Any]:
        """The settings as plain values, which `parse_settings` reads again."""
        return asdict(self.settings)

    def command(self, cluster: Cluster) -> Command:
        own = Command((self.subcommand, *self.options(cluster)), is_exact=cluster.final)
        return own.then(self.extra)


class Result(NamedTuple):
    """A cluster with how it was found."""

    cluster: Cluster
    provenance: Provenance
    title: str | None = None  # replaces the name that the provenance would give

    def is_same(self, other: "Result | None") -> bool:
        """Whether both have the same members and, if they have seeds, come from the same run."""
        if other is None:
            return False
        one, two = self.cluster, other.cluster
        if (one.size, one.motif, one.method) != (two.size, two.motif, two.method):
            return False
        if len(seed_nodes(one)) or len(seed_nodes(two)):
            is_alike = self.provenance.run is other.provenance.run
        else:
            is_alike = part_size(one) == part_size(two)
        return is_alike and np.array_equal(member_nodes(one), member_nodes(two))
