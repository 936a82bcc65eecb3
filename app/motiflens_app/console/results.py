"""Printing and writing a cluster, for every subcommand that gives one."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from motiflens import Cluster, Graph, InputError, edit_cluster, write_csv, write_graph
from motiflens.explain import as_truth, describing
from motiflens.graph import view_of
from motiflens.io import GRAPH_WRITERS, Clusters, read_cover
from motiflens.results import Cover, conductance_text, describe, member_nodes, record_of, sweep_of
from motiflens.runtime import Int32s, counted, distinct, finish, listed, quoted
from motiflens_app.common.wording import match_text, number_text
from motiflens_app.console.options import separator
from motiflens_app.console.printing import print_fields, print_json, print_notes

OutputOption = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write members as CSV, .graphml or .gexf."),
]
WholeOption = Annotated[
    bool, typer.Option("--whole-graph", help="Put all other nodes in the .graphml or .gexf too.")
]
TruthOption = Annotated[
    str | None,
    typer.Option(
        metavar="COLUMN|FILE", help="Score against a node attribute, or a file of communities."
    ),
]


SizeOption = Annotated[
    int | None, typer.Option(metavar="N", help="Cut the ranking after this many nodes instead.")
]


AddOption = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="Add this node to the cluster. Repeatable.")
]
DropOption = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="Drop this member. Repeatable.")
]


def edited(cluster: Cluster, add: list[str] | None, drop: list[str] | None) -> Cluster:
    return edit_cluster(cluster, add=add or (), drop=drop or ()) if add or drop else cluster


def check_edits(add: list[str] | None, drop: list[str] | None, lacking: str | None) -> None:
    """Refuse --add and --drop if the command gives no single cluster, for lack of an option."""
    if (add or drop) and lacking:
        raise InputError(f"--add and --drop change one cluster, so they need {lacking}.")


def check_whole_graph(output: Path | None, whole_graph: bool) -> None:
    if whole_graph and (output is None or output.suffix.lower() not in GRAPH_WRITERS):
        raise InputError(f"--whole-graph needs -o with a {' or '.join(GRAPH_WRITERS)} file.")


def write(graph: Graph, found: Clusters, output: Path, whole_graph: bool, semicolons: bool) -> None:
    if output.suffix.lower() in GRAPH_WRITERS:
        write_graph(graph, output, found, whole=whole_graph)
    else:
        write_csv(found, output, separator=separator(semicolons))


def truth_file(truth: str | None) -> Path | None:
    return None if truth is None else Path(truth)


def load_truth(graph: Graph, truth: str | None) -> Cover | None:
    """Load what --truth names: a node attribute or, if there is none of that name, a file."""
    if truth is None:
        return None
    if truth in graph.attribute_names:
        return as_truth(view_of(graph), truth)
    if not Path(truth).exists():
        known = listed(graph.attribute_names, most=10) or "none without --nodes"
        raise InputError(f"{quoted(truth)} is neither a file nor a node attribute ({known}).")
    groups = read_cover(view_of(graph), Path(truth))
    print_notes(groups.notes)
    return groups


def members_in(graph: Graph, path: Path) -> Int32s:
    """Read the nodes of a cluster's CSV, or of a list of ids."""
    groups = read_cover(view_of(graph), path)
    print_notes(groups.notes)
    return distinct(groups.owners)


def show(cluster: Cluster, as_json: bool, output: Path | None, semicolons: bool) -> None:
    """Print one cluster, and write it if there is an output file."""
    if as_json:
        print_json(record(cluster, None))
    else:
        print_fields(fields(cluster, None), describe(cluster).remarks)
    if output is not None:
        write(Graph(sweep_of(cluster).view), cluster, output, False, semicolons)


def record(cluster: Cluster, truth: Cover | None) -> dict[str, object]:
    """The cluster as the fields of a JSON line."""
    return record_of(cluster) | asdict(finish(describing(cluster, truth)))


def fields(cluster: Cluster, truth: Cover | None) -> dict[str, str]:
    """The cluster as named lines of text. The remarks of `describe` go below them."""
    details = finish(describing(cluster, truth))
    view = describe(cluster).view
    counts = f"cut {cluster.cut:,}, volume {cluster.volume:,}"
    motifs = sweep_of(cluster).motif.plural
    plain = ""
    if cluster.weight is not None:
        motifs = f"weighted {motifs}"
        plain = " (without weights)"
    density, conductance, clustering, closure = map(
        number_text,
        (details.density, details.edge_conductance, details.mean_clustering, details.mean_closure),
    )
    return {
        **({"View": view} if view else {}),
        "Size": counted(cluster.size, "node"),
        "Conductance": f"{conductance_text(cluster)} ({motifs}: {counts})",
        "Edges": f"density {density}, conductance {conductance}{plain}",
        "Triads": f"mean clustering {clustering}, mean closure {closure}{plain}",
        **({} if details.match is None else {"Best match": match_text(details.match)}),
        "Members": ", ".join(_labelled(cluster)),
    }


def _labelled(cluster: Cluster) -> list[str]:
    pairs = zip(
        cluster.members,
        sweep_of(cluster).view.nodes.labels.gather(member_nodes(cluster)),
        strict=True,
    )
    return [node if node == label else f"{node} ({label})" for node, label in pairs]
