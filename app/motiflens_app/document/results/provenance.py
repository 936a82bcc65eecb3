"""How a cluster was found: enough to name it, to save it, and to find it again."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from motiflens import Cluster, __version__
from motiflens.graph import View
from motiflens.results import (
    describe,
    hand_edits,
    member_nodes,
    part_size,
    seed_nodes,
    sweep_of,
    version_of,
)
from motiflens.runtime import Int32s
from motiflens_app.common.wording import shortened
from motiflens_app.document.results.command_line import Command, Words, command_on, options

_LONGEST_ORIGIN = 48  # characters


class ScoreColumn(NamedTuple):
    """The title of the members' scores in a table, and how to format one."""

    title: str
    text: Callable[[Any], str]


@dataclass(frozen=True)
class BeforeEdits:
    """How a cluster was found before the user changed its members by hand."""

    origin: str  # in words
    options: Words  # the subcommand's options that give it as it was


@dataclass(frozen=True)
class Provenance:
    """The settings that gave a cluster. Each way of finding clusters has a subclass.

    `run` identifies the run that found the cluster. It is new for each instance, is shared by all
    cuts of that run's curve, and is ignored when two instances are compared.
    """

    settings: Any  # a frozen dataclass, which a subclass names here so that projects store it
    extra: Command = field(default_factory=Command)  # options that the settings cannot tell
    edits: BeforeEdits | None = None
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

    def command(self, cluster: Cluster) -> Command:
        if self.edits is None:
            own = self.options(cluster)
        else:
            added, dropped = hand_edits(cluster)
            own = *self.edits.options, *options(add=list(added), drop=list(dropped))
        is_exact = cluster.final and version_of(cluster) == __version__
        start = command_on(sweep_of(cluster).view, self.subcommand, is_exact=is_exact)
        return start.then(Command(own)).then(self.extra)


class Result(NamedTuple):
    """A cluster with how it was found. The cluster has the view, the motif and the hand edits."""

    cluster: Cluster
    provenance: Provenance
    title: str | None = None  # a group's own name, which it keeps

    @property
    def view(self) -> View:
        """What it was computed on. It may not be built."""
        return sweep_of(self.cluster).view

    @property
    def origin(self) -> str:
        """How it was found, in a few words, such as "Around Fantine"."""
        if self.title is not None:
            return self.title
        if self.provenance.edits is not None:
            return self.provenance.edits.origin
        return self.provenance.origin(self.cluster, seeds_text(self.view, seed_nodes(self.cluster)))

    def lines(self, *, is_running: bool = False) -> list[str]:
        """Say in two lines what it counts, and how its method ran."""
        cluster = self.cluster
        state = "Final" if cluster.final else "Running" if is_running else "Stopped early"
        if cluster.provisional:
            state += ", provisional"
        run = [state, self.provenance.method_title(cluster)]
        if cluster.epsilon is not None:
            run.append(f"ε {cluster.epsilon:.2g}")
        if seconds := cluster.seconds:
            run.append(f"{max(seconds * 1000, 1):.0f} ms" if seconds < 1 else f"{seconds:.1f} s")
        origin = shortened(self.origin, _LONGEST_ORIGIN)
        return [f"{origin} · {describe(cluster).counts}", " · ".join(run)]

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


def seeds_text(view: View, seeds: Sequence[int] | Int32s) -> str:
    """Name the first of some seeds, and count the others."""
    if len(seeds) == 0:
        return ""
    first = view.nodes.labels[int(seeds[0])]
    return f"{first} and {len(seeds) - 1} more" if len(seeds) > 1 else first
