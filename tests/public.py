"""The public surface as lines of text. `python tests/public.py > tests/public.txt` records it."""

import dataclasses
import inspect

import typer

import motiflens
from motiflens_app.cli.subcommands import commands


def of_call(name, function):
    """A line a parameter, so that one with a default can be added without changing the others."""
    yield f"{name}()"
    parameters = [it for it in inspect.signature(function).parameters.values() if it.name != "self"]
    for place, one in enumerate(parameters, 1):
        where = "keyword" if one.kind == one.KEYWORD_ONLY else place
        default = "required" if one.default is one.empty else f"= {one.default!r}"
        yield f"{name}({where}: {one.name} {default})"


def of_class(name, kind):
    yield f"{name}: {kind.__base__.__name__}"
    fields = (
        [one.name for one in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    for member in sorted({*vars(kind), *fields}):
        if inspect.isfunction(value := vars(kind).get(member)) and not member.startswith("_"):
            yield from of_call(f"{name}.{member}", value)
        elif not member.startswith("_") or member == "__len__":
            yield f"{name}.{member}"


def surface():
    for name in motiflens.__all__:
        value = getattr(motiflens, name)
        yield from (of_class if inspect.isclass(value) else of_call)(name, value)
    for name, command in typer.main.get_command(commands()).commands.items():
        for option in command.params:
            for flag in (*option.opts, *option.secondary_opts):
                yield f"motiflens {name} {flag} = {option.default!r}"


if __name__ == "__main__":
    print(*surface(), sep="\n")
