"""Tables as people make them, generated with the graph that each one means.

Each recipe takes a `Network` and returns a header, rows, and the edges that are meant.
"""

import random
from itertools import combinations

import networkx as nx

SYLLABLES = [
    "ba",
    "den",
    "fi",
    "gor",
    "ha",
    "ki",
    "lun",
    "mo",
    "ner",
    "pa",
    "ru",
    "sel",
    "ti",
    "vo",
]
RECIPES = {}


class Network:
    """A graph with groups, and ids in one of several styles."""

    def __init__(self, size, style, seed):
        self.chance = chance = random.Random(f"{size} {style} {seed}")
        graph = nx.relaxed_caveman_graph(max(size // 6, 2), 6, 0.3, seed=seed)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        self.ids = self.names(len(graph), style)
        chance.shuffle(self.ids)
        self.group = {self.ids[node]: f"{node // 6 % 9 + 1}AB" for node in graph}
        self.edges = [(self.ids[u], self.ids[v])[:: chance.choice([1, -1])] for u, v in graph.edges]
        chance.shuffle(self.edges)
        if seed % 2:
            self.edges.sort(key=lambda edge: (len(edge[0]), edge[0]))

    def names(self, count, style="words"):
        if style == "small":
            return list(map(str, range(1, count + 1)))
        if style == "large":
            return list(map(str, self.chance.sample(range(3000, 3000 + 40 * count), count)))
        if style == "codes":
            return [f"YK{number}W" for number in self.chance.sample(range(20 * count), count)]
        names = set()
        while len(names) < count:
            names.add("".join(self.chance.choices(SYLLABLES, k=self.chance.randint(2, 5))).title())
        return sorted(names)

    def some(self, low, high):
        return self.chance.randint(low, high)

    def repeated(self):
        return self.edges + self.chance.choices(self.edges, k=2 * len(self.edges))

    def two_mode(self):
        things = [f"it{number}" for number in range(len(self.ids) // 2)]
        return [(u, v) for u in sorted(self.ids) for v in self.chance.sample(things, 3)]


def recipe(function):
    RECIPES[function.__name__] = function
    return function


@recipe
def bare(net):
    return ["left", "right"], net.edges, net.edges


@recipe
def small_weights(net):
    return ["a", "b", "n"], [(*edge, net.some(1, 9)) for edge in net.edges], net.edges


@recipe
def weights_as_large_as_ids(net):
    return ["a", "b", "n"], [(*it, net.some(1, len(net.ids))) for it in net.edges], net.edges


@recipe
def weight_and_time(net):
    rows = [(*it, net.some(-3, 3), net.some(10**9, 11 * 10**8)) for it in net.edges]
    return ["rater", "ratee", "rating", "when"], rows, net.edges


@recipe
def contacts(net):
    rows = [
        (1385982020 + 20 * (at // 3), u, v, net.group[u], net.group[v])
        for at, (u, v) in enumerate(net.repeated())
    ]
    return ["t", "i", "j", "Ci", "Cj"], rows, net.edges


@recipe
def seconds_first(net):
    rows = [(20 * (1 + at // 3), *edge) for at, edge in enumerate(net.repeated())]
    return ["tick", "one", "other"], rows, net.edges


@recipe
def counter_first(net):
    return ["", "one", "other"], [(at, *edge) for at, edge in enumerate(net.edges)], net.edges


@recipe
def year_first(net):
    return ["season", "home", "away"], [(net.some(1995, 2020), *it) for it in net.edges], net.edges


@recipe
def date_and_class_first(net):
    rows = [(f"2021-03-{net.some(10, 28)}", net.group[u], u, v) for u, v in net.edges]
    return ["day", "form", "asker", "asked"], rows, net.edges


@recipe
def classes_between(net):
    rows = [(u, net.group[u], v, net.group[v]) for u, v in net.edges]
    return ["caller", "caller dept", "callee", "callee dept"], rows, net.edges


@recipe
def relation_between(net):
    rows = [(u, net.chance.choice(["binds", "inhibits", "activates"]), v) for u, v in net.edges]
    return ["subject", "verb", "object"], rows, net.edges


@recipe
def ids_with_labels(net):
    label = dict(zip(net.ids, net.names(len(net.ids)), strict=True))
    rows = [(u, "Dr " + label[u], v, "Dr " + label[v]) for u, v in net.edges]
    return ["citing", "citing title", "cited", "cited title"], rows, net.edges


@recipe
def winner_last(net):
    rows = [(*edge, net.chance.choice(edge)) for edge in net.edges]
    return ["white", "black", "winner"], rows, net.edges


@recipe
def comments_last(net):
    rows = [
        (*edge, f"seen, then lost; see {at}" if at % 2 else "ok")
        for at, edge in enumerate(net.edges)
    ]
    return ["one", "other", "remark"], rows, net.edges


@recipe
def ratings(net):
    edges = net.two_mode()
    genres = ["Drama", "Drama|War", "Comedy|Drama|Crime", "War|Crime"]
    rows = [(u, v, net.some(1, 5), genres[int(v[2:]) % 4]) for u, v in edges]
    return ["viewer", "show", "stars", "genres"], rows, edges


@recipe
def database_called_source(net):
    rows = [(*edge, net.chance.choice(["dbA", "dbB", "dbC"])) for edge in net.edges]
    return ["Regulator", "Target", "Source"], rows, net.edges


@recipe
def floats_in_one_column(net):
    rows = [(u, f"{v}.0" if v.isdigit() else v) for u, v in net.edges]
    return ["source", "target"], rows, net.edges


@recipe
def tree(net):
    ids = sorted(net.ids, key=lambda name: (len(name), name))
    edges = [(child, net.chance.choice(ids[:at])) for at, child in enumerate(ids) if at]
    return ["kid", "elder", "age"], [(*edge, net.some(1, 60)) for edge in edges], edges


@recipe
def star(net):
    edges = [(min(net.ids), other) for other in sorted(net.ids)[1:]]
    return ["hub", "spoke", "n"], [(*edge, net.some(1, 9)) for edge in edges], edges


@recipe
def survey(net):
    named = {node: [v for u, v in net.edges if u == node][:4] for node in sorted(net.ids)[:3000]}
    rows = [(u, net.group[u], *[*others, "", "", "", ""][:4]) for u, others in named.items()]
    header = ["pupil", "form", *(f"choice {number}" for number in range(1, 5))]
    return header, rows, [(u, v) for u, others in named.items() for v in others]


@recipe
def authors(net):
    ids = [f"{name} A." for name in net.names(len(net.ids))]
    papers = [net.chance.sample(ids, net.some(1, 4)) for _ in ids]
    rows = [
        (f"On {at} things", "; ".join(paper), net.some(1990, 2020))
        for at, paper in enumerate(papers)
    ]
    return (
        ["Title", "Authors", "Year"],
        rows,
        [it for paper in papers for it in combinations(paper, 2)],
    )


@recipe
def mentions(net):
    named = {}
    for u, v in net.edges:
        named.setdefault(u, []).append(v)
    rows = [(u, f"hello {at}", str(others)) for at, (u, others) in enumerate(named.items())]
    return ["poster", "text", "mentions"], rows, net.edges


@recipe
def names_with_commas(net):
    name = {
        it: f"{it}, {'ABCDEF'[len(it) % 6]}." if at % 9 else it for at, it in enumerate(net.ids)
    }
    edges = [(name[u], name[v]) for u, v in net.edges]
    return ["one", "other"], edges, edges


def tables(sizes, seeds):
    """Yield (name, header or None, rows, edges) for each recipe, size and style of ids."""
    for size in sizes:
        for style in ("small", "large", "codes", "words"):
            for seed in seeds:
                for name, make in RECIPES.items():
                    header, rows, edges = make(Network(size, style, seed))
                    for names in (header, None):
                        yield f"{name} {size} {style} {seed} {bool(names)}", names, rows, edges
