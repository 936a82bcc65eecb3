"""Options that several subcommands take, and checks on them."""

from pathlib import Path
from typing import Annotated

import typer

from motiflens import InputError
from motiflens.io import GRAPH_WRITERS, csv_path
from motiflens.local import METHODS
from motiflens.motifs import MOTIF_NAMES

SemicolonsOption = Annotated[
    bool, typer.Option("--semicolons", help="Write CSV with semicolons and decimal commas.")
]
TableOption = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write the table as CSV.")
]
ExactOption = Annotated[
    bool | None,
    typer.Option("--exact/--estimate", help="[default: exact wherever that is cheaper]"),
]
MotifOption = Annotated[str | None, typer.Option(metavar="NAME", help=f"The motif: {MOTIF_NAMES}.")]
WeightOption = Annotated[
    str | None,
    typer.Option(
        metavar="COLUMN", help="Weigh edges by a column, or by abs(…), log(…) or inverse(…) of it."
    ),
]
RepeatsOption = Annotated[
    bool, typer.Option("--count-repeats", help="Weigh each edge by its number of rows.")
]
ORDER_HELP = "The motif by its size: 2 for edges, 3 for triangles, up to 8 for cliques."
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]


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


def separator(semicolons: bool) -> str:
    return ";" if semicolons else ","


def check_output(output: Path | None, *inputs: Path | None, is_table: bool = False) -> None:
    """Refuse, before any work, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if is_table or output.suffix.lower() not in GRAPH_WRITERS:
        csv_path(output)
    if output.is_dir():
        raise InputError(f"Cannot write {output}: it is a folder.")
    if not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    if output.is_file() and any(
        path and path.exists() and path.samefile(output) for path in inputs
    ):
        raise InputError(f"Will not write over {output}: it is also an input.")


def check_apart(both: str, one: Path | None, other: Path | None) -> None:
    """Refuse two outputs that are one file. `both` names their contents."""
    if one is not None and other is not None and one.resolve() == other.resolve():
        raise InputError(f"{both} cannot both be written to {one}.")
