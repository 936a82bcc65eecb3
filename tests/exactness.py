"""Checks of clusters and peels against a list of the motif's instances."""

from fractions import Fraction

import numpy as np

import reference


def resident(motifs, remaining, node):
    inside = [len(motif & remaining) for motif in motifs if node in motif]
    order = len(motifs[0])
    return Fraction(len(inside) + inside.count(order) - inside.count(1), len(inside))


def check_steps(motifs, peeling, *, any_start=False):
    """Each step takes the lowest resident, and the curve is the conductance of what is gone."""
    nodes = [int(node) for node in peeling.peeled]
    skipped = int(np.isnan(peeling._trace.scores).sum())
    remaining = set(nodes[skipped:])
    for step, node in enumerate(nodes[skipped:], skipped):
        residents = {v: resident(motifs, remaining, v) for v in remaining}
        if step > 0 or not any_start:
            assert node == min(remaining, key=lambda v, keys=residents: (keys[v], v))
        assert peeling._trace.scores[step] == float(residents[node])
        remaining.remove(node)
        if remaining and step >= peeling._trace.skipped:
            found = peeling.at(step + 1)
            assert set(map(int, found.members)) in (remaining, set(nodes) - remaining)
            check_cluster(motifs, found)
            assert peeling.conductances[step] == found.conductance


def check_cluster(motifs, found):
    assert (found.cut, found.volume, found.conductance) == reference.measures(motifs, found.members)
    assert 2 * found.volume <= sum(map(len, motifs))
    assert not found.provisional
