"""One run of HyperBall: formulas, then searches where they are cheaper, then the registers."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import cache
from itertools import zip_longest
from typing import Any

import numpy as np

from motiflens.graph import View, tiny_clique
from motiflens.hyperball._ball_graph import BallGraph, prepare_ball_graph
from motiflens.hyperball._balls import Balls
from motiflens.hyperball._breadth_first import BreadthFirstSearch, into_layers, search_tables
from motiflens.hyperball._counters import Counter, Layer, counters_for, near_layers, total
from motiflens.hyperball._plan import INSTANT, affordable_radius, sketch_cost
from motiflens.hyperball._registers import WIDTH
from motiflens.hyperball._settings import BallSettings, ball_settings
from motiflens.hyperball._sketch import RegisterBank, Sketch
from motiflens.hyperball._table import BallTable
from motiflens.runtime import StreamPool, finish, meanwhile, relay, timed

_SHARPENING = 1.3  # yield new estimates each time the registers have grown by this factor
_DEEPEST = 20  # radius by which the balls of most graphs have stopped growing
_UNWEIGHTED = "The graph's weights are not used: balls have a weight of their own."
_SHAPES = ("triangles", "wedges", "transitivity")
_Phase = Generator[Balls, None, Balls]


def run_balls(view: View, chosen: BallSettings) -> Iterator[Balls]:
    """Yield the snapshots of HyperBall on a view."""
    for _ in compile_ball_kernels(chosen):
        pass
    for snapshot, seconds in timed(_snapshots(view, chosen)):
        yield replace(snapshot, seconds=seconds)


def compile_ball_kernels(chosen: BallSettings) -> Iterator[None]:
    """Run once on a tiny graph, so that no run's time includes compiling."""
    for exact in (True, False) if chosen.exact is not False else (False,):
        for measure in chosen.measures:
            _compile(measure, exact, chosen.time is not None)
            yield


@cache
def _compile(measure: str, exact: bool, has_times: bool) -> None:
    time = "time" if has_times else None
    chosen = ball_settings(measures=measure, exact=exact, registers=16, time=time)
    finish(_snapshots(tiny_clique(4), chosen))


def _with_table_fields(latest: Balls, **counts: Any) -> Balls:
    """A copy of the snapshot, with these fields of its table replaced."""
    return replace(latest, _table=replace(latest._table, **counts))


def _snapshots(view: View, chosen: BallSettings) -> Generator[Balls, None, None]:
    view.require_memory("Measuring these balls", *_bytes_needed(chosen))
    unused, view = view.is_weighted and chosen.weight is None, view.plain
    ball_graph = prepare_ball_graph(view, chosen)
    counters = counters_for(chosen.measures, ball_graph.directed)
    latest = Balls(
        BallTable(view, ball_graph, chosen),
        notes=_notes(ball_graph, chosen) + (_UNWEIGHTED,) * unused,
    )
    own, first = yield from meanwhile(near_layers(ball_graph, counters), latest)
    totals = {counter: total(own, counter) for counter in counters}
    latest = _with_table_fields(latest, totals=totals, exact=(own, first))
    yield latest
    with StreamPool() as pool:
        bank = RegisterBank(ball_graph, own, pool)
        if chosen.exact is not False:
            latest = yield from _search(latest, bank, pool)
        latest = yield from _sharpen(latest, bank, chosen.registers, 1.0)
    yield replace(latest, progress=1.0, final=True)


def _bytes_needed(chosen: BallSettings) -> tuple[int, int]:
    """The memory that a run needs, in bytes per edge and bytes per node."""
    is_plain = not chosen.directed and chosen.weight is None and chosen.time is None
    radii = _DEEPEST if chosen.radius is None else min(chosen.radius, _DEEPEST)
    an_edge = 20 if is_plain else 150 if chosen.time is None else 240
    return an_edge, 250 + 20 * radii * len(counters_for(chosen.measures, chosen.directed))


def _notes(ball_graph: BallGraph, chosen: BallSettings) -> tuple[str, ...]:
    if (chosen.directed or chosen.weight) and set(chosen.measures) & set(_SHAPES):
        return (*ball_graph.notes, "Triangles and wedges take no account of direction or weights.")
    return ball_graph.notes


def _first_estimated(latest: Balls) -> dict[Counter, int]:
    """The counters that are not yet exact at every radius, each with the first radius missing."""
    firsts: dict[Counter, int] = {}
    largest = latest._table.settings.radius
    radii = range(len(latest._table.exact) + 1 if largest is None else largest + 1)
    for measure in latest.measures:
        missing = (radius for radius in radii if not latest.is_exact(measure, radius))
        if (radius := next(missing, None)) is not None:
            for counter in latest._table.counters(measure):
                firsts[counter] = min(radius, firsts.get(counter, radius))
    return firsts


def _search(latest: Balls, bank: RegisterBank, pool: StreamPool) -> _Phase:
    """Count exactly by breadth-first search, as far as that is affordable or was asked for.

    Triangles get a search of their own, because they cost far more than the other counters.
    """
    chosen, ball_graph, count = latest._table.settings, latest._table.ball_graph, bank.node_count
    missing = tuple(_first_estimated(latest))
    others = tuple(counter for counter in missing if counter != Counter.TRIANGLES)
    for counters in filter(None, (others, (Counter.TRIANGLES,) * (len(others) < len(missing)))):
        tables = yield from meanwhile(
            search_tables(ball_graph, latest._table.exact[0], counters), latest
        )
        budget = sketch_cost(ball_graph.network, counters, chosen)
        plan = affordable_radius(
            BreadthFirstSearch(ball_graph.network, tables, counters), count, chosen.radius, budget
        )
        radius, cost = yield from meanwhile(plan, latest)
        if chosen.exact and radius != chosen.radius:
            radius, cost = chosen.radius, np.inf
        if radius is not None and all(latest._table.has_exact(one, radius) for one in counters):
            continue
        if cost > 5 * INSTANT and radius == chosen.radius and not latest._table.estimates:
            # Rough estimates to show during a long search.
            latest = yield from _sharpen(latest, bank, WIDTH, latest.progress)
        searches = [
            BreadthFirstSearch(ball_graph.network, tables, counters)
            for _ in range(pool.threads_for(cost))
        ]
        span = len(counters) / len(missing) * (0.99 if radius == chosen.radius else 0.1)
        latest = yield from _run_searches(latest, pool, searches, counters, radius, span)
    return _with_table_fields(
        latest, estimates=latest._table.estimates if _first_estimated(latest) else {}
    )


def _run_searches(
    latest: Balls,
    pool: StreamPool,
    searches: list[BreadthFirstSearch],
    counters: tuple[Counter, ...],
    radius: int | None,
    span: float,
) -> _Phase:
    """Run the searches in parallel, and store their counts. `span` is their share of progress."""
    nodes = np.arange(latest._table.view.node_count, dtype=np.int32)
    streams = [one.around(nodes[at :: len(searches)], radius) for at, one in enumerate(searches)]

    def report(_: object) -> Balls:
        done = sum(search.done for search in searches) / max(len(nodes), 1)
        return replace(latest, progress=latest.progress + span * done)

    layers = into_layers((yield from relay(pool.advance_together(streams), report)), counters)
    # With times, balls that did not grow at one radius may still grow at the next.
    have_stopped = len(layers) <= (radius or 0) and not latest._table.ball_graph.has_times
    is_complete = radius == latest._table.settings.radius or have_stopped
    nothing: Layer = {}
    exact = tuple(
        old | new for old, new in zip_longest(latest._table.exact, layers, fillvalue=nothing)
    )
    complete = latest._table.complete.union(counters if is_complete else ())
    return _with_table_fields(report(None), exact=exact, complete=complete)


def _sharpen(latest: Balls, bank: RegisterBank, registers: int, goal: float) -> _Phase:
    """Estimate every count that is not exact, block by block. `goal` is the final progress."""
    chosen, start = latest._table.settings, latest.progress
    sketches = {
        counter: Sketch(counter, registers, (first, chosen.radius), chosen.random_seed)
        for counter, first in _first_estimated(latest).items()
    }
    blocks, shown = max(registers // WIDTH, 1) * bool(sketches), 0
    for block in range(1, blocks + 1):
        for done, (counter, sketch) in enumerate(sketches.items(), 1):
            yield from meanwhile(sketch.add_block(bank, len(sketches)), latest)
            share = (block - 1 + done / len(sketches)) / blocks
            latest = replace(latest, progress=start + (goal - start) * share)
            if block == 1 and len(latest._table.estimates) < len(sketches):  # show each as it comes
                latest = _with_table_fields(
                    latest, estimates=latest._table.estimates | {counter: sketch.estimate()}
                )
                shown = 1
                yield latest
        if block >= _SHARPENING * shown or block == blocks != shown:
            estimates = {counter: sketch.estimate() for counter, sketch in sketches.items()}
            latest, shown = _with_table_fields(latest, estimates=estimates), block
            yield latest
    return latest
