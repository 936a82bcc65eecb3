"""A feature takes one new folder and one entry in the registry."""

import json
import shlex
import sys
import zipfile

import pytest
from PySide6.QtWidgets import QApplication

from motiflens_app import cli, features
from motiflens_app.document.graph_source import samples

FEATURE = """
from dataclasses import dataclass

import numpy as np
from PySide6.QtWidgets import QLabel, QSpinBox

import motiflens
from motiflens_app.document.results.command_line import options
from motiflens_app.document.results.provenance import Provenance, Result
from motiflens_app.document.asking.questions import Fading, Question
from motiflens_app.features.base import Feature, NodeMenuEntry
from motiflens_app.widgets.actions import ActionSet


@dataclass(frozen=True)
class Top:
    count: int


@dataclass(frozen=True)
class TopProvenance(Provenance):
    settings: Top

    kind = subcommand = "top"

    def options(self, cluster):
        return options(seed=cluster.seeds, count=self.settings.count)

    def method_title(self, cluster):
        return "Closest first"

    def origin(self, cluster, seeds):
        return f"Closest to {seeds}"


class Closest(Question):
    key, title, menu_title, tooltip = "top", "Closest", "Cl&osest", "Which nodes are closest?"
    hint = "Click a node to see those closest to it."

    def __init__(self, shared, count):
        super().__init__(shared.questions)
        self._document, self._current, self._count = shared.document, shared.current, count

    def pick(self, node):
        opened, top = self._document.opened, Top(self._count())
        cluster = motiflens.cluster(opened.graph, opened.nodes.ids[node]).at(top.count)
        self._current.show(Result(cluster, TopProvenance(top)))
        return True

    @property
    def fading(self):
        return Fading(self._current.members, np.zeros(0, np.int32))


class TopFeature(Feature):
    State = Top

    def __init__(self, shared):
        super().__init__(shared)
        self.count = QSpinBox(value=3)
        self.question = Closest(shared, self.count.value)
        self.panels, self.page = [self.count], QLabel(accessibleName="Distances")
        self.cluster_menu = [ActionSet(self).action("One More", self.count.stepUp)]

    def node_menu(self, node):
        return [NodeMenuEntry("Show the Closest", lambda: self.question.pick(node))]

    @property
    def state(self):
        return Top(self.count.value())

    def restore(self, state):
        self.count.setValue(state.count)


FEATURE = TopFeature
"""
COMMAND = '''
import motiflens


def run(graph_input, seed: str = "", count: int = 3):
    """List the nodes closest to a seed."""
    print(*motiflens.cluster(graph_input.load(), seed).at(count).members)
'''


@pytest.fixture(autouse=True)
def fifth_feature(monkeypatch, tmp_path):
    commands = tmp_path / "features" / "closest" / "commands"
    commands.mkdir(parents=True)
    (commands.parent / "__init__.py").touch()
    (commands.parent / "feature.py").write_text(FEATURE)
    (commands / "top.py").write_text(COMMAND)
    monkeypatch.setattr(features, "__path__", [*features.__path__, str(tmp_path / "features")])
    features.FEATURES.append("closest")
    yield
    features.FEATURES.remove("closest")
    for name in [name for name in sys.modules if "features.closest" in name]:
        del sys.modules[name]


def test_its_command_is_listed_and_runs(capsys):
    assert cli.run(["--help"]) == 0
    assert "List the nodes closest to a seed." in capsys.readouterr().out
    assert cli.run(["top", str(samples()[0].edges), "--seed", "Myriel", "--count", "1"]) == 0
    assert capsys.readouterr().out == "Myriel\n"


def test_it_gets_its_place_in_the_window_and_in_projects(user, tmp_path, capsys):
    window, count = user.window, user.panel("closest")
    assert not count.isVisible()
    user.keys("Ctrl+6")
    assert (user.tab("closest").isChecked(), count.isVisible()) == (True, True)
    assert (user.page("closest").isVisible(), window.docks.plots.windowTitle()) == (
        True,
        "Distances",
    )
    assert window.banner.text.text() == "Click a node to see those closest to it."

    user.menu("Cluster", "One More")
    user.right_click(user.canvas, user.canvas.point_of(user.node("Myriel")).toPoint())
    user.menu("Show the Closest")
    user.settle()
    assert (user.cluster.seeds, user.cluster.size) == (["Myriel"], 4)
    user.click_node("Fantine")
    user.settle()
    members = user.cluster.members
    assert window.result.summary.text().startswith("Closest to Fantine")
    assert (~user.canvas.frame.faded).sum() == len(members) == 4

    user.press(user.actions.keep)
    user.workspace.saving.save(path := tmp_path / "a.motiflens")
    user.settle()
    stored = json.loads(zipfile.Path(path, "project.json").read_text())["window"]
    assert stored["features"]["closest"] == {"count": 4}
    user.open_sample("Karate club")
    count.setValue(9)
    assert user.question == "around"
    user.open(path)
    assert (user.question, count.value(), user.cluster.members) == ("closest", 4, members)
    assert [one.name for one in user.workspace.kept.items] == ["Fantine, Favourite, Fameuil"]

    user.press(user.actions.cluster_command)
    capsys.readouterr()
    assert cli.run(shlex.split(QApplication.clipboard().text().replace("\\", "/"))[1:]) == 0
    assert capsys.readouterr().out.split() == members
