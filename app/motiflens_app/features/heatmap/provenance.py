"""How a ball was found."""

from dataclasses import dataclass

from motiflens import Cluster
from motiflens.hyperball import BALL, BallSettings
from motiflens.results import sweep_of
from motiflens_app.document.results.command_line import Words, options, options_of
from motiflens_app.document.results.provenance import Provenance, ScoreColumn

EDGE_OPTIONS = ("directed", "weight", "scale_weights", "time")
"""The settings that decide which nodes a ball holds."""


@dataclass(frozen=True)
class BallProvenance(Provenance):
    """A cluster that is the ball around one node. A member's score is its distance."""

    settings: BallSettings

    kind = "heat"
    subcommand = "balls"
    uses_weights = False
    score_column = ScoreColumn("Steps", "{:,.0f}".format)
    has_ladder = False

    def options(self, cluster: Cluster) -> Words:
        size = cluster.size if cluster.size < len(sweep_of(cluster)) else None
        ball = options(around=cluster.seeds, radius=int(sweep_of(cluster).scores[-1]), size=size)
        return *ball, *options_of(self.settings, EDGE_OPTIONS)

    def method_title(self, cluster: Cluster) -> str:
        return {BALL: "Breadth-first search"}[cluster.method]

    def origin(self, cluster: Cluster | None, seeds: str) -> str:
        if cluster is None or cluster.size < len(sweep_of(cluster)):
            return f"Nearest to {seeds}"
        return f"Ball of radius {cluster.scores[-1]:.0f} around {seeds}"
