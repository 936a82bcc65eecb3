"""A program written against a release keeps working."""

import ast
import doctest
import inspect
import re
import shutil
import textwrap
from pathlib import Path

import pytest

import motiflens
from public import surface


def test_the_public_surface_is_the_promised_one():
    """Lines may be added to the record. None may change or go, and none may be newly required."""
    promised = Path(__file__).parents[1].joinpath("public.txt").read_text().splitlines()
    assert sorted(surface()) == sorted(promised)


def calls():
    """Every public function and method, by name."""
    for name in motiflens.__all__:
        value = getattr(motiflens, name)
        members = vars(value).items() if inspect.isclass(value) else [("", value)]
        for member, function in members:
            if inspect.isfunction(function) and not member.startswith("_"):
                yield f"{name}.{member}".rstrip("."), function


CALLS = dict(calls())


@pytest.mark.parametrize("name", CALLS)
def test_an_editor_shows_each_parameter_and_the_result(name):
    function = CALLS[name]
    (source,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    written = [one.arg for one in (*source.args.args, *source.args.kwonlyargs)]
    assert not source.decorator_list
    assert written == list(inspect.signature(function).parameters)

    text = inspect.getdoc(function)
    section = text.partition("\nArgs:\n")[2].partition("\n\n")[0]
    entries = re.findall(r"^    (\w[\w, ]*): \S", section, re.MULTILINE)
    documented = [word for entry in entries for word in entry.split(", ")]
    assert sorted(documented) == sorted(set(written) - {"self"})
    gives_nothing = inspect.get_annotations(function, eval_str=True)["return"] is None
    assert gives_nothing or re.search(r"\n(Returns|Yields):\n    \S", text)


@pytest.mark.parametrize("name", CALLS)
def test_the_example_of_each_call_runs(name, tmp_path, monkeypatch):
    shutil.copy(Path(__file__).parents[1] / "app/version-1.motiflens", tmp_path / "my.motiflens")
    monkeypatch.chdir(tmp_path)
    text, report = inspect.getdoc(CALLS[name]), []
    example = doctest.DocTestParser().get_doctest(text, {"motiflens": motiflens}, name, None, 0)
    assert any(f".{name.rpartition('.')[2]}(" in step.source for step in example.examples)
    assert not doctest.DocTestRunner().run(example, out=report.append).failed, "".join(report)


@pytest.mark.parametrize("name", [name for name in CALLS if name.startswith("stream_")])
def test_a_stream_takes_what_its_twin_takes(name):
    twin = {"stream_layout": "lay_out"}.get(name, name.removeprefix("stream_"))
    assert inspect.signature(CALLS[name]).parameters == inspect.signature(CALLS[twin]).parameters


def test_every_public_class_and_property_is_documented():
    for name in motiflens.__all__:
        if inspect.isclass(kind := getattr(motiflens, name)):
            assert not kind.__doc__.startswith(f"{name}("), name
            for member, value in vars(kind).items():
                assert not isinstance(value, property) or value.__doc__, f"{name}.{member}"
            for member in getattr(kind, "__annotations__", ()):
                assert member.startswith("_") or f"    {member}: " in kind.__doc__, member
