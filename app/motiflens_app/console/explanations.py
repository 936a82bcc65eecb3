"""`--explain`: its options, and an explanation as JSON and as text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from motiflens import Cluster, Explanation, Graph, Term, write_terms
from motiflens.explain import (
    Links,
    explaining,
    roles_in,
    term_record,
    term_title,
    why_no_terms,
    with_roles,
)
from motiflens.graph import NodeTable, cells_of, view_of
from motiflens.io import Clusters, by_own_names, reading_sets
from motiflens.results import Cover, sweep_of
from motiflens.runtime import chance_text, finish
from motiflens_app.common.wording import number_text
from motiflens_app.console.options import check_apart, check_output, separator
from motiflens_app.console.printing import print_notes

ExplainOption = Annotated[
    bool, typer.Option("--explain", help="Name the cluster, and say what is over-represented.")
]
SetsOption = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE", help="Explain by a GMT file or a node–term table too. Repeatable."
    ),
]
TermsOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write what is over-represented as CSV.")
]
_MOST_PRINTED = 8  # terms
_MOST_BRIDGES = 10


def check_terms(terms: Path | None, output: Path | None, *inputs: Path | None) -> None:
    check_output(terms, *inputs, is_table=True)
    check_apart("The terms and another table", terms, output)


@dataclass(frozen=True)
class Explainer:
    """Explains a command's clusters. Unless it `is_wanted`, it adds nothing to the output."""

    is_wanted: bool
    sets: tuple[Cover, ...]
    terms_file: Path | None

    @classmethod
    def of(
        cls, graph: Graph, explain: bool, files: Sequence[Path] | None, terms: Path | None
    ) -> "Explainer":
        nodes = view_of(graph).dataset.nodes
        sets = tuple(finish(reading_sets(nodes, path)) for path in files or ())
        print_notes(note for one in sets for note in one.notes)
        return cls(explain or bool(sets) or terms is not None, sets, terms)

    def record(self, cluster: Cluster) -> dict[str, object]:
        if not self.is_wanted:
            return {}
        explanation, nodes = self._with_roles(cluster), sweep_of(cluster).view.nodes
        roles = roles_in(explanation)
        assert roles is not None
        return {
            **_terms_record(explanation),
            "shares_inside": [None if math.isnan(it) else it for it in roles.shares.tolist()],
            "bridges": _link_records(nodes, roles.bridges),
            "outsiders": _link_records(nodes, roles.outsiders),
        }

    def terms_record(self, cluster: Cluster) -> dict[str, object]:
        """Only the name and the terms, which take far less time than the roles."""
        return _terms_record(finish(explaining(cluster, self.sets)))

    def fields(self, cluster: Cluster) -> dict[str, str | list[str]]:
        if not self.is_wanted:
            return {}
        explanation, nodes = self._with_roles(cluster), sweep_of(cluster).view.nodes
        roles = roles_in(explanation)
        assert roles is not None
        lines = list(map(_term_line, explanation.enriched[:_MOST_PRINTED]))
        if more := len(explanation.enriched) - len(lines):
            lines.append(f"and {more:,} more, which --terms FILE writes")
        return {
            "Name": explanation.name,
            "Stands out": lines or why_no_terms(explanation),
            "Bridges": _links_text(nodes, roles.bridges, "out"),
            "Outsiders": _links_text(nodes, roles.outsiders, "in"),
        }

    def name_and_write(self, found: list[Cluster], semicolons: bool) -> Clusters:
        """Write the terms if that was asked for, and return the clusters by their names."""
        if not self.is_wanted:
            return found
        named = by_own_names(finish(explaining(one, self.sets)) for one in found)
        if self.terms_file is not None:
            write_terms(named, self.terms_file, separator=separator(semicolons))
        return dict(zip(named, found, strict=True))

    def _with_roles(self, cluster: Cluster) -> Explanation:
        return finish(with_roles(finish(explaining(cluster, self.sets))))


def _terms_record(explanation: Explanation) -> dict[str, object]:
    terms = [
        term_record(term) | {"similar": list(map(term_record, term.similar))}
        for term in explanation.enriched
    ]
    return {"name": explanation.name, "enriched": terms}


def _term_line(term: Term) -> str:
    also = "".join(f" / {other.term}" for other in term.similar[:3])
    counts = f"{term.inside:,} of the {term.total:,} that have it"
    figures = f"fold {number_text(term.fold)}, q {chance_text(term.log10_q)}"
    return f"{term_title(term)}{also} ({term.source}): {counts}, {figures}"


def _link_records(nodes: NodeTable, links: Links) -> list[dict[str, object]]:
    rows = zip(nodes.ids_of(links.nodes[:_MOST_BRIDGES]), links.crossing.tolist(), strict=False)
    return [{"node": node, "links": count} for node, count in rows]


def _links_text(nodes: NodeTable, links: Links, way: str) -> str:
    rows = zip(cells_of(nodes.labels, links.nodes[:5]), links.crossing.tolist(), strict=False)
    return ", ".join(f"{label} ({count:,} {way})" for label, count in rows) or "none"
