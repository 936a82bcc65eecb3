"""How long explaining takes: `python tests/benchmarks/explaining.py`."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from common import DBLP, data, table, timed
from scipy import stats

import motiflens

QUERIES, SETS = 300, 10_000


def annotations(folder):
    """Write ten generated attributes and 10,000 sets for com-DBLP; half follow its communities."""
    chance, ids = np.random.default_rng(0), np.array(motiflens.read(data(DBLP)).ids())
    count, places = len(ids), {node: at for at, node in enumerate(ids)}
    lines = data("communities/dblp.cmty").read_text().splitlines()
    known = [line.split() for line in lines]
    venue = chance.integers(len(known), size=count)
    for number, members in enumerate(known):
        venue[[places[node] for node in members]] = number

    def words(least, most):
        drawn = np.minimum(chance.zipf(1.3, (count, most)), 50_000)
        lengths = chance.integers(least, most + 1, count)
        return [
            " ".join(f"w{n}" for n in row[:length])
            for row, length in zip(drawn, lengths, strict=True)
        ]

    columns = {
        "id": ids,
        "name": [f"{text} n{at}" for at, text in enumerate(words(1, 1))],
        "interests": [f"topic{n // 5} {text}" for n, text in zip(venue, words(3, 9), strict=True)],
        "venue": [f"Venue{n}" for n in venue],
        "field": [f"Field {chr(65 + n % 26)}" for n in venue],
        "country": [f"C{n}" for n in np.minimum(chance.zipf(1.5, count), 150)],
        "rank": chance.choice(["student", "postdoc", "professor"], count),
        "year": 1980 + venue % 30 + chance.integers(10, size=count),
        "papers": chance.zipf(2, count),
        "impact": chance.lognormal(size=count).round(4),
        "joined": (np.datetime64("1990-01-01") + chance.integers(9000, size=count)).astype(str),
    }
    pl.DataFrame(columns).write_csv(folder / "nodes.csv")
    sets = known + [
        ids[chance.integers(count, size=n)] for n in chance.integers(15, 500, SETS - len(known))
    ]
    text = "".join("\t".join([f"Set {at}", "", *one]) + "\n" for at, one in enumerate(sets))
    (folder / "sets.gmt").write_text(text)
    return folder / "nodes.csv", folder / "sets.gmt"


def scipys(cluster, memberships, sizes, covered):
    """The sets' test alone, as one would write it with polars and scipy."""
    hits = memberships.filter(pl.col("node").is_in(cluster.members))
    counts = hits.group_by("group").len().join(sizes, on="group")
    chances = np.ones(len(sizes))
    chances[: len(counts)] = stats.hypergeom.sf(
        counts["len"].to_numpy() - 1.0,
        covered,
        counts["len_right"].to_numpy(),
        hits["node"].n_unique(),
    )
    return stats.false_discovery_control(chances.clip(0, 1))


def main():
    with tempfile.TemporaryDirectory() as folder:
        nodes, gmt = annotations(Path(folder))
        graph = motiflens.read(data(DBLP), nodes=nodes)
        sets, reading = timed(lambda: motiflens.read_sets(graph, gmt))
    seeds = data("queries/dblp.seeds").read_text().split()[:QUERIES]
    clusters = [motiflens.cluster(graph, seed) for seed in seeds]
    wide = [max(one.alternatives, key=len, default=one) for one in clusters]
    first = timed(lambda: motiflens.explain_cluster(clusters[0], sets))[1]
    memberships = sets.to_frame()
    peer = memberships, memberships.group_by("group").len(), memberships["node"].n_unique()
    rows = []
    for title, found, work in (
        ("ten attributes", clusters, motiflens.explain_cluster),
        ("and 10,000 sets", clusters, lambda one: motiflens.explain_cluster(one, sets)),
        ("the same, widest rung", wide, lambda one: motiflens.explain_cluster(one, sets)),
        ("polars and scipy, sets alone", clusters, lambda one: scipys(one, *peer)),
    ):
        times = 1000 * np.array([timed(lambda one=one, work=work: work(one))[1] for one in found])
        sizes = f"{np.median(list(map(len, found))):.0f}, {max(map(len, found)):,}"
        rows.append([title, sizes, *(f"{it:.0f}" for it in np.quantile(times, [0.5, 0.99, 1]))])
    table(["Against", "Members: median, most", "Median ms", "99%", "Longest"], rows)
    print(f"First call, which indexes the attributes and sets: {first:.2f} s.")
    print(f"Reading the sets, with {len(memberships):,} memberships: {reading:.2f} s.")


if __name__ == "__main__":
    main()
