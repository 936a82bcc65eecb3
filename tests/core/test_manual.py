"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import motiflens
from motiflens_app import cli

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "resources" / "manual"
PAGES = [ROOT / "README.md", *sorted(MANUAL.glob("*.md"))]
*EXAMPLES, DASK = re.findall(
    r"```python\n(.*?)```", (MANUAL / "library.md").read_text("utf-8"), re.DOTALL
)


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
    page = (MANUAL / "commands.md").read_text("utf-8") + (MANUAL / "library.md").read_text("utf-8")
    promised = (ROOT / "tests" / "public.txt").read_text()
    names = re.findall(r" (--[\w-]+) =|^(\w+)\(\)", promised, re.MULTILINE)
    assert {"".join(name) for name in names if "".join(name) not in page} <= {"--output"}


@pytest.mark.usefixtures("clone")
def test_the_library_examples_run(tmp_path):
    exec("\n".join(EXAMPLES), {})
    assert (tmp_path / "fantine.csv").read_text().splitlines()[1].startswith("1,Fantine,1,")


@pytest.mark.usefixtures("clone")
def test_the_dask_example_gives_each_seeds_cluster(tmp_path):
    (tmp_path / "batch.py").write_text(DASK)
    subprocess.run([sys.executable, "batch.py"], check=True, capture_output=True, timeout=300)
    members, graph = pl.read_csv("members.csv"), motiflens.read("resources/samples/miserables.csv")
    for seed in graph.ids():
        assert members.filter(seed=seed)["node"].to_list() == motiflens.cluster(graph, seed).members


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
