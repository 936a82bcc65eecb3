"""The command lines that reproduce the heatmap, its suggested seeds and the clusters found."""

from motiflens import Balls
from motiflens.graph import Weighting
from motiflens.hyperball import RULES, ball_table, measures_for
from motiflens.local import QuerySettings
from motiflens_app.document.asking.query import query_words
from motiflens_app.document.results.command_line import Command, command_on, options, options_of
from motiflens_app.features.heatmap.provenance import EDGE_OPTIONS


def heatmap_command(balls: Balls, inequality: str) -> Command:
    start = _measuring(balls, "balls", is_exact=balls.final)
    return start.plus(radius=_limit(balls), measure=",".join(balls.measures), inequality=inequality)


def seeds_command(balls: Balls, rule: str, radius: int, count: int) -> Command:
    return _seeding(balls, (rule,), radius, count).plus(rule=rule)


def survey_command(
    balls: Balls, radius: int, count: int, chosen: QuerySettings, weighting: Weighting | None
) -> Command:
    seed = chosen.random_seed if chosen.method.is_random else None
    words = "--find", *query_words(chosen), *options(walk_seed=seed, walk_weight=weighting)
    return _seeding(balls, tuple(RULES), radius, count).then(Command(words))


def _limit(balls: Balls) -> int | str:
    radius = ball_table(balls).settings.radius
    return "all" if radius is None else radius


def _measuring(balls: Balls, subcommand: str, *, is_exact: bool) -> Command:
    table, names = ball_table(balls), ("registers", "exact", *EDGE_OPTIONS, "random_seed")
    words = *options(estimate=table.settings.exact is False), *options_of(table.settings, names)
    return command_on(table.view, subcommand, is_exact=is_exact).then(Command(words))


def _seeding(balls: Balls, rules: tuple[str, ...], radius: int, count: int) -> Command:
    is_sharp = balls.final or all(
        ball_table(balls).registers(it, radius) == 0 for it in measures_for(rules)
    )
    start = _measuring(balls, "seeds", is_exact=is_sharp)
    return start.plus(radius=radius, top=count, measure_to=_limit(balls))
