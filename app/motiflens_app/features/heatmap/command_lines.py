"""The command lines that reproduce the heatmap, its suggested seeds and the clusters found."""

from motiflens import Balls
from motiflens.hyperball import RULES, ball_table, measures_for
from motiflens_app.document.asking.query import query_words
from motiflens_app.document.results.command_line import (
    Command,
    Words,
    filter_words,
    options,
    options_of,
)
from motiflens_app.features.heatmap.model import Heatmap
from motiflens_app.features.heatmap.provenance import EDGE_OPTIONS
from motiflens_app.features.heatmap.seeds import SuggestedSeeds


def heatmap_command(heatmap: Heatmap) -> Command | None:
    if (balls := heatmap.balls) is None:
        return None
    own = options(radius=_limit(balls), measure=",".join(balls.measures))
    command = Command(("balls", *own, *_measuring(balls)), is_exact=balls.final)
    return command.plus(inequality=heatmap.inequality)


def seeds_command(heatmap: Heatmap, seeds: SuggestedSeeds) -> Command | None:
    balls = heatmap.balls
    if balls is None or seeds.suggested is None:
        return None
    return _seeding(balls, (seeds.rule,), heatmap.radius, seeds.count).plus(rule=seeds.rule)


def survey_command(seeds: SuggestedSeeds) -> Command | None:
    survey, asked = seeds.survey, seeds.survey_request
    if survey is None or asked is None:
        return None
    chosen = asked.provenance.settings
    seed = chosen.random_seed if chosen.method.is_random else None
    words = "--find", *query_words(chosen), *options(walk_seed=seed, walk_weight=asked.weighting)
    finding = Command(words, is_exact=survey.final)
    return _seeding(asked.balls, tuple(RULES), asked.radius, asked.top).then(finding)


def _limit(balls: Balls) -> int | str:
    radius = ball_table(balls).settings.radius
    return "all" if radius is None else radius


def _measuring(balls: Balls) -> Words:
    settings = ball_table(balls).settings
    names = "registers", "exact", *EDGE_OPTIONS, "random_seed"
    filters = filter_words(ball_table(balls).view)
    return *filters, *options(estimate=settings.exact is False), *options_of(settings, names)


def _seeding(balls: Balls, rules: tuple[str, ...], radius: int, count: int) -> Command:
    own = options(radius=radius, top=count, measure_to=_limit(balls))
    is_sharp = balls.final or all(
        ball_table(balls).registers(it, radius) == 0 for it in measures_for(rules)
    )
    return Command(("seeds", *own, *_measuring(balls)), is_exact=is_sharp)
