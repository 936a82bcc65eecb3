"""Every ball's measures as CSV."""

from motiflens.hyperball import CONFIDENCE, Balls, ball_frame, ball_table, standard_errors
from motiflens.io._formulas import inert_column
from motiflens.io._options import FilePath
from motiflens.io._replacing import replacing
from motiflens.io.writers._csv import checked_separator, csv_path
from motiflens.runtime import require_polars

_BATCH = 1 << 17  # rows


def write_balls(
    balls: Balls,
    path: FilePath,
    *,
    confidence: float = CONFIDENCE,
    inequality: str = "vp",
    separator: str = ",",
) -> None:
    """Write balls as CSV, with the rows of `Balls.to_frame`.

    Args:
        balls: What `balls` gave.
        path: The file to write. An existing one is replaced only once the new one is whole.
        confidence: The least chance that a node's interval holds its true value.
        inequality: "vp" (Vysochanskij–Petunin) takes the error to have one peak. "chebyshev" does
            not, and is half as wide again.
        separator: "," or ";". Semicolons come with decimal commas.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> motiflens.write_balls(motiflens.balls(graph, measures="size"), "balls.csv")
        >>> from pathlib import Path
        >>> Path("balls.csv").read_text().splitlines()[0]
        'node,radius,size,size_low,size_high'
    """
    require_polars("Writing balls")
    errors = standard_errors(confidence, inequality)
    view = ball_table(balls).view
    listed = view.listed_nodes()
    commas = checked_separator(separator) == ";"
    ids, radii = view.nodes.ids, range(balls.radius + 1)
    marked, step = bool(ids.str.contains(r"[^\x00-\x7f]").any()), max(_BATCH // len(radii), 1)
    with replacing(csv_path(path)) as draft, draft.open("wb") as file:
        for start in range(0, max(len(ids), 1), step):
            nodes = listed[start : start + step]
            table = ball_frame(ball_table(balls), nodes, errors)
            table = table.with_columns(inert_column(table["node"]))
            text = table.write_csv(
                include_header=start == 0,
                line_terminator="\r\n",
                separator=separator,
                decimal_comma=commas,
            )
            file.write(text.encode("utf-8-sig" if marked and start == 0 else "utf-8"))
