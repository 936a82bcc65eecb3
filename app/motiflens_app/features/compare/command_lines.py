"""The command line that reproduces a comparison."""

from dataclasses import asdict

from motiflens.triads import compared_view, groups_of
from motiflens_app.document.results.command_line import Command, command_on, options
from motiflens_app.features.compare.model import Comparison, for_groups


def comparison_command(compare: Comparison) -> Command | None:

    if (triads := compare.triads) is None:
        return None
    # The window samples even where the command would count, so the command is told which to do.
    values = asdict(compare.settings)
    exact = triads.is_exact if triads.final else values["exact"]
    del values["coefficients"], values["exact"]
    own = for_groups(compare.settings, groups_of(triads)).group_epsilon
    values["group_epsilon"] = [f"{name}={it}" for name, it in own.items()]
    if exact and not values["samples"]:
        values = {"exact": True, "random_seed": values["random_seed"]}
    words = options(coefficient="both", estimate=exact is False, **values)
    start = command_on(compared_view(triads), "triadic", is_exact=triads.final)
    return start.then(compare.grouping).then(Command(words))
