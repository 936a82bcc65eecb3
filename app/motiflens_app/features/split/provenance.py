"""How a split was found."""

from dataclasses import asdict, dataclass
from typing import Any

from motiflens import Cluster
from motiflens.motifs import MOTIF_NAMES
from motiflens.peeling import PEEL_METHODS, PeelSettings, peel_settings
from motiflens_app.document.command_line import Words, options
from motiflens_app.document.provenance import Provenance


def split_name(order: int) -> str:
    return f"Split by {MOTIF_NAMES[order]}s"


@dataclass(frozen=True)
class PeelProvenance(Provenance):
    """A cluster that is a point of a peeling curve."""

    settings: PeelSettings

    kind = "split"
    subcommand = "peel"

    @staticmethod
    def parse_settings(values: dict[str, Any]) -> PeelSettings:
        return peel_settings(**values)

    def options(self, cluster: Cluster) -> Words:
        return options(**asdict(self.settings))

    def method_title(self, cluster: Cluster) -> str:
        return PEEL_METHODS[cluster.method]

    def cluster_name(self, cluster: Cluster | None, seeds: str) -> str:
        return split_name((cluster or self.settings).order)
