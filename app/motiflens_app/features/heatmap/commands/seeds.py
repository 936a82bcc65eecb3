"""`motiflens seeds`."""

from typing import Annotated

import typer

from motiflens import Balls, InputError, Suggestion, Survey, suggest_seeds
from motiflens.explain import describing
from motiflens.graph import parse_weighting, view_of
from motiflens.hyperball import (
    COUNT,
    MEASURES,
    REGISTERS,
    RULES,
    ball_settings,
    ball_table,
    measures_for,
    merged_trials,
    run_survey,
)
from motiflens.local import CUTS, DELTA, METHODS, query_settings
from motiflens.results import Cover
from motiflens.runtime import finish, whole_number
from motiflens_app.common.wording import number_text
from motiflens_app.console import results
from motiflens_app.console.graph_input import GraphInput
from motiflens_app.console.options import (
    AlphaOption,
    DeltaOption,
    EpsilonOption,
    ExactOption,
    JsonOption,
    MotifOption,
    SemicolonsOption,
    check_output,
)
from motiflens_app.console.printing import print_fields, print_json, print_table, run_to_end
from motiflens_app.features.heatmap.commands.balls import (
    DirectedOption,
    RegistersOption,
    ScaleOption,
    TimeOption,
    WeightOption,
    measured,
    parsed_radius,
)

_MEMBERS_LISTED = 6


def run(
    graph_input: GraphInput,
    rule: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Any of {', '.join(RULES)}.  [default: all]"),
    ] = None,
    top: Annotated[int, typer.Option(metavar="N", help="Seeds for each rule.")] = COUNT,
    radius: Annotated[int, typer.Option(metavar="R", help="Of the balls to judge by.")] = 1,
    find: Annotated[
        bool, typer.Option("--find", help="Find the seeds' clusters, and compare the rules.")
    ] = False,
    method: Annotated[
        str | None, typer.Option(metavar="|".join(METHODS), help="As for cluster.")
    ] = None,
    motif: MotifOption = None,
    order: Annotated[int | None, typer.Option(metavar="K", help="As for cluster.")] = None,
    cut: Annotated[str, typer.Option(metavar="|".join(CUTS), help="As for cluster.")] = "auto",
    alpha: AlphaOption = None,
    epsilon: EpsilonOption = None,
    delta: DeltaOption = DELTA,
    measure_to: Annotated[
        str | None,
        typer.Option(metavar="R|all", help="Take every measure to this radius, as balls does."),
    ] = None,
    registers: RegistersOption = REGISTERS,
    exact: ExactOption = None,
    directed: DirectedOption = False,
    weight: WeightOption = None,
    scale_weights: ScaleOption = False,
    time: TimeOption = None,
    random_seed: Annotated[int, typer.Option(metavar="N", help="For all that is random.")] = 0,
    walk_seed: Annotated[
        int | None, typer.Option(metavar="N", help="Another random seed for tglc's walks.")
    ] = None,
    walk_weight: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN", help="Weigh the clusters' edges, as cluster's --weight does."
        ),
    ] = None,
    truth: results.TruthOption = None,
    output: results.OutputOption = None,
    whole_graph: results.WholeOption = False,
    semicolons: SemicolonsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Suggest nodes to start from and, with --find, find their clusters."""
    rules = tuple(dict.fromkeys(name for names in rule or RULES for name in names.split(",")))
    needed = measures_for(rules)
    chosen = ball_settings(
        radius=radius if measure_to is None else parsed_radius(measure_to),
        measures=needed if measure_to is None else MEASURES,
        registers=registers,
        exact=exact,
        directed=directed,
        weight=weight,
        time=time,
        scale_weights=scale_weights,
        random_seed=random_seed,
    )
    query = query_settings(
        method=method,
        motif=motif,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed if walk_seed is None else walk_seed,
    )
    whole_number("radius", radius, 0)
    if chosen.radius is not None and radius > chosen.radius:
        raise InputError(f"--measure-to must reach the radius, {radius}.")
    whole_number("number of seeds", top, 1)
    if output is not None and not find:
        raise InputError("-o writes the clusters that --find finds. Add --find.")
    if truth is not None and not find:
        raise InputError("--truth scores the clusters that --find finds. Add --find.")
    check_output(output, *graph_input.files, results.truth_file(truth))
    results.check_whole_graph(output, whole_graph)
    graph = graph_input.load()
    known = results.load_truth(graph, truth)
    weighting = parse_weighting(view_of(graph).dataset, walk_weight)
    balls = measured(graph, chosen)
    if not find:
        seeds = [
            one for name in rules for one in suggest_seeds(balls, name, radius=radius, count=top)
        ]
        _print_seeds(balls, seeds, as_json)
        return
    runs = run_survey(ball_table(balls), rules, radius, top, query, weighting)
    survey = run_to_end("Finding clusters", runs, lambda snapshot: snapshot.progress)
    _print_survey(balls, survey, known, as_json)
    if output is not None:
        results.write(graph, survey.clusters, output, whole_graph, semicolons)


def _print_seeds(balls: Balls, seeds: list[Suggestion], as_json: bool) -> None:
    if as_json:
        for seed in seeds:
            print_json({key: value for key, value in vars(seed).items() if key != "_node"})
        return
    rows = [["Rule", "Seed", "Value", "Ball size", "Ball conductance"]]
    for seed in seeds:
        value = "" if seed.value is None else "~" * (not seed.is_exact) + number_text(seed.value)
        rows.append([seed.rule, seed.seed, value, f"{seed.size:,}", number_text(seed.conductance)])
    _print_tables(balls, bool(seeds), rows, texts=2)


def _print_survey(balls: Balls, survey: Survey, truth: Cover | None, as_json: bool) -> None:
    if as_json:
        for group in merged_trials(survey):
            trials = [
                {key: value for key, value in vars(trial).items() if key != "cluster"}
                for trial in group
            ]
            found = group[0].cluster
            print_json({"seeds": found.seeds, **results.record(found, truth), "trials": trials})
        return
    rows = [["Members", "Size", "Edge conductance", "Seeds", *["F1"] * (truth is not None)]]
    for group in merged_trials(survey):
        best, seeds = group[0], len({trial.seed for trial in group})
        members = best.cluster.members
        listed = ", ".join(members[:_MEMBERS_LISTED]) + ", …" * (len(members) > _MEMBERS_LISTED)
        rows.append([listed, f"{len(members):,}", number_text(best.after), str(seeds)])
        if truth is not None and (match := finish(describing(best.cluster, truth)).match):
            rows[-1].append(number_text(match.f1))
    medians = [[rule, *map(number_text, pair)] for rule, pair in survey.medians().items()]
    rules = [["Rule", "Median edge conductance: ball", "cluster"], *medians]
    _print_tables(balls, bool(survey.trials), rows, rules)


def _print_tables(balls: Balls, has_seeds: bool, *tables: list[list[str]], texts: int = 1) -> None:
    for number, rows in enumerate(tables if has_seeds else ()):
        print(end="\n" if number else "")
        print_table(rows, texts=texts)
    none = "No ball of this radius both fits the rule and has an edge leaving it."
    print_fields({}, [*balls.notes, *[none] * (not has_seeds)])
