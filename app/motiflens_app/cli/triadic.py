"""`motiflens triadic`."""

from pathlib import Path
from typing import Annotated

import typer

from motiflens import InputError, Triads, read_communities, write_triads
from motiflens._checks import one_of
from motiflens._wording import counted, quoted
from motiflens.io.writers._triad_table import COLUMNS, records
from motiflens.triads._grouping import GROUPINGS
from motiflens.triads._settings import (
    COEFFICIENTS,
    EPSILON,
    ETA,
    FILTER_BUDGET,
    INTERVALS,
    triad_settings,
)
from motiflens.triads._stream import run_triads
from motiflens_app.cli import shared
from motiflens_app.cli.reading import Input
from motiflens_app.wording import coefficient_text, interval_text

_BOTH = "both"
_COEFFICIENTS = (*COEFFICIENTS, _BOTH)


def run(
    given: Input,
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
    exact: shared.ExactOption = None,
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
    output: shared.TableOption = None,
    semicolons: shared.SemicolonsOption = False,
    as_json: shared.JsonOption = False,
) -> None:
    """Compare groups by their mean clustering or closure coefficient."""
    if by is not None and communities is not None:
        raise InputError("Give either --by or --communities, not both.")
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
    shared.check_output(output, *given.files, communities)
    graph = given.load()
    groups = "all" if by is None else by
    runs = run_triads(
        graph, read_communities(graph, communities) if communities else groups, chosen
    )
    triads = shared.drain("Comparing groups", runs, lambda snapshot: snapshot.progress)
    shared.print_reading_notes(graph)
    if as_json:
        for record in records(triads):
            shared.print_json(dict(zip(COLUMNS, record, strict=True)) | {"seconds": triads.seconds})
        shared.print_notes(triads.notes)
    else:
        shared.print_table(_table(triads))
        shared.print_fields({"Values": _basis(triads, chosen.eta)}, triads.notes)
    if output is not None:
        write_triads(triads, output, separator=shared.separator(semicolons))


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
