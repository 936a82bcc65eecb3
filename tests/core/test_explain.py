"""Enrichment against scipy, roles and edits against enumeration, and names."""

import csv
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

import motiflens
import reference
from motiflens import InputError
from motiflens.explain._statistics import Ranking, log_hypergeometric_tail


def annotated(count, **attributes):
    graph = nx.path_graph(count)
    for name, values in attributes.items():
        nx.set_node_attributes(
            graph, {u: it for u, it in enumerate(values) if it is not None}, name
        )
    return motiflens.from_networkx(graph)


def cluster_of(graph, members, **options):
    members = list(map(str, members))
    found = motiflens.cluster(graph, members[0], **{"motif": "edge"} | options)
    own = set(found.members)
    return motiflens.edit_cluster(
        found, add=[u for u in members if u not in own], drop=own.difference(members)
    )


def every_term(explanation):
    return {
        (it.source, it.term): it for term in explanation.enriched for it in (term, *term.similar)
    }


@given(st.integers(1, 3000), st.randoms(use_true_random=False))
def test_the_hypergeometric_tail_is_scipys(population, chance):
    drawn = chance.randint(1, population)
    totals = np.array([chance.randint(1, population) for _ in range(20)])
    inside = np.array(
        [chance.randint(max(drawn + it - population, 0), min(drawn, it)) for it in totals.tolist()]
    )
    assert log_hypergeometric_tail(inside, totals, drawn, population) == pytest.approx(
        stats.hypergeom.logsf(inside - 1, population, totals, drawn), rel=1e-8, abs=1e-9
    )


@given(st.integers(0, 10**6), st.sampled_from([8, 1000]))
def test_the_rank_test_is_scipys(seed, distinct):
    chance = np.random.default_rng(seed)
    _, levels, ties = np.unique(
        chance.integers(distinct, size=200), return_inverse=True, return_counts=True
    )
    tests = [
        stats.mannwhitneyu(levels[:30], levels[30:], alternative=side, method="asymptotic").pvalue
        for side in ("greater", "less")
    ]
    assert np.exp(Ranking(ties).log_chances(levels[:30])) == pytest.approx(tests)


def test_a_few_values_among_zeros_are_no_discovery():
    """The normal approximation gives 1e-23 here, and the true chance is about 0.01."""
    exact = stats.hypergeom.sf(0, 1000, 2, 5)
    assert math.exp(Ranking(np.array([998, 2])).log_chances(np.array([0, 0, 0, 0, 1]))[0]) == (
        pytest.approx(exact, rel=0.01)
    )


@pytest.mark.parametrize("seed", range(4))
def test_values_words_and_sets_follow_the_definition(seed, write):
    chance, count, members = random.Random(seed), 400, range(40)

    def some(u, typical, others):
        return typical if u < 40 and chance.random() < 0.6 else chance.choice(others)

    teams = [some(u, "Reds", ["Reds", "Blues", "Greens", "Greys", None]) for u in range(count)]
    vocabulary = [f"word{n}" for n in range(40)]
    texts = [
        f"{some(u, 'Kinase', ['kinase', *vocabulary])}, {chance.choice(vocabulary)}"
        if u % 7
        else None
        for u in range(count)
    ]
    sets = {f"set {n}": chance.sample(range(350), 25) for n in range(30)}
    sets |= {"near": [*range(5, 30), 99], "half": [*range(12), *range(200, 215)], "gone": [399]}
    graph = annotated(count, team=teams, text=texts, place=range(count))
    lines = ("\t".join([name, "", *map(str, nodes), "absent"]) for name, nodes in sets.items())
    known = motiflens.read_sets(graph, write("\n".join(lines), "sets.gmt"))
    graph = motiflens.filter_graph(graph, keep_nodes="place<380")
    sources = {
        "team": [{it} - {None} for it in teams],
        "text": [set((it or "").lower().replace(",", "").split()) for it in texts],
        "sets.gmt": [{name for name, nodes in sets.items() if u in nodes} for u in range(count)],
    }
    expected = {}
    for source, held in sources.items():
        held, rows = held[:380], {}
        every, drawn = sum(map(bool, held)), sum(bool(held[u]) for u in members)
        for term in set().union(*held):
            k, total = sum(term in held[u] for u in members), sum(term in it for it in held)
            p = stats.hypergeom.sf(k - 1, every, total, drawn)
            rows[term] = k, total, k / drawn / (total / every), p
        rates = stats.false_discovery_control([min(row[3], 1) for row in rows.values()])
        for (term, row), q in zip(rows.items(), rates, strict=True):
            if q <= 0.05 and row[0] > 1:
                expected[source, term.lower()] = pytest.approx((*row, q))
    about = motiflens.explain_cluster(cluster_of(graph, members), known)
    assert len(expected) >= 4
    assert expected == {
        (source, term.lower()): (it.inside, it.total, it.fold, it.p, it.q)
        for (source, term), it in every_term(about).items()
        if source != "place"
    }
    assert [it.q for it in about.enriched] == sorted(it.q for it in about.enriched)


def test_numbers_and_times_are_compared_by_ranks_and_codes_by_value():
    chance = np.random.default_rng(0)
    ages = chance.integers(20, 60, 300) + 15 * (np.arange(300) < 30)
    days = np.datetime64("2020-01-01") + np.arange(300)
    graph = annotated(
        300, age=ages.tolist(), joined=map(str, days), unit=[u // 30 for u in range(300)]
    )
    terms = every_term(motiflens.explain_cluster(cluster_of(graph, range(30))))
    assert set(terms) == {("age", "high"), ("joined", "early"), ("unit", "0")}
    high = terms["age", "high"]
    assert high.p == pytest.approx(
        stats.mannwhitneyu(ages[:30], ages[30:], alternative="greater").pvalue
    )
    assert high.q == pytest.approx(stats.mannwhitneyu(ages[:30], ages[30:]).pvalue)
    above = stats.rankdata(ages) > 150.5
    assert (high.inside, high.total) == (above[:30].sum(), above.sum())


def test_a_tiny_chance_keeps_its_size(tmp_path):
    graph = annotated(4000, side=["left"] * 1000 + ["right"] * 3000)
    about = motiflens.explain_cluster(cluster_of(graph, range(1000)))
    (term,), exact = about.enriched, Fraction(1, math.comb(4000, 1000))
    assert term.log10_p == pytest.approx(-math.log10(exact.denominator))
    assert 0 < term.p <= term.q < 1e-300
    motiflens.write_terms(about, tmp_path / "terms.csv")
    (row,) = csv.DictReader((tmp_path / "terms.csv").read_text().splitlines())
    assert float(Fraction(row["p"]) / exact) == pytest.approx(1, rel=1e-4)


def test_noise_seldom_stands_out_and_never_names():
    chance, count = np.random.default_rng(1), 600
    graph = annotated(
        count,
        kind=chance.choice(list("ABCDEFGH"), count).tolist(),
        score=chance.normal(size=count).tolist(),
    )
    found = [
        motiflens.explain_cluster(cluster_of(graph, range(start, start + 15)))
        for start in range(0, count, 15)
    ]
    assert sum(bool(one.enriched) for one in found) <= 7  # two sources at 5% give 4 of 40
    assert all(one.name.replace(", ", "").isdigit() for one in found)


def test_near_duplicates_are_folded_into_the_best(write):
    graph = annotated(200)
    sets = {"core": range(20), "core, too": range(21), "wide": range(60), "rest": range(60, 200)}
    text = "".join(f"{name}\t\t" + "\t".join(map(str, it)) + "\n" for name, it in sets.items())
    about = motiflens.explain_cluster(
        cluster_of(graph, range(20)), motiflens.read_sets(graph, write(text, "a.gmt"))
    )
    assert about.name == "core"
    assert about.to_frame().select("term", "folded_into").rows() == [
        ("core", None),
        ("core, too", "core"),
        ("wide", None),
    ]


@pytest.mark.parametrize(
    ("typical", "name"),
    [
        ("G{u} subunit of the 26S proteasome, lid", "26S proteasome"),
        ("G{u} RNA polymerase I, {u} kDa", "RNA polymerase I"),
        ("G{u} (cohesin; meiotic)", "cohesin, meiotic"),
    ],
)
def test_a_name_is_the_phrase_that_the_members_share(typical, name):
    others = "H{u} subunit of the lid, kDa"
    texts = [(typical if u < 10 else others).format(u=u) for u in range(100)]
    graph = annotated(100, text=texts, kind=["A"] * 10 + ["B"] * 90)
    assert motiflens.explain_cluster(cluster_of(graph, range(10))).name == name


def test_a_code_is_named_with_its_attribute_and_bare_nodes_by_the_most_central():
    graph = annotated(100, unit=[u // 10 for u in range(100)])
    assert motiflens.explain_cluster(cluster_of(graph, range(30, 40))).name == "unit 3"
    source = nx.les_miserables_graph()
    found = motiflens.cluster(motiflens.from_edges(source.edges), "Myriel")
    about, degrees = motiflens.explain_cluster(found), source.subgraph(found.members).degree
    assert about.enriched == ()
    assert [degrees[u] for u in about.name.split(", ")] == sorted(dict(degrees).values())[:-4:-1]


@given(
    reference.graphs(), st.sampled_from([2, 3, 4]), st.booleans(), st.randoms(use_true_random=False)
)
def test_an_edited_cluster_and_its_roles_are_exact(source, order, is_weighted, chance):
    assume(reference.cliques(source, order))
    is_weighted &= order < 4
    for u, v in source.edges:
        source[u][v]["weight"] = chance.randint(1, 9) if is_weighted else 1
    graph, motifs = motiflens.from_networkx(source), reference.cliques(source, order)
    members = {min(motifs[0]), *chance.sample(list(source), len(source) // 2)}
    options = {"motif": None, "order": order, "weight": "weight" if is_weighted else None}
    found = cluster_of(graph, sorted(members, key=lambda u: u != min(motifs[0])), **options)
    assert set(map(int, found.members)) == members
    assert (found.cut, found.volume, found.conductance) == pytest.approx(
        reference.weighted_measures(source, order, members)
    )
    about = motiflens.explain_cluster(found)
    for node, share, links_out in about.to_frame("members").rows():
        own = {it: reference.intensity(source, it) for it in motifs if int(node) in it}
        inside = sum(weight for motif, weight in own.items() if motif <= members)
        assert share == (pytest.approx(inside / sum(own.values())) if own else None)
        assert links_out == len(set(source[int(node)]) - members)
    outsiders = about.to_frame("outsiders")
    assert {int(u): count for u, count, _ in outsiders.rows()} == {
        u: len(set(source[u]) & members) for u in nx.node_boundary(source, members)
    }
    assert outsiders["links_in"].is_sorted(descending=True)


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"add": 1}, "a member already"),
        ({"drop": 6}, "not a member"),
        ({"drop": [1, 2, 3]}, "at least one member"),
        ({"add": "nobody"}, "No node has"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edits, words):
    graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
    with pytest.raises(InputError, match=words):
        motiflens.edit_cluster(motiflens.cluster(graph, 1), **edits)


def test_the_proteasome_is_called_so(data):
    tables = [data / f"graphs/yeast_{name}.csv.gz" for name in ("nodes", "gene_names")]
    graph = motiflens.read(data / "graphs/yeast_edges.csv.gz", nodes=tables)
    sets = motiflens.read_sets(graph, data / "graphs/yeast_go_slim.gmt.gz")
    about = motiflens.explain_cluster(motiflens.cluster(graph, "RPN3"), sets)
    assert "26S proteasome" in about.name
    assert {term.source for term in about.enriched} == {
        "Class",
        "Description",
        "yeast_go_slim.gmt.gz",
    }
