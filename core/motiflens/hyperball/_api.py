"""The library's calls that measure balls, and find seeds and clusters from them."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, view_of
from motiflens.hyperball._balls import Balls, ball_table
from motiflens.hyperball._seeds import COUNT, RULES, Suggestion, check_request, suggesting
from motiflens.hyperball._settings import MEASURES, RADIUS, REGISTERS, ball_settings
from motiflens.hyperball._stream import run_balls
from motiflens.hyperball._survey import Survey, run_survey
from motiflens.local import query_settings
from motiflens.runtime import InputError, finish, last


def balls(
    graph: Graph,
    *,
    radius: int | None = RADIUS,
    measures: str | Iterable[str] = MEASURES,
    registers: int = REGISTERS,
    exact: bool | None = None,
    directed: bool = False,
    weight: str | None = None,
    time: str | None = None,
    scale_weights: bool = False,
    random_seed: int = 0,
) -> Balls:
    """To do."""
    return last(
        stream_balls(
            graph,
            radius=radius,
            measures=measures,
            registers=registers,
            exact=exact,
            directed=directed,
            weight=weight,
            time=time,
            scale_weights=scale_weights,
            random_seed=random_seed,
        )
    )


def stream_balls(
    graph: Graph,
    *,
    radius: int | None = RADIUS,
    measures: str | Iterable[str] = MEASURES,
    registers: int = REGISTERS,
    exact: bool | None = None,
    directed: bool = False,
    weight: str | None = None,
    time: str | None = None,
    scale_weights: bool = False,
    random_seed: int = 0,
) -> Iterator[Balls]:
    """`balls`, as ever sharper snapshots, each with its own intervals."""
    chosen = ball_settings(
        radius=radius,
        measures=measures,
        registers=registers,
        exact=exact,
        directed=directed,
        weight=weight,
        time=time,
        scale_weights=scale_weights,
        random_seed=random_seed,
    )
    return run_balls(view_of(graph), chosen)


def suggest_seeds(
    balls: Balls, rule: str = "conductance", *, radius: int = 1, count: int = COUNT
) -> list[Suggestion]:
    """Up to `count` seeds, best first.

    No two are neighbours, and each has at least half its neighbourhood to itself. A ball that no
    edge leaves, such as a whole component, is never suggested.

    Args:
        balls: They must hold conductance, and the rule's own measure.
        rule: "conductance", "triangles", "transitivity", "degree" or "random". Triangles are
            those that touch the next smaller ball, and so lie within this one.
    """
    return finish(suggesting(ball_table(balls), rule, radius, count))


def find_clusters(
    balls: Balls,
    *,
    rules: str | Iterable[str] = tuple(RULES),
    radius: int = 1,
    count: int = COUNT,
    method: str | None = None,
    motif: str | None = None,
    order: int | None = None,
    cut: str = "auto",
) -> Survey:
    """To do."""
    return last(
        stream_find_clusters(
            balls,
            rules=rules,
            radius=radius,
            count=count,
            method=method,
            motif=motif,
            order=order,
            cut=cut,
        )
    )


def stream_find_clusters(
    balls: Balls,
    *,
    rules: str | Iterable[str] = tuple(RULES),
    radius: int = 1,
    count: int = COUNT,
    method: str | None = None,
    motif: str | None = None,
    order: int | None = None,
    cut: str = "auto",
) -> Iterator[Survey]:
    """`find_clusters`, with a snapshot as the runs come in."""
    names = tuple(dict.fromkeys([rules] if isinstance(rules, str) else rules))
    if not names:
        raise InputError("Give at least one rule.")
    check_request(ball_table(balls), names, radius, count)
    chosen = query_settings(
        method=method,
        motif=motif,
        order=order,
        cut=cut,
        random_seed=ball_table(balls).settings.random_seed,
    )
    return run_survey(ball_table(balls), names, radius, count, chosen)
