"""Recovering known communities: the manual's tables on how right the seeded methods are."""

import gzip
import itertools
from functools import cache
from unittest import mock

import field
import networkx as nx
import numpy as np
from common import data, run_sections, table

import motiflens
from motiflens.graph import view_of, weighted_view
from motiflens.local.cuts._cohesion import TUNING, Surroundings, Tuning
from motiflens.results._cluster import member_nodes

NAMES = (
    *("amazon-part", "caltech", "collins", "cora", "dblp"),
    *("email-eu", "football", "high-school", "krogan-core", "lastfm"),
)
DRAWN = 600  # communities, with two seeds from each
GRID = Tuning(
    density=(2, 2.5, 3, 4),
    drop=(0, 0.45, 0.9),
    share=(0.15, 0.3, 0.45),
    growth=(0, 0.03, 0.06),
    seeds=(TUNING.seeds,),
    admission=(0.3, 0.37, 0.5),
)
FITTED = [name for name, values in GRID._asdict().items() if len(values) > 1]
CUT = Surroundings.cut


class Known:
    """A graph with its known communities, as node numbers."""

    def __init__(self, graph, communities, weight=None):
        self.graph, self.weight, view = graph, weight, view_of(graph)
        numbers = {name: at for at, name in enumerate(view.nodes.ids)}
        groups = [[numbers[name] for name in one if name in numbers] for one in communities]
        self.communities = [np.array(one) for one in groups if len(one) >= 3]
        self.view = weighted_view(graph, weight, False)

    def draw(self, count, random_seed):
        """Pairs of a seed and the community that it was drawn from."""
        random = np.random.default_rng(random_seed)
        drawn = [self.communities[at] for at in random.integers(len(self.communities), size=count)]
        return [(int(seed), one) for one in drawn for seed in random.choice(one, 2, replace=False)]

    def cluster(self, seed, **options):
        node_id = self.view.nodes.ids[seed]
        return motiflens.cluster(self.graph, node_id, weight=self.weight, **options)

    def scores(self, queries, **options):
        """The mean F1 of the answer, and of the ladder's best rung."""
        rows = []
        for seed, truth in queries:
            found = self.cluster(seed, **options)
            rungs = [f1(member_nodes(one), truth) for one in (found, *found.alternatives)]
            rows.append((rungs[0], max(rungs)))
        return np.mean(rows, axis=0)

    def peers(self, queries):
        finders = field.community_finders(self.graph, self.view)
        return {
            title: np.mean([f1(find(seed), truth) for seed, truth in queries])
            for title, find in finders.items()
        }


@cache
def known(name):
    path = data(f"communities/{name}.csv.gz")
    with gzip.open(path, "rt") as file:
        weight = "weight" if "weight" in file.readline() else None
    lines = data(f"communities/{name}.cmty").read_text().splitlines()
    return Known(motiflens.read(path), map(str.split, lines), weight)


def by_attribute(graph, name, weight=None):
    groups = {}
    for node, value in zip(graph.ids(), graph.attribute(name), strict=True):
        groups.setdefault(value, []).append(node)
    return Known(graph, groups.values(), weight)


def f1(members, truth):
    return 2 * np.isin(list(members), truth).sum() / (len(members) + len(truth))


def show(rows, names):
    cells = [[title, *(f"{x:.3f}" for x in (*row, np.mean(row)))] for title, row in rows.items()]
    table(["Method", *names, "mean"], cells)


def compare(graphs, methods, count):
    rows = {}
    for one in graphs.values():
        queries, column = one.draw(count, 0), {}
        column["default"], column["its ladder's best"] = one.scores(queries)
        column |= {name: one.scores(queries, method=name)[0] for name in methods}
        peers = one.peers(queries)
        for title, value in {**column, **peers, "the best peer": max(peers.values())}.items():
            rows.setdefault(title, []).append(value)
    show(rows, graphs)


def quality():
    compare({name: known(name) for name in NAMES}, ("tglc", "mappr", "nibble", "walkers"), DRAWN)


def left_out():
    """Score each graph with the numbers that are best on the other nine, on other seeds."""
    tunings = [Tuning(*numbers) for numbers in itertools.product(*GRID)]
    fits = np.array([recut(known(name), known(name).draw(DRAWN, 1), tunings) for name in NAMES])
    chosen = [tunings[(fits.sum(axis=0) - own).argmax()] for own in fits]
    scores = [
        recut(known(name), known(name).draw(DRAWN, 0), [tuning])[0]
        for name, tuning in zip(NAMES, chosen, strict=True)
    ]
    rows = {name: [getattr(one, name) for one in chosen] for name in FITTED}
    show({"default, fitted without this graph": scores, **rows}, NAMES)
    print("Best on all ten:", tunings[fits.sum(axis=0).argmax()], end="\n\n")


def recut(graph, queries, tunings):
    """The mean F1 for each tuning. The ranking does not depend on it, so it is made once."""
    rows = []
    for seed, truth in queries:
        with mock.patch.object(Surroundings, "cut", autospec=True, side_effect=CUT) as spy:
            graph.cluster(seed)
        around, ranking = spy.call_args.args
        is_true = np.isin(around._reach.nodes, truth)
        cuts = (CUT(around, ranking, tuning) for tuning in tunings)
        sets = (ranked.places[: cohesion.size] for ranked, cohesion in cuts)
        rows.append([2 * is_true[one].sum() / (len(one) + len(truth)) for one in sets])
    return np.mean(rows, axis=0)


def other_graphs():
    def read(name):
        edges, nodes = (data(f"graphs/{name}_{part}.csv.gz") for part in ("edges", "nodes"))
        return motiflens.read(edges, nodes=nodes)

    with gzip.open(data("graphs/cyc2008.txt.gz"), "rt") as file:
        complexes = list(map(str.split, file))
    graphs = {
        "karate": by_attribute(motiflens.from_networkx(nx.karate_club_graph()), "club"),
        "UKfaculty": by_attribute(read("UKfaculty"), "Group", "weight"),
        "yeast": Known(read("yeast"), complexes),
    }
    for mixing in (0.1, 0.3, 0.5, 0.6):
        graph = motiflens.lfr(mixing=mixing, random_seed=7)
        graphs[f"LFR {mixing}"] = by_attribute(graph, "community")
    return graphs


def others():
    compare(other_graphs(), ("tglc",), 150)


def steadiness():
    graph, rows = known("email-eu"), []
    for seed in np.flatnonzero(graph.view.adjacency.degrees()).tolist():
        found = [graph.cluster(seed, method="tglc", random_seed=number) for number in (0, 1)]
        one, other = (set(it.members) for it in found)
        alike = len(one & other) / len(one | other)
        rows.append((alike >= 0.5, alike >= 0.8, any("steady" in it for it in found[0].notes)))
    shares = [f"{share:.1%}" for share in np.mean(rows, axis=0)]
    table(["Nodes", "Jaccard 0.5 or more", "0.8 or more", "Noted"], [[len(rows), *shares]])


def modules():
    rows = []
    for name in ("collins", "krogan-core", "dblp"):
        graph, random, runs = known(name), np.random.default_rng(0), []
        for _ in range(300):
            drawn = random.choice(len(graph.communities), 3, replace=False)
            truths = [graph.communities[at] for at in drawn]
            seeds = np.concatenate([random.choice(one, 3, replace=False) for one in truths])
            ids = graph.view.nodes.ids_of(seeds)
            found = motiflens.find_modules(graph.graph, ids, weight=graph.weight).clusters
            scores = np.array([[f1(member_nodes(it), one) for it in found] for one in truths])
            runs.append((scores.max(axis=1).mean(), scores.max(axis=0).mean(), len(found)))
        rows.append([name, *(f"{mean:.3f}" for mean in np.mean(runs, axis=0))])
    table(["Graph", "F1 of a community", "F1 of a module", "Modules"], rows)


if __name__ == "__main__":
    run_sections({one.__name__: one for one in (quality, left_out, others, steadiness, modules)})
