"""`motiflens cluster`."""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from motiflens import Cluster, Graph, Groups, InputError
from motiflens._helpers import answer_all
from motiflens._streams import finish
from motiflens._wording import counted
from motiflens.io._id_lists import read_queries
from motiflens.local._query import answer, run_query
from motiflens.local._settings import DELTA, METHODS, Settings, settings
from motiflens.local._tighten import tightened
from motiflens_app.common.wording import conductance_text
from motiflens_app.console import printing as shared
from motiflens_app.console import results
from motiflens_app.console.graph_input import Input

_Report = tuple[str, Cluster | None]  # what to print, and the cluster if it is to be written


def _defaults(parameter: str) -> str:
    values = (f"{name} {getattr(method, parameter):g}" for name, method in METHODS.items())
    return f"  [default: {', '.join(values)}]"


AlphaOption = Annotated[
    float | None, typer.Option(metavar="A", help="Restart probability." + _defaults("alpha"))
]
EpsilonOption = Annotated[
    float | None, typer.Option(metavar="E", help="Tolerance." + _defaults("epsilon"))
]
DeltaOption = Annotated[
    float, typer.Option(metavar="D", help="The chance that tglc misses its tolerance.")
]


def run(
    given: Input,
    seed: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="A node to start from. Repeat it for several at once."),
    ] = None,
    seeds_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Many queries, one a line.")
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="|".join(METHODS), help="[default: to suit the order]")
    ] = None,
    order: Annotated[
        int | None, typer.Option(metavar="K", help=f"{shared.ORDER_HELP}  [default: 3]")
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
    alpha: AlphaOption = None,
    epsilon: EpsilonOption = None,
    delta: DeltaOption = DELTA,
    random_seed: Annotated[int, typer.Option(metavar="N", help="For tglc's walks.")] = 0,
    truth: results.TruthOption = None,
    output: results.OutputOption = None,
    whole_graph: results.WholeOption = False,
    semicolons: shared.SemicolonsOption = False,
    as_json: shared.JsonOption = False,
) -> None:
    """Find the cluster around one or several nodes."""
    if bool(seed) == (seeds_file is not None):
        raise InputError("Give either --seed ID or --seeds-file FILE.")
    if seeds_file is not None and (size is not None or tighten_from is not None):
        raise InputError("--size and --tighten-from are for one query. Give it with --seed.")
    chosen = settings(
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
        tighten=tighten and tighten_from is None,
    )
    shared.check_output(output, *given.files, seeds_file, results.truth_file(truth))
    results.check_output(output, whole_graph)
    graph = given.load()
    if seeds_file is None:
        queries = [[graph._nodes.index(node_id) for node_id in seed or ()]]
    else:
        queries = read_queries(seeds_file, graph._nodes)
    known = results.load_truth(graph, truth)
    shared.print_reading_notes(graph)
    found: list[Cluster] = []

    word = partial(_worded, known, as_json, output is not None)

    def show(text: str, cluster: Cluster | None, *, is_first: bool = True) -> None:
        print(text if is_first or as_json else f"\n{text}")
        found.extend([] if cluster is None else [cluster])

    def batch() -> Iterator[float]:
        done = 0
        for ready in answer_all(graph, partial(_report, chosen, word), queries):
            for report in ready:
                show(*report, is_first=not done)
                done += 1
            yield done / len(queries)

    if len(queries) == 1:
        show(*word(_one(graph, queries[0], chosen, tighten_from, size)))
    else:
        shared.drain("Clustering", batch(), float)
    if output is not None:
        results.write(graph, found, output, whole_graph, semicolons)


def _one(
    graph: Graph, seeds: list[int], chosen: Settings, tighten_from: int | None, size: int | None
) -> Cluster:
    rounds = run_query(graph, seeds, chosen)
    cluster = shared.drain("Clustering", rounds, lambda step: step.progress)
    if tighten_from is not None:
        cluster = finish(tightened(cluster.at(tighten_from), chosen.cut))
    return cluster if size is None else cluster.at(size)


def _report(
    chosen: Settings, word: Callable[[Cluster], _Report], graph: Graph, seeds: list[int]
) -> Generator[None, None, _Report]:
    """Wording an answer takes as long as finding it, so helpers do both."""
    return word((yield from answer(chosen, graph, seeds)))


def _worded(truth: Groups | None, as_json: bool, keep: bool, cluster: Cluster) -> _Report:
    if as_json:
        text = shared.json_line(_record(cluster, truth))
    else:
        text = shared.field_lines(_fields(cluster, truth), cluster.notes)
    return text, cluster if keep else None


def _record(cluster: Cluster, truth: Groups | None) -> dict[str, object]:
    others = [results.measures(other) for other in cluster.alternatives]
    return {"seeds": cluster.seeds, **results.record(cluster, truth), "alternatives": others}


def _fields(cluster: Cluster, truth: Groups | None) -> dict[str, str]:
    others = [
        f"{counted(other.size, 'node')} at {conductance_text(other)}"
        for other in cluster.alternatives
    ]
    return {
        "Seeds": ", ".join(cluster.seeds),
        **results.fields(cluster, truth),
        "Other cuts": "; ".join(others) or "none",
    }
