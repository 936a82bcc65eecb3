"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from motiflens_app import cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "resources" / "manual").glob("*.md"))]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources" / "samples", tmp_path / "resources" / "samples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("clone")
def test_the_shell_examples_run(capsys):
    text = "".join(page.read_text("utf-8") for page in PAGES)
    blocks = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    examples = re.findall(r"^motiflens (.*)", blocks, re.MULTILINE)
    assert len(examples) >= 12
    for example in examples:
        assert cli.run(shlex.split(example, comments=True)) == 0, example
        assert capsys.readouterr().out


def test_the_manual_names_every_option_and_call():
    page = (ROOT / "resources" / "manual" / "commands.md").read_text("utf-8")
    promised = (ROOT / "tests" / "public.txt").read_text()
    names = re.findall(r" (--[\w-]+) =|^(\w+)\(\)", promised, re.MULTILINE)
    assert {"".join(name) for name in names if "".join(name) not in page} <= {"--output"}


@pytest.mark.usefixtures("clone")
def test_the_library_example_runs(tmp_path):
    page = (ROOT / "resources" / "manual" / "commands.md").read_text("utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert (tmp_path / "fantine.csv").read_text().splitlines()[1].startswith("1,Fantine,1,")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
