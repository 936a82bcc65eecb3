"""`motiflens cluster`."""

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import Annotated

import typer

from motiflens import Cluster, InputError
from motiflens.graph import View, match_all, view_of
from motiflens.io import read_list, read_queries
from motiflens.local import (
    DELTA,
    METHODS,
    QuerySettings,
    find_cluster,
    query_settings,
    run_batch,
    run_modules,
    run_query,
    tightened,
)
from motiflens.results import Cover, conductance_text, describe
from motiflens.runtime import counted, finish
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
    AlphaOption,
    DeltaOption,
    EpsilonOption,
    JsonOption,
    MotifOption,
    RepeatsOption,
    SemicolonsOption,
    WeightOption,
    check_output,
)
from motiflens_app.console.printing import (
    field_lines,
    json_line,
    print_notes,
    print_reading_notes,
    run_to_end,
)

_RUNG_KEYS = ("members", "cut", "volume", "conductance")
_Report = tuple[str, Cluster | None]  # what to print, and the cluster if it is to be written


def run(
    graph_input: GraphInput,
    seed: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="A node to start from. Repeat it for several at once."),
    ] = None,
    seeds_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Many queries, one a line.")
    ] = None,
    modules: Annotated[
        bool, typer.Option("--modules", help="Sort all the seeds into the groups they belong to.")
    ] = False,
    weight: WeightOption = None,
    count_repeats: RepeatsOption = False,
    method: Annotated[
        str | None, typer.Option(metavar="|".join(METHODS), help="[default: to suit the order]")
    ] = None,
    motif: MotifOption = None,
    order: Annotated[
        int | None, typer.Option(metavar="K", help=f"{ORDER_HELP}  [default: 3]")
    ] = None,
    cut: Annotated[
        str, typer.Option(metavar="auto|first|lowest", help="Where to cut the sweep curve.")
    ] = "auto",
    tighten: Annotated[
        bool, typer.Option("--tighten", help="Trade nodes at the rim for a lower conductance.")
    ] = False,
    tighten_from: Annotated[
        int | None, typer.Option(metavar="N", help="Tighten the cut after this many nodes.")
    ] = None,
    size: results.SizeOption = None,
    add: results.AddOption = None,
    drop: results.DropOption = None,
    alpha: AlphaOption = None,
    epsilon: EpsilonOption = None,
    delta: DeltaOption = DELTA,
    random_seed: Annotated[int, typer.Option(metavar="N", help="For tglc's walks.")] = 0,
    truth: results.TruthOption = None,
    explain: ExplainOption = False,
    sets: SetsOption = None,
    terms: TermsOption = None,
    output: results.OutputOption = None,
    whole_graph: results.WholeOption = False,
    semicolons: SemicolonsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the cluster around one or several nodes."""
    if bool(seed) == (seeds_file is not None):
        raise InputError("Give either --seed ID or --seeds-file FILE.")
    if (modules or seeds_file is not None) and (size is not None or tighten_from is not None):
        raise InputError("--size and --tighten-from are for one query, given with --seed alone.")
    chosen = query_settings(
        method=method,
        motif=graph_input.motif(motif, is_open=order is None and method is None),
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten and tighten_from is None,
    )
    results.check_edits(add, drop, "--seed alone" if modules or seeds_file else None)
    inputs = *graph_input.files, seeds_file, results.truth_file(truth), *(sets or ())
    check_output(output, *inputs)
    check_terms(terms, output, *inputs)
    results.check_whole_graph(output, whole_graph)
    view = view_of(graph := graph_input.load(weight, count_repeats))
    queries = _queries(view, seed or (), seeds_file, modules)
    known = results.load_truth(graph, truth)
    print_reading_notes(graph)
    explainer, writes = Explainer.of(graph, explain, sets, terms), bool(output or terms)
    found, shown = list[Cluster](), count()

    format_report = partial(_format_report, known, explainer, as_json, writes)

    def show(text: str, cluster: Cluster | None) -> None:
        print(f"\n{text}" if next(shown) and not as_json else text)
        found.extend([] if cluster is None else [cluster])

    if modules:
        sorting = run_modules(view, queries[0], chosen)
        for one in run_to_end("Sorting", sorting, lambda it: it.progress).clusters:
            show(*format_report(one))
    elif len(queries) == 1:
        one = _run_one(view, queries[0], chosen, tighten_from, size)
        show(*format_report(results.edited(one, add, drop)))
    else:
        run_to_end("Clustering", _run_many(view, queries, chosen, format_report, show), float)
    named = explainer.name_and_write(found, semicolons)
    if output is not None:
        results.write(graph, named, output, whole_graph, semicolons)


def _queries(view: View, names: Sequence[str], path: Path | None, modules: bool) -> list[list[int]]:
    """Each query's seeds. For modules, all make one list, which is matched as a pasted one is."""
    if modules:
        if path is None:
            matched = match_all(view.dataset.nodes, names)
        else:
            matched = finish(read_list(path, view.dataset.nodes)).require_all()
        print_notes(matched.notes)
        queries = [matched.nodes]
    elif path is None:
        queries = [list(map(view.node, names))]
    else:
        queries = read_queries(path, view.nodes)
    view.require_present(chain(*queries))
    return queries


def _run_one(
    view: View,
    seeds: list[int],
    chosen: QuerySettings,
    tighten_from: int | None,
    size: int | None,
) -> Cluster:
    rounds = run_query(view, seeds, chosen)
    cluster = run_to_end("Clustering", rounds, lambda step: step.progress)
    if tighten_from is not None:
        cluster = finish(tightened(cluster.at(tighten_from), chosen.cut))
    return cluster if size is None else cluster.at(size)


def _run_many(
    view: View,
    queries: list[list[int]],
    chosen: QuerySettings,
    format_report: Callable[[Cluster], _Report],
    show: Callable[[str, Cluster | None], None],
) -> Iterator[float]:
    """Show each report as it arrives, and yield the share that is done."""
    done = 0
    for ready in run_batch(view, partial(_report, chosen, format_report), queries):
        for report in ready:
            show(*report)
        done += len(ready)
        yield done / len(queries)


def _report(
    chosen: QuerySettings,
    format_report: Callable[[Cluster], _Report],
    view: View,
    seeds: list[int],
) -> Generator[None, None, _Report]:
    """Answer one query and format it. Formatting is as slow, so the batch's processes do both."""
    return format_report((yield from find_cluster(chosen, view, seeds)))


def _format_report(
    truth: Cover | None, explainer: Explainer, as_json: bool, keep: bool, cluster: Cluster
) -> _Report:
    if as_json:
        text = json_line(_record(cluster, truth) | explainer.record(cluster))
    else:
        fields = {**_fields(cluster, truth), **explainer.fields(cluster)}
        text = field_lines(fields, describe(cluster).remarks)
    return text, cluster if keep else None


def _record(cluster: Cluster, truth: Cover | None) -> dict[str, object]:
    others = [{key: getattr(other, key) for key in _RUNG_KEYS} for other in cluster.alternatives]
    ladder = {"reason": cluster.reason, "alternatives": others}
    return {"seeds": cluster.seeds, **results.record(cluster, truth), **ladder}


def _fields(cluster: Cluster, truth: Cover | None) -> dict[str, str]:
    others = [
        f"{counted(other.size, 'node')} at {conductance_text(other)}"
        for other in sorted([cluster, *cluster.alternatives], key=len)
    ]
    return {
        "Seeds": ", ".join(cluster.seeds),
        **results.fields(cluster, truth),
        "Ladder": "; ".join(others),
        **({"Why here": cluster.reason} if cluster.reason else {}),
    }
