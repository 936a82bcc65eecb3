"""`motiflens peel`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from motiflens import Graph, Peeling, write_curves
from motiflens.graph import View, view_of
from motiflens.motifs import DEFAULT_ORDER
from motiflens.peeling import PEEL_METHODS, SCOPES, check_scope, islands_of, peel_settings, run_peel
from motiflens.results import describe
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
from motiflens_app.console.printing import print_fields, print_json, print_reading_notes, run_to_end
from motiflens_app.features.split.wording import island_text

_ISLANDS_LISTED = 10


def _unless_default(context: typer.Context, order: int) -> int:
    """An order that was not typed must not count as disagreeing with --motif."""
    source = context.get_parameter_source("order")
    return DEFAULT_ORDER if source is not None and source.name == "DEFAULT" else order


def run(
    graph_input: GraphInput,
    motif: MotifOption = None,
    order: Annotated[int, typer.Option(metavar="K", help=ORDER_HELP, callback=_unless_default)] = 3,
    weight: WeightOption = None,
    count_repeats: RepeatsOption = False,
    method: Annotated[
        str, typer.Option(metavar="|".join(PEEL_METHODS), help="psmc is the exact peel.")
    ] = "psmc",
    scope: Annotated[
        str, typer.Option(metavar="|".join(SCOPES), help="Which motif islands to peel.")
    ] = "largest",
    around: Annotated[
        str | None, typer.Option(metavar="ID", help="Peel this node's island instead.")
    ] = None,
    within: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Split only the nodes of this cluster CSV or list."),
    ] = None,
    without: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Leave out this file's nodes. Repeat it for more."),
    ] = None,
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="Take the split after N steps, not the best.")
    ] = None,
    starts: Annotated[
        int | None,
        typer.Option(metavar="N", help="Starts that psmc tries.  [default: a second's worth]"),
    ] = None,
    random_seed: Annotated[int, typer.Option(metavar="N", help="For the further starts.")] = 0,
    add: results.AddOption = None,
    drop: results.DropOption = None,
    truth: results.TruthOption = None,
    explain: ExplainOption = False,
    sets: SetsOption = None,
    terms: TermsOption = None,
    output: results.OutputOption = None,
    whole_graph: results.WholeOption = False,
    semicolons: SemicolonsOption = False,
    curve: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the peeling curve as CSV.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Find the best-separated group, by peeling the graph."""
    takes_any = method in PEEL_METHODS and not PEEL_METHODS[method].is_shortcut
    motif = graph_input.motif(motif, is_open=order is DEFAULT_ORDER and takes_any)
    chosen = peel_settings(
        motif=motif, order=order, method=method, scope=scope, starts=starts, random_seed=random_seed
    )
    check_scope(chosen, around)
    inputs = *graph_input.files, results.truth_file(truth), within, *(without or ()), *(sets or ())
    check_output(output, *inputs)
    check_output(curve, *inputs, is_table=True)
    for other in (output, curve):
        check_terms(terms, other, *inputs)
    check_apart("The members and the curve", output, curve)
    results.check_whole_graph(output, whole_graph)
    graph = graph_input.load(weight, count_repeats)
    known = results.load_truth(graph, truth)
    explainer = Explainer.of(graph, explain, sets, terms)
    node = None if around is None else view_of(graph).node(around)
    view = _part(graph, within, without or [])
    first_pass: list[float] = []

    def snapshots() -> Iterator[Peeling]:
        for snapshot in run_peel(view, chosen, node):
            if snapshot.passes and not first_pass:
                first_pass.append(snapshot.seconds)
            yield snapshot

    peeling = run_to_end("Peeling", snapshots(), lambda snapshot: snapshot.progress)
    found, islands = peeling.cluster if steps is None else peeling.at(steps), islands_of(peeling)
    assert found is not None
    assert islands is not None
    found = results.edited(found, add, drop)
    print_reading_notes(graph)
    if as_json:
        run = {"starts": peeling.passes, "first_pass_seconds": first_pass[0]}
        record = {**results.record(found, known), **run, "islands": islands.sizes.tolist()}
        print_json(record | explainer.record(found))
    else:
        firsts = view.nodes.ids.gather(islands.firsts[:_ISLANDS_LISTED])
        listed = [
            island_text(int(size), node) for node, size in zip(firsts, islands.sizes, strict=False)
        ]
        if more := len(islands.sizes) - len(listed):
            listed.append(f"{more:,} more")
        fields = {**results.fields(found, known), "Islands": "; ".join(listed)}
        print_fields({**fields, **explainer.fields(found)}, describe(found).remarks)
    named = explainer.name_and_write([found] if output or terms else [], semicolons)
    if output is not None:
        results.write(graph, named, output, whole_graph, semicolons)
    if curve is not None:
        write_curves(peeling, curve, separator=separator(semicolons))


def _part(graph: Graph, within: Path | None, without: list[Path]) -> View:
    view = view_of(graph)
    if within is None and not without:
        return view
    chosen = np.full(view.node_count, within is None)
    if within is not None:
        chosen[results.members_in(graph, within)] = True
    for path in without:
        chosen[results.members_in(graph, path)] = False
    return view.within(np.flatnonzero(chosen))
