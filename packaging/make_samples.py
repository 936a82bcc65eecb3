"""Write the sample graphs in resources/samples.

npm install --prefix downloads vega-datasets@3.3.1 world-countries@5.1.0
python packaging/make_samples.py downloads/node_modules/{vega-datasets/data,world-countries}
"""

import csv
import json
import random
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from pathlib import Path

import networkx as nx

SAMPLES = Path(__file__).resolve().parent.parent / "resources" / "samples"


def write(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with (SAMPLES / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_edges(name: str, edges: Iterable[Sequence[object]]) -> None:
    write(name, ["source", "target"], sorted({tuple(sorted(edge, key=str)) for edge in edges}))


def karate() -> None:
    """Members are numbered from 1, as in Zachary's paper."""
    graph = nx.karate_club_graph()
    write_edges("karate", [(u + 1, v + 1) for u, v in graph.edges])
    write("karate-nodes", ["id", "club"], [(u + 1, club) for u, club in graph.nodes(data="club")])


def flights(vega: Path) -> None:
    with (vega / "flights-airport.csv").open(encoding="utf-8") as file:
        routes = [(row["origin"], row["destination"]) for row in csv.DictReader(file)]
    served, columns = {code for route in routes for code in route}, ["name", "city", "state"]
    with (vega / "airports.csv").open(encoding="utf-8") as file:
        airports = [row for row in csv.DictReader(file) if row["iata"] in served]
    write_edges("flights", routes)
    rows = [[row["iata"], *(row[c] if row[c] != "NA" else "" for c in columns)] for row in airports]
    write("flights-nodes", ["id", *columns], rows)


def countries(package: Path) -> None:
    """Land borders, with each country's region and size; languages and currencies are sets."""
    every = {
        one["cca3"]: one for one in json.loads((package / "countries.json").read_text("utf-8"))
    }
    borders = [(code, other) for code, one in every.items() for other in one["borders"]]
    borders = [(code, other) for code, other in borders if code in every[other]["borders"]]
    linked = {code: every[code] for code in sorted({code for code, _ in borders})}
    write_edges("countries", borders)
    rows = [
        (
            code,
            it["name"]["common"],
            it["subregion"],
            it["region"],
            ("no", "yes")[it["landlocked"]],
            it["area"],
        )
        for code, it in linked.items()
    ]
    write("countries-nodes", ["id", "name", "region", "continent", "landlocked", "area"], rows)
    sets = defaultdict(list)
    for code, one in linked.items():
        for language in one["languages"].values():
            sets[f"{language}-speaking", "official language"].append(code)
        for currency in dict(one["currencies"]).values():
            sets[currency["name"], "currency"].append(code)
    lines = ("\t".join([*about, *codes]) + "\n" for about, codes in sorted(sets.items()))
    (SAMPLES / "countries-sets.gmt").write_text("".join(lines), "utf-8", newline="\n")


def planted(regions: int = 8, per_region: int = 6) -> None:
    """Holme and Kim's clustered power-law graphs, joined mostly within their region."""
    chance, graph = random.Random(1), nx.Graph()
    by_region: list[list[int]] = [[] for _ in range(regions)]
    for community in range(regions * per_region):
        region, first = community // per_region, len(graph) + 1
        part = nx.powerlaw_cluster_graph(chance.randint(25, 100), 5, 0.7, seed=chance)
        names = {"region": "ABCDEFGH"[region]}
        names["community"] = f"{names['region']}{community % per_region + 1}"
        graph.add_nodes_from([first + u for u in part], **names)
        graph.add_edges_from((first + u, first + v) for u, v in part.edges)
        by_region[region] += [first + u for u in part]
    everyone = list(graph)
    for members in by_region:
        for u in members:
            if chance.random() < 0.7:
                graph.add_edge(u, chance.choice(members if chance.random() < 0.88 else everyone))
    write_edges("planted", [(u, v) for u, v in graph.edges if u != v])
    rows = [(u, data["region"], data["community"]) for u, data in graph.nodes(data=True)]
    write("planted-nodes", ["id", "region", "community"], rows)


def southern_women() -> None:
    graph = nx.davis_southern_women_graph()
    rows = [(woman, event) for woman in graph.graph["top"] for event in graph[woman]]
    write("southern-women", ["woman", "event"], rows)


def office(teams: Sequence[str], clubs: Sequence[str], size: int = 15) -> None:
    """Orders run one way down each team, and club mates write both ways. The two cut across."""
    chance = random.Random(1)
    people = [
        (f"{team[0]}{rank + 1}", team, clubs[rank % len(clubs)])
        for team in teams
        for rank in range(size)
    ]
    rows = []
    for (u, team, club), (v, other_team, other_club) in combinations(people, 2):
        if team == other_team and chance.random() < 0.45:
            rows.append((u, v))
        elif team != other_team and club == other_club and chance.random() < 0.3:
            rows += [(u, v), (v, u)]
        elif chance.random() < 0.02:
            rows.append((u, v) if chance.random() < 0.5 else (v, u))
    write("office", ["source", "target"], rows)
    write("office-nodes", ["id", "team", "club"], people)


if __name__ == "__main__":
    karate()
    write_edges("miserables", nx.les_miserables_graph().edges)
    flights(Path(sys.argv[1]))
    countries(Path(sys.argv[2]))
    planted()
    southern_women()
    office(["Design", "Finance", "Research", "Sales"], ["chess", "choir", "running"])
