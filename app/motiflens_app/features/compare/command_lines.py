"""The command line that reproduces a comparison."""

from dataclasses import asdict

from motiflens.triads import compared_view
from motiflens_app.document.results.command_line import Command, filter_words, options
from motiflens_app.features.compare.model import Comparison


def comparison_command(compare: Comparison) -> Command | None:

    if (triads := compare.triads) is None:
        return None
    # The window samples even where the command would count, so the command is told which to do.
    values = asdict(compare.settings)
    exact = triads.is_exact if triads.final else values["exact"]
    del values["coefficients"], values["exact"]
    values["group_epsilon"] = [f"{name}={it}" for name, it in values["group_epsilon"].items()]
    if exact and not values["samples"]:
        values = {"exact": True, "random_seed": values["random_seed"]}
    words = options(coefficient="both", estimate=exact is False, **values)
    start = Command(("triadic", *filter_words(compared_view(triads))), is_exact=triads.final)
    return start.then(compare.grouping).then(Command(words))
