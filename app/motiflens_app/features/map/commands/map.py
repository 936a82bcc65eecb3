"""`motiflens map`."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from motiflens import Cluster, Graph, InputError, Map, write_graph, write_map
from motiflens.explain import MOST_EXPLAINED, hub_names
from motiflens.graph import view_of
from motiflens.io import GRAPH_WRITERS, SPACING, write_communities
from motiflens.layout import run_layout
from motiflens.local import tightened_group
from motiflens.mapping import map_settings, run_map
from motiflens.results import Level, describe, level_of, levels_of, mapped_view, with_levels
from motiflens.runtime import finish, whole_number
from motiflens_app.common.wording import number_text
from motiflens_app.console import results
from motiflens_app.console.explanations import (
    Explainer,
    ExplainOption,
    SetsOption,
    TermsOption,
    check_terms,
)
from motiflens_app.console.graph_input import GraphInput
from motiflens_app.console.options import (
    ORDER_HELP,
    JsonOption,
    MotifOption,
    RepeatsOption,
    SemicolonsOption,
    WeightOption,
    check_apart,
    check_output,
    separator,
)
from motiflens_app.console.printing import (
    print_fields,
    print_json,
    print_notes,
    print_reading_notes,
    print_table,
    run_to_end,
)

_MOST_PRINTED = 15  # communities


def run(
    graph_input: GraphInput,
    motif: MotifOption = None,
    order: Annotated[int | None, typer.Option(metavar="K", help=ORDER_HELP)] = None,
    weight: WeightOption = None,
    count_repeats: RepeatsOption = False,
    random_seed: Annotated[int, typer.Option(metavar="N", help="Equal ones give equal maps.")] = 0,
    reruns: Annotated[
        int, typer.Option(metavar="N", help="Map it N more times, to rate steadiness.")
    ] = 0,
    level: Annotated[
        int | None, typer.Option(metavar="L", help="The level to list, instead of the default.")
    ] = None,
    community: Annotated[
        int | None, typer.Option(metavar="N", help="Give only this community, as a cluster.")
    ] = None,
    tighten: Annotated[bool, typer.Option("--tighten", help="Tighten that community.")] = False,
    add: results.AddOption = None,
    drop: results.DropOption = None,
    explain: ExplainOption = False,
    sets: SetsOption = None,
    terms: TermsOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Write each node's communities as CSV, .graphml or .gexf.",
        ),
    ] = None,
    communities: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a row for each community as CSV.")
    ] = None,
    semicolons: SemicolonsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Put every node in a community, at up to five levels."""
    motif = graph_input.motif(motif, is_open=order is None)
    chosen = map_settings(motif=motif, order=order, random_seed=random_seed)
    results.check_edits(add, drop, "--community" if community is None else None)
    if tighten and community is None:
        raise InputError("--tighten changes one community, so it needs --community.")
    _check_outputs(output, communities, terms, (*graph_input.files, *(sets or ())))
    whole_number("number of reruns", reruns, 0)
    graph = graph_input.load(weight, count_repeats)
    explainer = Explainer.of(graph, explain, sets, terms)
    found = run_to_end("Mapping", run_map(view_of(graph), chosen, reruns), lambda it: it.progress)
    listed = level_of(found, level)
    print_reading_notes(graph)
    if community is not None:
        one = found.community(community, level)
        one = results.edited(finish(tightened_group(one)) if tighten else one, add, drop)
        _give_cluster(graph, one, explainer, as_json, output, semicolons)
    else:
        most = MOST_EXPLAINED if as_json or terms else _MOST_PRINTED
        numbers = np.flatnonzero(~listed.is_minor)[:most] + 1
        explained = {int(it): found.community(it, level) for it in numbers if explainer.is_wanted}
        if as_json:
            print_json(_record(found, listed, explained, explainer))
        else:
            _print_summary(found, listed, explained, explainer)
        explainer.name_and_write(list(explained.values()) if terms else [], semicolons)
    if communities is not None:
        labels = view_of(graph).nodes.labels
        write_communities(
            found, explainer.sets, labels, communities, separator=separator(semicolons)
        )
    if community is None and output is not None:
        _write(found, output, semicolons)


def _check_outputs(
    output: Path | None,
    communities: Path | None,
    terms: Path | None,
    inputs: tuple[Path | None, ...],
) -> None:
    check_output(output, *inputs)
    check_output(communities, *inputs, is_table=True)
    for other in (output, communities):
        check_terms(terms, other, *inputs)
    check_apart("The nodes and the communities", output, communities)


def _give_cluster(
    graph: Graph,
    one: Cluster,
    explainer: Explainer,
    as_json: bool,
    output: Path | None,
    semicolons: bool,
) -> None:
    if as_json:
        print_json(results.record(one, None) | explainer.record(one))
    else:
        print_fields({**results.fields(one, None), **explainer.fields(one)}, describe(one).remarks)
    named = explainer.name_and_write([one], semicolons)
    if output is not None:
        results.write(graph, named, output, False, semicolons)


def _record(
    found: Map, listed: Level, explained: dict[int, Cluster], explainer: Explainer
) -> dict[str, object]:
    view = mapped_view(found)
    record: dict[str, object] = {
        "levels": found.levels,
        "default_level": found.default_level,
        "motif": found.motif,
        "weight": str(view.weighting) if view.is_weighted else None,
        "filter": view.filters.description or None,
        "seconds": found.seconds,
        "notes": found.notes,
    }
    if explainer.is_wanted:
        record["communities"] = [
            {"level": levels_of(found).index(listed) + 1, "community": number, "size": one.size}
            | {"conductance": one.conductance, **explainer.terms_record(one)}
            for number, one in explained.items()
        ]
    return record


def _print_summary(
    found: Map, listed: Level, explained: dict[int, Cluster], explainer: Explainer
) -> None:
    rows = [["Level", "Communities", "Largest", "Loose nodes"]]
    for number, level in enumerate(levels_of(found), 1):
        counts = len(level), level.sizes[0], level.sizes[level.is_minor].sum()
        title = f"{number}{' (default)' * (number == found.default_level)}"
        rows.append([title, *(f"{count:,}" for count in counts)])
    print_table(rows)
    print(f"\nThe largest of level {levels_of(found).index(listed) + 1}:")
    rows, labels = [["Name", "Community", "Size", "Conductance"]], mapped_view(found).nodes.labels
    rows[0] += ["Steadiness"] * (listed.steadiness is not None)
    largest = np.flatnonzero(~listed.is_minor)[:_MOST_PRINTED]
    for at, hubs in zip(largest.tolist(), hub_names(listed.hubs[largest], labels), strict=True):
        name = str(explainer.terms_record(explained[at + 1])["name"]) if explained else hubs
        steady = [] if listed.steadiness is None else [f"{listed.steadiness[at]:.0%}"]
        conductance = number_text(listed.conductances[at])
        rows.append([name, str(at + 1), f"{listed.sizes[at]:,}", conductance, *steady])
    print_table(rows)
    print_notes(found.notes)


def _write(found: Map, output: Path, semicolons: bool) -> None:
    if output.suffix.lower() in GRAPH_WRITERS:
        view = with_levels(found)
        positions = None
        if view.nodes.positions is None:
            layout = run_layout(view, levels=[level.numbers for level in levels_of(found)])
            positions = SPACING * np.asarray(
                run_to_end("Laying out", layout, lambda it: it.progress).positions
            )
        write_graph(Graph(view), output, positions=positions)
    else:
        write_map(found, output, separator=separator(semicolons))
