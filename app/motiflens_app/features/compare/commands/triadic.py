"""`motiflens triadic`."""

from pathlib import Path
from typing import Annotated

import typer

from motiflens import Graph, InputError, Triads, read_communities, write_triads
from motiflens.graph import view_of
from motiflens.runtime import counted, finish, one_of, quoted
from motiflens.triads import (
    COEFFICIENTS,
    EPSILON,
    ETA,
    FILTER_BUDGET,
    GROUPINGS,
    INTERVALS,
    By,
    group_as_cluster,
    group_number,
    grouped,
    run_triads,
    triad_settings,
)
from motiflens_app.console import results
from motiflens_app.console.graph_input import GraphInput
from motiflens_app.console.options import (
    ExactOption,
    JsonOption,
    SemicolonsOption,
    TableOption,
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
from motiflens_app.features.compare.wording import coefficient_text, interval_text

_BOTH = "both"
_COEFFICIENTS = (*COEFFICIENTS, _BOTH)


def run(
    graph_input: GraphInput,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="GROUPS", help=f"{', '.join(GROUPINGS)}, or a node attribute.  [default: all]"
        ),
    ] = None,
    communities: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Compare this file's communities, and the rest."),
    ] = None,
    group: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=FILE", help="A cluster's CSV, as one group. Repeat it."),
    ] = None,
    add: results.AddOption = None,
    drop: results.DropOption = None,
    members: Annotated[
        str | None, typer.Option(metavar="GROUP", help="Give only this group, as a cluster.")
    ] = None,
    coefficient: Annotated[
        str, typer.Option(metavar="|".join(_COEFFICIENTS), help="What to average over each group.")
    ] = "clustering",
    epsilon: Annotated[
        float | None,
        typer.Option(metavar="E", help=f"The error allowed in an estimate.  [default: {EPSILON}]"),
    ] = None,
    group_epsilon: Annotated[
        list[str] | None,
        typer.Option(metavar="GROUP=E", help="Another error for one group. Repeat it for more."),
    ] = None,
    eta: Annotated[
        float, typer.Option(metavar="H", help="The chance that any interval misses.")
    ] = ETA,
    samples: Annotated[
        int | None, typer.Option(metavar="S", help="Draw this many edges, whatever the error.")
    ] = None,
    exact: ExactOption = None,
    interval: Annotated[
        str, typer.Option(metavar="|".join(INTERVALS), help="What the intervals rest on.")
    ] = "plug-in",
    filter_budget: Annotated[
        int | None,
        typer.Option(
            metavar="C",
            help=f"Work a node for counting low degrees exactly.  [default: up to {FILTER_BUDGET}]",
        ),
    ] = None,
    q: Annotated[
        float | None, typer.Option("--q", metavar="Q", help="From 0 to 0.5.  [default: tuned]")
    ] = None,
    random_seed: Annotated[int, typer.Option(metavar="N", help="For samples and Leiden.")] = 0,
    output: TableOption = None,
    semicolons: SemicolonsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Compare groups by their mean clustering or closure coefficient."""
    if sum(one is not None for one in (by, communities, group)) > 1:
        raise InputError("Give only one of --by, --communities and --group.")
    files = _named_files(group or [])
    one_of("coefficient", coefficient, _COEFFICIENTS)
    chosen = triad_settings(
        coefficients=COEFFICIENTS if coefficient == _BOTH else coefficient,
        epsilon=epsilon,
        group_epsilon=dict(map(_named_epsilon, group_epsilon or ())),
        eta=eta,
        samples=samples,
        exact=exact,
        interval=interval,
        filter_budget=filter_budget,
        q=q,
        random_seed=random_seed,
    )
    results.check_edits(add, drop, "--members" if members is None else None)
    check_output(output, *graph_input.files, communities, *files.values(), is_table=members is None)
    graph = graph_input.load()
    groups = _groups(graph, by, communities, files)
    if members is not None:
        known = finish(grouped(view_of(graph), groups, random_seed))
        cluster = finish(group_as_cluster(view_of(graph), known, group_number(known, members)))
        print_reading_notes(graph)
        results.show(results.edited(cluster, add, drop), as_json, output, semicolons)
        return
    runs = run_triads(view_of(graph), groups, chosen)
    triads = run_to_end("Comparing groups", runs, lambda snapshot: snapshot.progress)
    print_reading_notes(graph)
    if as_json:
        for record in triads.to_frame().iter_rows(named=True):
            print_json(record | {"seconds": triads.seconds})
        print_notes(triads.notes)
    else:
        print_table(_table(triads))
        print_fields({"Values": _basis(triads, chosen.eta)}, triads.notes)
    if output is not None:
        write_triads(triads, output, separator=separator(semicolons))


def _groups(graph: Graph, by: str | None, communities: Path | None, files: dict[str, Path]) -> By:
    if communities is not None:
        return read_communities(graph, communities)
    members = {name: results.members_in(graph, path) for name, path in files.items()}
    named = {name: view_of(graph).nodes.ids_of(nodes) for name, nodes in members.items()}
    return named or ("all" if by is None else by)


def _named_files(texts: list[str]) -> dict[str, Path]:
    files = {}
    for text in texts:
        name, _, path = text.rpartition("=")
        if not name or name in files:
            raise InputError(
                f"--group takes a new name and a file, as in first=a.csv, not {quoted(text)}."
            )
        files[name] = Path(path)
    return files


def _named_epsilon(text: str) -> tuple[str, float]:
    name, sign, number = text.rpartition("=")
    try:
        return name, float(number if sign else "")
    except ValueError:
        raise InputError(
            f"--group-epsilon takes a group and a number, as in all=0.05, not {quoted(text)}."
        ) from None


def _table(triads: Triads) -> list[list[str]]:
    columns = [["Group", *triads.groups], ["Size", *map("{:,}".format, triads.sizes)]]
    for name in triads.coefficients:
        columns.append([f"Mean {name}", *map(coefficient_text, triads.estimates(name))])
        if not triads.is_exact:
            columns.append(["Interval", *map(interval_text, *triads.interval(name))])
    return [list(row) for row in zip(*columns, strict=True)]


def _basis(triads: Triads, eta: float) -> str:
    if triads.is_exact:
        return "exact"
    edges = counted(triads.samples, "sampled edge")
    return f"estimated from {edges}; the chance that any interval misses is at most {eta:g}"
