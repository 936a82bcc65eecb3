"""`Session`: all that the user has done with a graph, as one frozen value."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from motiflens.graph import View
from motiflens.local import QuerySettings
from motiflens.results import Cover
from motiflens_app.document.clusters.kept import KeptCluster
from motiflens_app.document.drawing.layout import Placement
from motiflens_app.document.inputs.ground_truth import Truth
from motiflens_app.document.inputs.style import Style
from motiflens_app.document.look.appearance import Viewpoint
from motiflens_app.document.look.arrangements import Arrangement
from motiflens_app.document.results.provenance import Result

Node = Annotated[int, "node"]
"""A node's number. When a project is read, it is checked to be one of the graph's."""


@dataclass(frozen=True)
class Work:
    """What the user has made. Undo steps through it, and a change to it is unsaved."""

    view: View  # its dataset has the node tables
    kept: tuple[KeptCluster, ...] = ()
    sets: tuple[Cover, ...] = ()
    truth: Truth = field(default_factory=Truth)
    style: Style = field(default_factory=Style)
    layout: Placement | None = None  # if nodes of the whole graph were moved by hand
    arrangements: tuple[Arrangement, ...] = ()  # the same for Focus

    def __post_init__(self) -> None:
        if len({item.name for item in self.kept}) < len(self.kept):
            raise ValueError("two kept clusters have one name")


@dataclass(frozen=True)
class Screen:
    """What is in view. It is saved, but is neither undone nor counted as unsaved."""

    question: str  # its key
    layout: Placement | None = None  # the automatic one, if it is on show and at rest
    viewpoint: Viewpoint | None = None
    in_focus: bool = False
    labels: bool = True
    size_by_degree: bool = True
    shows_isolated: bool = False
    closeup: Arrangement | None = None  # the automatic picture of the current cluster in Focus


@dataclass(frozen=True)
class Session:
    """Undo, saving, recovery and "unsaved" all share this value."""

    title: str
    credit: str
    work: Work
    screen: Screen
    query: QuerySettings
    current: Result | None = None
    hidden_seeds: tuple[Node, ...] = ()
    is_directed: bool | None = None  # None if the user has not said
    features: Mapping[str, Any] = field(default_factory=dict)  # each one's state, by its name

    @property
    def unkept_edit(self) -> Result | None:
        """The current cluster, if its members were changed by hand and it is not kept."""
        if (current := self.current) is None or current.provenance.edits is None:
            return None
        return None if any(it.result.is_same(current) for it in self.work.kept) else current

    def has_work_beyond(self, other: "Session | None") -> bool:
        """Whether it holds anything that the other lacks, and that one click cannot bring back."""
        if other is None or self.work != other.work:
            return True
        return (edited := self.unkept_edit) is not None and not edited.is_same(other.current)
