"""How a group came to be a cluster."""

from dataclasses import dataclass

from motiflens import Cluster
from motiflens.triads import GROUP, TriadSettings
from motiflens_app.document.results.command_line import Words, options
from motiflens_app.document.results.provenance import Provenance, ScoreColumn


@dataclass(frozen=True)
class GroupProvenance(Provenance):
    """A cluster that is one of the compared groups. `extra` names the grouping and the group."""

    settings: TriadSettings

    kind = "compare"
    subcommand = "triadic"
    uses_weights = False
    score_column = ScoreColumn("Clustering", "{:.3f}".format)
    is_group = True

    def options(self, cluster: Cluster) -> Words:
        return options(random_seed=self.settings.random_seed)

    def method_title(self, cluster: Cluster) -> str:
        return {GROUP: "Compare groups"}[cluster.method]
