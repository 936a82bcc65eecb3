"""HyperBall: `speed`, `memory`, `error`, and `rules` for how the seed rules rank."""

import json
import subprocess
import sys
import time

import networkx as nx
import numpy as np
from common import DBLP, data, peak_megabytes, table

import motiflens
from motiflens import Graph
from motiflens.graph._graph import view_of
from motiflens.hyperball._balls import ball_table
from motiflens.hyperball._seeds import RULES
from motiflens.hyperball._settings import MEASURES

CNR = "graphs/cnr-2000.arcs.txt.gz"
RUNS = 5
GRAPHS = 10
SEEDS = 100


def child(file, **options):
    command = [sys.executable, __file__, "run", file, json.dumps(options)]
    return json.loads(subprocess.check_output(command))


def run(file, options):
    """In a new process, with compiled kernels and no index. Reading is not timed."""
    result = {}
    for balls in motiflens.stream_balls(motiflens.read(data(file)), **json.loads(options)):
        for radius in (1, 3):
            if ball_table(balls).registers(balls.measures[0], radius) is not None:
                result.setdefault(f"radius {radius}", balls.seconds)
    exact = balls.is_exact(balls.measures[0], 3)
    print(json.dumps({**result, "all": balls.seconds, "MB": peak_megabytes(), "exact": exact}))


def speed():
    rows = []
    for measures in [*([one] for one in MEASURES), MEASURES]:
        runs = [[child(file, measures=measures) for file in (DBLP, CNR)] for _ in range(RUNS)]
        dblp, cnr = (
            {key: np.median([pair[at][key] for pair in runs]) for key in runs[0][at]}
            for at in (0, 1)
        )
        times = [dblp["radius 1"], dblp["radius 3"], dblp["all"], cnr["all"]]
        name = measures[0] if len(measures) == 1 else "all six"
        rows.append([name, *(f"{one:.2f}" for one in times), f"{cnr['all'] / dblp['all']:.1f}"])
    firsts = ["DBLP: first values at radius 1", "at radius 3"]
    table(["Measure", *firsts, "final", "cnr-2000: final", "cnr-2000 over DBLP"], rows)

    import igraph

    graph = motiflens.read(data(DBLP))
    edges = np.column_stack(view_of(graph).adjacency.edges_among(np.arange(graph.node_count)))
    theirs, start = igraph.Graph(graph.node_count, edges), time.perf_counter()
    sizes = theirs.neighborhood_size(order=3)
    seconds = time.perf_counter() - start
    ours = motiflens.balls(graph, measures="size", exact=True)
    assert ours.values("size", 3).tolist() == sizes
    print(f"Exact sizes to radius 3: {ours.seconds:.1f} s; igraph, radius 3 alone: {seconds:.1f} s")


def memory():
    rows = []
    for registers, exact in [(16, False), (256, False), (4096, False), (65536, False), (256, True)]:
        one = child(DBLP, measures=["conductance"], registers=registers, exact=exact)
        rows.append(
            ["exact" if exact else f"{registers:,}", f"{one['all']:.2f}", f"{one['MB']:.0f}"]
        )
    for title, options in {
        "all six": {},
        "all six, until nothing changes": {"radius": None},
    }.items():
        one = child(DBLP, **options)
        rows.append([f"256; {title}", f"{one['all']:.2f}", f"{one['MB']:.0f}"])
    table(["Registers", "Seconds", "Peak MB"], rows)


def lfr_graphs(generator, count):
    """networkx's generator is the thesis's. It fails on some seeds."""
    seed = 0
    while count:
        try:
            if generator == "networkx":
                sizes = {"min_community": 10, "max_community": 50}
                theirs = nx.LFR_benchmark_graph(
                    5000, 2, 3, 0.3, average_degree=10, max_degree=50, seed=seed, **sizes
                )
                yield motiflens.from_edges(theirs.edges, nodes=theirs)
            else:
                yield motiflens.lfr("LFR-3", random_seed=seed)
            count -= 1
        except nx.ExceededMaxIterations:
            pass
        seed += 1


def error():
    cases = {
        "LFR-3, 4,096": (list(lfr_graphs("ours", GRAPHS)), 4096),
        "networkx's LFR-3, 4,096": (list(lfr_graphs("networkx", GRAPHS)), 4096),
        "com-DBLP, 256": ([motiflens.read(data(DBLP))] * GRAPHS, 256),
    }
    rows = []
    for title, (graphs, registers) in cases.items():
        truths = {id(one): one for one in graphs}
        truths = {key: motiflens.balls(one, radius=2, exact=True) for key, one in truths.items()}
        errors, widths, held = [], [], {measure: [] for measure in MEASURES}
        for seed, graph in enumerate(graphs):
            options = {"registers": registers, "exact": False, "random_seed": seed}
            found, truth = motiflens.balls(graph, radius=2, **options), truths[id(graph)]
            errors.append(found.values("conductance", 2) - truth.values("conductance", 2))
            widths.append(np.subtract(*found.interval("conductance", 2)[::-1]))
            for measure in MEASURES:
                (low, high), true = found.interval(measure, 2), truth.values(measure, 2)
                held[measure].append(((low <= true) & (true <= high))[~np.isnan(true)].mean())
        squares = np.nanmean(np.square(errors), axis=1)
        rows.append(
            [
                title,
                f"{squares.mean():.1e} (at most {squares.max():.1e})",
                f"{np.nanmean(np.abs(errors)):.3f}",
                f"{np.median(widths):.2f}",
                f"{np.mean(held['conductance']):.1%}",
                f"{min(np.mean(shares) for shares in held.values()):.1%}",
            ]
        )
    header = ["Graph, registers", "Mean squared error", "Mean absolute error", "Median width"]
    table([*header, "Covered", "Covered, worst measure"], rows)


def thesis_seeds(balls, rule, radius):
    """The top nodes by the rule, not spread out; triangles are counted one radius nearer."""
    graph = Graph(ball_table(balls).view)
    chance = np.random.default_rng(0).random(graph.node_count)
    if rule in MEASURES:
        values = balls.values(rule, radius - (rule == "triangles"))
    else:
        values = view_of(graph).adjacency.degrees() if rule == "degree" else chance
    order = np.lexsort((chance, values if rule == "conductance" else -values))
    return [view_of(graph).nodes.ids[int(node)] for node in order[:SEEDS]]


def thesis_cluster(graph, seed):
    """PageRank-Nibble, cut at its lowest point of at most 200 nodes."""
    found = motiflens.cluster(graph, seed, method="nibble", alpha=0.15, epsilon=1e-5)
    return np.nanmin(found.curve.conductances[:200], initial=1)


def rules():
    graphs = {
        "LFR-3": list(lfr_graphs("ours", 3)),
        "networkx's LFR-3": list(lfr_graphs("networkx", 3)),
        "com-DBLP": [motiflens.read(data(DBLP))],
    }
    rows = []
    for title, copies in graphs.items():
        measured = [motiflens.balls(graph, radius=2, exact=True) for graph in copies]
        for radius in (1, 2):
            theirs, ours = {rule: [] for rule in RULES}, {rule: [] for rule in RULES}
            for balls in measured:
                for rule in RULES:
                    seeds = thesis_seeds(balls, rule, radius)
                    theirs[rule] += [
                        thesis_cluster(Graph(ball_table(balls).view), seed) for seed in seeds
                    ]
                for trial in motiflens.find_clusters(balls, radius=radius, count=SEEDS).trials:
                    ours[trial.rule].append(trial.after)
            for way, afters in (("thesis", theirs), ("MotifLens", ours)):
                medians = [np.median(afters[rule]) for rule in RULES]
                cells = [
                    f"**{one:.3f}**" if one == min(medians) else f"{one:.3f}" for one in medians
                ]
                rows.append([title, radius, way, *cells])
    table(["Graph", "Radius", "Protocol", *RULES], rows)


if __name__ == "__main__":
    data(DBLP)
    parts = {part.__name__: part for part in (speed, memory, error, rules)}
    if sys.argv[1:2] == ["run"]:
        run(*sys.argv[2:])
    else:
        for name in sys.argv[1:] or parts:
            parts[name]()
