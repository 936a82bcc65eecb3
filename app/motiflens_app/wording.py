"""How the window and the command line word a result."""

from motiflens import Cluster


def conductance_text(cluster: Cluster) -> str:
    if cluster.conductance is None:
        return "undefined"
    return f"{'at least ' * cluster.provisional}{cluster.conductance:.3g}"
