"""`motiflens balls`, and the options that `seeds` shares with it."""

from typing import Annotated

import numpy as np
import typer

from motiflens import Balls, Graph, InputError, write_balls
from motiflens.graph import view_of
from motiflens.hyperball import (
    CONFIDENCE,
    INEQUALITIES,
    MEASURES,
    RADIUS,
    REGISTERS,
    BallSettings,
    BallTable,
    ball_settings,
    ball_table,
    prepare_ball_graph,
    run_balls,
    standard_errors,
)
from motiflens.runtime import quoted
from motiflens_app.common.wording import number_text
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
    print_reading_notes,
    print_table,
    run_to_end,
)

RegistersOption = Annotated[
    int, typer.Option(metavar="P", help="16, 32 … 65536. Four times as many halve the error.")
]
DirectedOption = Annotated[
    bool, typer.Option("--directed", help="Follow edges from their first end to their second only.")
]
WeightOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The edges' weights, by name or number.")
]
ScaleOption = Annotated[
    bool, typer.Option("--scale-weights", help="Turn the weights into whole numbers from 0 up.")
]
TimeOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The edges' times. Paths go forward in time.")
]
_ALL = "all"
_RADII_LISTED = 12
CONTEXT_SETTINGS = {"allow_extra_args": True}  # one --measure may be followed by several names


def run(
    context: typer.Context,
    graph_input: GraphInput,
    radius: Annotated[
        str | None,
        typer.Option(
            metavar=f"R|{_ALL}",
            help=f"The largest radius; {_ALL} goes on until nothing changes.  "
            f"[default: {RADIUS}, or {_ALL} with --time]",
        ),
    ] = None,
    measure: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Any of {', '.join(MEASURES)}.  [default: all]"),
    ] = None,
    registers: RegistersOption = REGISTERS,
    exact: ExactOption = None,
    directed: DirectedOption = False,
    weight: WeightOption = None,
    scale_weights: ScaleOption = False,
    time: TimeOption = None,
    confidence: Annotated[
        float, typer.Option(metavar="C", help="The chance that an interval holds.")
    ] = CONFIDENCE,
    inequality: Annotated[
        str, typer.Option(metavar="|".join(INEQUALITIES), help="What the intervals rest on.")
    ] = "vp",
    random_seed: Annotated[int, typer.Option(metavar="N", help="For the hashes.")] = 0,
    around: Annotated[
        str | None, typer.Option(metavar="ID", help="Give only this node's ball, as a cluster.")
    ] = None,
    size: results.SizeOption = None,
    add: results.AddOption = None,
    drop: results.DropOption = None,
    output: TableOption = None,
    semicolons: SemicolonsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Measure the ball around every node, at every radius."""
    if context.args and not measure:
        raise InputError(f"Give one GRAPH only; {quoted(context.args[0])} is one too many.")
    names = [name for names in [*(measure or ()), *context.args] for name in names.split(",")]
    chosen = ball_settings(
        radius=parsed_radius(radius or (str(RADIUS) if time is None else _ALL)),
        measures=names or MEASURES,
        registers=registers,
        exact=exact,
        directed=directed,
        weight=weight,
        time=time,
        scale_weights=scale_weights,
        random_seed=random_seed,
    )
    standard_errors(confidence, inequality)
    check_output(output, *graph_input.files, is_table=around is None)
    results.check_edits(add, drop, "--around" if around is None else None)
    if around is None and size is not None:
        raise InputError("--size cuts one node's ball. Name the node with --around.")
    graph = graph_input.load()
    if around is not None:
        alone = Balls(BallTable(view := view_of(graph), prepare_ball_graph(view, chosen), chosen))
        ball = alone.ball(around, 2**31 if chosen.radius is None else chosen.radius)
        print_reading_notes(graph, simple=ball_table(alone).ball_graph.is_plain)
        ball = results.edited(ball if size is None else ball.at(size), add, drop)
        results.show(ball, as_json, output, semicolons)
        return
    balls = measured(graph, chosen)
    if output is not None:
        write_balls(
            balls,
            output,
            confidence=confidence,
            inequality=inequality,
            separator=separator(semicolons),
        )
    if as_json:
        print_json(_record(balls))
    else:
        print_table(_summary(balls))
        hint = ["Add -o FILE to write every node's values."] * (output is None)
        print_fields({}, [*balls.notes, *hint])


def measured(graph: Graph, chosen: BallSettings) -> Balls:
    balls = run_to_end(
        "Measuring balls", run_balls(view_of(graph), chosen), lambda one: one.progress
    )
    print_reading_notes(graph, simple=ball_table(balls).ball_graph.is_plain)
    return balls


def parsed_radius(text: str) -> int | None:
    if text.lower() == _ALL:
        return None
    try:
        return int(text)
    except ValueError:
        raise InputError(
            f"The radius must be a whole number or {_ALL}, not {quoted(text)}."
        ) from None


def _record(balls: Balls) -> dict[str, object]:
    radii = range(balls.radius + 1)
    return {
        "nodes": ball_table(balls).view.present_count,
        "radius": balls.radius,
        "measures": balls.measures,
        "registers": ball_table(balls).settings.registers,
        "exact_to": {
            measure: max(radius for radius in radii if balls.is_exact(measure, radius))
            for measure in balls.measures
        },
        "seconds": balls.seconds,
        "notes": balls.notes,
    }


def _summary(balls: Balls) -> list[list[str]]:
    rows = [["Measure", "Radius", "Lowest", "Median", "Highest", "Values"]]
    radii = sorted({*range(min(balls.radius, _RADII_LISTED)), balls.radius})
    for measure in balls.measures:
        for radius in radii:
            values = balls.values(measure, radius)
            known = values[~np.isnan(values)]
            spread = np.quantile(known, [0, 0.5, 1]) if len(known) else [None] * 3
            kind = "exact" if balls.is_exact(measure, radius) else "estimated"
            rows.append([measure, str(radius), *map(number_text, spread), kind])
    return rows
