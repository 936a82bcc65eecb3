"""How a community of a map came to be a cluster."""

from collections.abc import Generator
from dataclasses import dataclass, replace

from motiflens import Cluster
from motiflens.local import tightened_group
from motiflens.mapping import MapSettings
from motiflens.results import MAP
from motiflens.runtime import whole_number
from motiflens_app.common.wording import amount_text
from motiflens_app.document.results.command_line import Words, options
from motiflens_app.document.results.provenance import Provenance, Result, ScoreColumn


@dataclass(frozen=True)
class CommunitySettings:
    """Which community of which map. Both numbers count from 1."""

    map: MapSettings
    level: int
    community: int
    tighten: bool = False

    def __post_init__(self) -> None:
        whole_number("level", self.level, 1)
        whole_number("community", self.community, 1)


@dataclass(frozen=True)
class CommunityProvenance(Provenance):
    """A cluster that is a community of a map."""

    settings: CommunitySettings

    kind = subcommand = "map"
    score_column = ScoreColumn(
        "Links inside", lambda it: amount_text(int(it) if it % 1 == 0 else it)
    )
    is_group = True

    def options(self, cluster: Cluster) -> Words:
        own = dict(vars(self.settings))
        return options(**own.pop("map").arguments(), **own)

    def method_title(self, cluster: Cluster) -> str:
        return {MAP: "Map (Leiden)"}[cluster.method]

    def origin(self, cluster: Cluster | None, seeds: str) -> str:
        return f"Level {self.settings.level}, no. {self.settings.community:,}"

    @property
    def is_loose(self) -> bool:
        return not self.settings.tighten

    def tightening(self, cluster: Cluster) -> Generator[None, None, Result]:
        tight = yield from tightened_group(cluster)
        return Result(tight, CommunityProvenance(replace(self.settings, tighten=True)))
