"""The library's calls that read graphs and projects."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from motiflens.graph import Graph
from motiflens.io._options import FilePath, ReadOptions
from motiflens.io.project._archive import checking, is_project
from motiflens.io.project._project import Project, kept_clusters
from motiflens.io.reading._read import Reading, project_of, run_read
from motiflens.io.source._source import opened
from motiflens.runtime import last, pass_on


def read(
    path: FilePath,
    *,
    nodes: FilePath | Sequence[FilePath] | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    separator: str | None = None,
    skip: int = 0,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
    two_mode: bool = False,
    project: str | None = None,
    split: str | None = None,
) -> Graph:
    """Read a table, a graph file or a project. Whatever is not given is detected.

    Args:
        path: The file, which may be compressed or in an archive.
        nodes: A table with a row of attributes for each node, or a list of tables. Only the first
            can add nodes.
        format: "table", "matrix", "graphml", "gexf", "gml", "pajek", "mtx", "metis", "dimacs",
            "sif", "json", "adjlist", "xgmml", "dot", "dl" or "gdf".
        header: Whether a table's first row names the columns.
        source: The column of the edges' first ends, by name or by number from 1.
        target: The column of their second ends; or several, as in "friend1,friend2" or "2-5". If
            it is the source too, the names in one row are linked to each other.
        separator: One character, or "tab", "semicolon", "comma", "space" or "bar".
        skip: How many lines to leave out at the top of a table.
        encoding: The text's encoding, such as "cp1252".
        sheet: Which of a workbook's sheets to read.
        member: Which of an archive's files to read, or which array of a .mat or .npz file.
        two_mode: Whether sources and targets are two kinds of node, so that user 1 is not film 1.
        project: "source" or "target": keep the nodes of that kind, and link those that share
            nodes of the other. The edge column "weight" is the number shared.
        split: The mark between the names in a cell that holds a list, such as ";".

    Returns:
        The graph. `Graph.notes` says what was guessed, merged or dropped.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("edges.csv").write_text("from,to\\nann,bo\\nbo,cy\\n")
        >>> motiflens.read("edges.csv")
        <Graph of 3 nodes, 2 edges>
    """
    found = last(pass_on(stream_read, locals())).graph
    assert found is not None
    return found


def stream_read(
    path: FilePath,
    *,
    nodes: FilePath | Sequence[FilePath] | None = None,
    format: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    separator: str | None = None,
    skip: int = 0,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
    two_mode: bool = False,
    project: str | None = None,
    split: str | None = None,
) -> Iterator[Reading]:
    """Read a file step by step. To cancel, stop iterating.

    Args:
        path, nodes, format, header, source, target, separator, skip: As for `read`.
        encoding, sheet, member, two_mode, project, split: As for `read`.

    Yields:
        The progress so far. Only the last snapshot has the graph.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("edges.csv").write_text("from,to\\nann,bo\\nbo,cy\\n")
        >>> *_, reading = motiflens.stream_read("edges.csv")
        >>> reading
        Reading(progress=1.0, graph=<Graph of 3 nodes, 2 edges>)
    """
    options = ReadOptions(format, header, source, target, separator, skip, encoding, sheet, member)
    options = replace(options, two_mode=bool(two_mode), project=project, split=split)
    tables = [nodes] if isinstance(nodes, str | PathLike) else nodes or ()
    return run_read(Path(path), list(map(Path, tables)), options)


def read_project(path: FilePath) -> Project:
    """Read a project that the window saved, with its kept clusters.

    Args:
        path: A `.motiflens` file.

    Returns:
        Its graph, and its kept clusters by name.

    Example:
        >>> project = motiflens.read_project("my.motiflens")
        >>> sizes = {name: cluster.size for name, cluster in project.clusters.items()}
        >>> motiflens.write_csv(project.clusters, "kept.csv")
    """
    with opened(Path(path)) as source:
        if not is_project(source):
            raise source.error("this is not a MotifLens project.")
    file = project_of(last(stream_read(path)))
    assert file is not None
    with checking(source):
        return Project(Graph(file.view.unfiltered), kept_clusters(file))
