"""How a split was found."""

from dataclasses import dataclass

from motiflens import Cluster
from motiflens.motifs import Motif
from motiflens.peeling import PEEL_METHODS, PeelSettings
from motiflens_app.document.results.command_line import Words, options
from motiflens_app.document.results.provenance import Provenance


def split_name(motif: Motif) -> str:
    return f"Split by {motif.plural}"


@dataclass(frozen=True)
class PeelProvenance(Provenance):
    """A cluster that is a point of a peeling curve."""

    settings: PeelSettings

    kind = "split"
    subcommand = "peel"

    def options(self, cluster: Cluster) -> Words:
        return options(**self.settings.arguments())

    def method_title(self, cluster: Cluster) -> str:
        return PEEL_METHODS[cluster.method].title

    def origin(self, cluster: Cluster | None, seeds: str) -> str:
        return split_name(self.settings.motif)
