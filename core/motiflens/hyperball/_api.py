"""The library's calls that measure balls, and find seeds and clusters from them."""

from collections.abc import Iterable, Iterator

from motiflens.graph import Graph, parse_weighting, view_of
from motiflens.hyperball._balls import Balls, ball_table
from motiflens.hyperball._seeds import COUNT, RULES, Suggestion, check_request, suggesting
from motiflens.hyperball._settings import MEASURES, RADIUS, REGISTERS, ball_settings
from motiflens.hyperball._stream import run_balls
from motiflens.hyperball._survey import Survey, run_survey
from motiflens.local import query_settings
from motiflens.runtime import InputError, finish, last, pass_on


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
    """Measure the ball around every node, at every radius from 0 up, by HyperBall.

    Args:
        graph: A graph from `read`, `from_edges` or their like.
        radius: The largest, or None to go on until nothing changes.
        measures: Any of "size", "edges", "conductance", "triangles", "wedges" and "transitivity".
        registers: A power of two from 16 to 65536. Four times as many halve the error.
        exact: True counts everything exactly, and False estimates all that no formula gives. By
            default, values are exact wherever that is cheaper.
        directed: Follow each edge from its first end to its second only.
        weight: The edge column that says how often each edge counts.
        time: The edge column with each edge's time. Paths must then move forward in time.
        scale_weights: Turn weights that are not whole numbers from 0 up into such.
        random_seed: For the hashes behind the estimates.

    Returns:
        Every node's values, with an interval around each estimate.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> motiflens.balls(graph, radius=1).values("size", 1).tolist()
        [3.0, 3.0, 4.0, 2.0]
    """
    return last(pass_on(stream_balls, locals()))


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
    """Measure the balls step by step. To cancel, stop iterating.

    Args:
        graph, radius, measures, registers, exact, directed, weight, time: As for `balls`.
        scale_weights, random_seed: As for `balls`.

    Yields:
        Ever sharper snapshots, each with its own intervals. The last is what `balls` gives.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])
        >>> *_, final = motiflens.stream_balls(graph, radius=2, measures="size")
        >>> final
        <Balls around 4 nodes, to radius 2: size>
    """
    chosen = pass_on(ball_settings, locals())
    return run_balls(view_of(graph), chosen)


def suggest_seeds(
    balls: Balls, rule: str = "conductance", *, radius: int = 1, count: int = COUNT
) -> list[Suggestion]:
    """Suggest seeds that lie in different regions.

    No two are neighbours, and each has at least half its neighbourhood to itself. A ball that no
    edge leaves, such as a whole component, is never suggested.

    Args:
        balls: They must hold conductance, and the rule's own measure.
        rule: "conductance", "triangles", "transitivity", "degree" or "random". Triangles are those
            that touch the next smaller ball, and so lie within this one.
        radius: The radius of the balls that are ranked.
        count: The most seeds to give.

    Returns:
        The suggestions, best first.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> [one.seed for one in motiflens.suggest_seeds(motiflens.balls(graph))]
        ['1', '5']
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
    weight: str | None = None,
    count_repeats: bool = False,
) -> Survey:
    """Run `cluster` from suggested seeds, and merge the results that are nearly the same.

    Of clusters that share 70% of their joint members, the one of lowest edge conductance stays.

    Args:
        balls: As for `suggest_seeds`.
        rules: One or several rules of `suggest_seeds`. By default, all.
        radius: The radius of the balls that are ranked.
        count: How many seeds each rule suggests.
        method, motif, order, cut: As for `cluster`.
        weight, count_repeats: As for `cluster`.

    Returns:
        The distinct clusters, and every run that was made.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> survey = motiflens.find_clusters(motiflens.balls(graph), rules="conductance")
        >>> [sorted(one.members) for one in survey.clusters]
        [['1', '2', '3'], ['4', '5', '6']]
    """
    return last(pass_on(stream_find_clusters, locals()))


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
    weight: str | None = None,
    count_repeats: bool = False,
) -> Iterator[Survey]:
    """Find clusters as the runs come in. To cancel, stop iterating.

    Args:
        balls, rules, radius, count, method, motif, order, cut: As for `find_clusters`.
        weight, count_repeats: As for `find_clusters`.

    Yields:
        The survey so far. The last is what `find_clusters` gives.

    Example:
        >>> graph = motiflens.from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)])
        >>> *_, survey = motiflens.stream_find_clusters(motiflens.balls(graph), rules="conductance")
        >>> survey
        <Survey: 2 clusters from 2 runs>
    """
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
    view = ball_table(balls).view
    weighting = parse_weighting(view.dataset, weight, count_repeats) or view.weighting
    return run_survey(ball_table(balls), names, radius, count, chosen, weighting)
