"""Answers straight from the definitions, on networkx graphs whose nodes are 0 to n - 1."""

import math
from itertools import combinations, product, takewhile

import networkx as nx
import numpy as np
from hypothesis import strategies as st


@st.composite
def graphs(draw, most=14):
    size = draw(st.integers(2, most))
    density = draw(st.sampled_from([0.15, 0.3, 0.5, 0.8]))
    return nx.gnp_random_graph(size, density, seed=draw(st.integers(0, 10**6)))


def cliques(graph, order):
    small = takewhile(lambda clique: len(clique) <= order, nx.enumerate_all_cliques(graph))
    return [frozenset(clique) for clique in small if len(clique) == order]


def measures(motifs, members):
    """Cut, volume and conductance."""
    members = {int(node) for node in members}
    inside = [len(motif & members) for motif in motifs]
    cut = sum(0 < count < len(motif) for count, motif in zip(inside, motifs, strict=True))
    smaller = min(sum(inside), sum(map(len, motifs)) - sum(inside))
    return cut, sum(inside), cut / smaller if smaller else None


def weighted_measures(graph, order, members):
    """Cut, volume and conductance, where a clique weighs the geometric mean of its edges."""
    members, cuts, inside, outside = {int(node) for node in members}, [], [], []
    for clique in cliques(graph, order):
        weight, count = intensity(graph, clique), len(clique & members)
        cuts.append(weight * (0 < count < order))
        inside.append(weight * count)
        outside.append(weight * (order - count))
    smaller = min(math.fsum(inside), math.fsum(outside))
    return math.fsum(cuts), math.fsum(inside), math.fsum(cuts) / smaller if smaller else None


def intensity(graph, clique):
    pairs = list(combinations(clique, 2))
    return math.prod(graph[u][v].get("weight", 1) for u, v in pairs) ** (1 / len(pairs))


def weights(graph, order, weighted=False):
    """How many cliques of the order each edge lies in."""
    matrix = np.zeros((len(graph), len(graph)))
    for clique in cliques(graph, order):
        for u, v in combinations(clique, 2):
            matrix[u, v] += intensity(graph, clique) if weighted else 1
            matrix[v, u] = matrix[u, v]
    return matrix


def pagerank(matrix, sources, alpha, lazy=False):
    """Personalised PageRank by power iteration."""
    steps = matrix / np.maximum(matrix.sum(axis=1, keepdims=True), 1e-300)
    if lazy:
        steps = (steps + np.eye(len(matrix))) / 2
    start = np.zeros(len(matrix))
    start[list(sources)] = 1 / len(sources)
    vector = start
    for _ in range(600):
        vector = alpha * start + (1 - alpha) * vector @ steps
    return vector


def islands(motifs):
    """Largest first, and among equals the one with the lowest node."""
    joined = nx.Graph(pair for motif in motifs for pair in combinations(motif, 2))
    return sorted(nx.connected_components(joined), key=lambda nodes: (-len(nodes), min(nodes)))


def ball(links, source, radius, directed=False, timed=False):
    """Links are (tail, head, weight, time). With times, every path is tried."""
    steps = [(u, v, time) for u, v, weight, time in links if weight and u != v]
    steps += [] if directed else [(v, u, time) for u, v, time in steps]
    reached = {(source, -np.inf)}
    for _ in range(radius):
        reached |= {
            (v, time if timed else -np.inf)
            for node, since in reached
            for u, v, time in steps
            if u == node and time > since
        }
    return {node for node, _ in reached}


def ball_measures(links, count, members, directed=False, weighted=False):
    arcs = {}
    for u, v, weight, _ in links:
        if weight and u != v:
            key = (u, v) if directed else (min(u, v), max(u, v))
            arcs[key] = arcs.get(key, 0) + weight if weighted else 1
    simple = nx.Graph(list(arcs))
    simple.add_nodes_from(range(count))
    edges = sum(weight for ends, weight in arcs.items() if members & set(ends))
    if not directed:
        arcs |= {(v, u): weight for (u, v), weight in arcs.items()}
    cut = sum(weight for (u, v), weight in arcs.items() if u in members and v not in members)
    volume = sum(weight for (u, _), weight in arcs.items() if u in members)
    smaller = min(volume, sum(arcs.values()) - volume)
    wedges = [pair for u in members for pair in combinations(simple[u], 2)]
    closed = sum(simple.has_edge(*pair) for pair in wedges)
    return {
        "size": len(members),
        "edges": edges,
        "conductance": cut / smaller if smaller else np.nan,
        "triangles": sum(bool(members & triangle) for triangle in cliques(simple, 3)),
        "wedges": len(wedges),
        "transitivity": closed / len(wedges) if wedges else np.nan,
    }


def coefficients(graph):
    """Each node's clustering and closure, as two columns. Closure walks every path of two edges."""
    rows = []
    for u in range(len(graph)):
        closed = [graph.has_edge(u, w) for v in graph[u] for w in graph[v] if w != u]
        rows.append([nx.clustering(graph, u), np.mean(closed) if closed else 0.0])
    return np.array(rows)


_TRIADS = {"030C": 1, "120C": 2, "210": 3, "300": 4, "030T": 5, "120D": 6, "120U": 7}


def instances(digraph, motif):
    """Every instance of a directed triangle, a sum of them, the bifan or the butterfly."""
    plain = digraph.to_undirected()
    if motif.startswith("M"):
        named = ((it, _TRIADS[nx.triad_type(digraph.subgraph(it))]) for it in cliques(plain, 3))
        return [it for it, number in named if f"M{number}" in motif.split("+")]
    found = []
    for a in plain:  # the lowest of the four, with b opposite
        for b in {b for c in plain[a] for b in plain[c] if b > a}:
            for middles in combinations(
                [c for c in plain[a] if c > a and c != b and b in plain[c]], 2
            ):
                four = frozenset((a, b, *middles))
                fans = set(product((a, b), middles)), set(product(middles, (a, b)))
                if motif == "butterfly" or set(digraph.subgraph(four).edges) in fans:
                    found.append(four)
    return found
