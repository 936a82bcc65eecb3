"""How a community of a map came to be a cluster."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any

from motiflens import Cluster
from motiflens.local import tightened_group
from motiflens.mapping import MapSettings, map_settings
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


@dataclass(frozen=True)
class CommunityProvenance(Provenance):
    """A cluster that is a community of a map."""

    settings: CommunitySettings

    kind = subcommand = "map"
    score_column = ScoreColumn(
        "Links inside", lambda it: amount_text(int(it) if it % 1 == 0 else it)
    )
    is_group = True

    @staticmethod
    def parse_settings(values: dict[str, Any]) -> CommunitySettings:
        own = dict(values)
        level, community = (whole_number(key, own.pop(key), 1) for key in ("level", "community"))
        tighten = bool(own.pop("tighten"))
        return CommunitySettings(map_settings(**own), level, community, tighten)

    def stored_settings(self) -> dict[str, Any]:
        values = dict(vars(self.settings))
        return {**values.pop("map").arguments(), **values}

    def options(self, cluster: Cluster) -> Words:
        return options(**self.stored_settings())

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
