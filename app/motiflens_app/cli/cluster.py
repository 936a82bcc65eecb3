"""`motiflens cluster`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from motiflens import Cluster, Groups, InputError
from motiflens._wording import counted
from motiflens.io._id_lists import read_queries
from motiflens.local._query import run_query
from motiflens.local._settings import DELTA, METHODS, settings
from motiflens_app.cli import results, shared
from motiflens_app.cli.reading import Input
from motiflens_app.wording import conductance_text


def _defaults(parameter: str) -> str:
    values = (f"{name} {getattr(method, parameter):g}" for name, method in METHODS.items())
    return f"  [default: {', '.join(values)}]"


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
    alpha: Annotated[
        float | None, typer.Option(metavar="A", help="Restart probability." + _defaults("alpha"))
    ] = None,
    epsilon: Annotated[
        float | None, typer.Option(metavar="E", help="Tolerance." + _defaults("epsilon"))
    ] = None,
    delta: Annotated[
        float, typer.Option(metavar="D", help="The chance that tglc misses its tolerance.")
    ] = DELTA,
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
    chosen = settings(
        method=method,
        order=order,
        cut=cut,
        alpha=alpha,
        epsilon=epsilon,
        delta=delta,
        random_seed=random_seed,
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
    found = []

    def work() -> Iterator[float]:
        for number, seeds in enumerate(queries):
            for snapshot in run_query(graph, seeds, chosen):
                yield (number + snapshot.progress) / len(queries)
            if output is not None:
                found.append(snapshot)
            if as_json:
                shared.print_json(_record(snapshot, known))
            else:
                print(end="\n" if number else "")
                shared.print_fields(_fields(snapshot, known), snapshot.notes)

    shared.drain("Clustering", work(), float)
    if output is not None:
        results.write(graph, found, output, whole_graph, semicolons)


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
