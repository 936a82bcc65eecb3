"""Derived values, and the rule that a feature writes no other model's fields."""

import ast
import threading
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

import motiflens_app.features
from motiflens_app.jobs import turns
from motiflens_app.jobs.derived import NOT_YET, Derived
from motiflens_app.jobs.runner import JobRunner


class Model(QObject):
    changed = Signal()
    closed = Signal()

    def __init__(self, qtbot):
        super().__init__()
        self.qtbot, self.jobs, self.inputs, self.calls = qtbot, JobRunner(self), None, []

    def derive(self, compute, **options):
        def counted(*inputs):
            self.calls.append(inputs)
            return compute(*inputs)

        return Derived(self.jobs, lambda: self.inputs, counted, [self.changed], **options)

    def change(self, inputs, *, wait=True):
        self.inputs = inputs
        self.changed.emit()
        if wait:
            self.qtbot.waitUntil(lambda: self.jobs.idle)


@pytest.fixture
def model(qtbot):
    yield (model := Model(qtbot))
    model.jobs.close()


def test_it_computes_only_when_an_input_is_another(model):
    array, total = np.arange(4), model.derive(lambda values, more: int(values.sum()) + more)
    for inputs in ((array, 1), (array, 1), (array.copy(), 1), (array, 2)):
        model.change(inputs)
    assert (total.value, len(model.calls)) == (8, 3)
    model.change(None)
    assert total.value is None


def test_a_late_answer_is_dropped(model, qtbot):
    has_begun, may_end, seen = threading.Event(), threading.Event(), []

    def compute(name):
        if name == "slow":
            has_begun.set()
            may_end.wait()
        return name

    derived = model.derive(compute)
    derived.arrived.connect(lambda: seen.append(derived.value))
    model.change(("slow",), wait=False)
    qtbot.waitUntil(has_begun.is_set)
    model.change(("quick",))
    may_end.set()
    model.jobs.close()
    QApplication.processEvents()
    assert seen == ["quick"]


def test_a_stale_value_is_not_given_even_before_the_signal(model):
    derived = model.derive(str.upper)
    model.change(("a",))
    model.inputs = ("b",)
    assert derived.value is None


def test_a_value_may_linger_until_its_successor_comes(model):
    def compute(text):
        yield None
        return text.upper()

    derived = model.derive(compute, lingers_until=model.closed)
    model.change(("a",))
    for inputs in (NOT_YET, ("b",)):
        model.change(inputs, wait=False)
        assert derived.value == "A"
    model.change(("b",))
    assert derived.value == "B"
    model.closed.emit()
    assert derived.value is None


def test_a_feature_assigns_only_to_its_own_fields():
    foreign = [
        f"{path.name}: {ast.unparse(node)}"
        for path in Path(motiflens_app.features.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        if ast.unparse(node.value) not in ("self", "self.job")
    ]
    assert foreign == []


def test_closing_during_a_turn_does_not_make_workers_wait_for_its_end(qtbot):
    class Closer(QObject):
        were_released = None

        def close(self):
            JobRunner(self).close()
            self.were_released = turns._between_turns.is_set()

    closer = Closer()
    turns.ask_for_turn(closer, closer.close)
    qtbot.waitUntil(lambda: closer.were_released is not None)
    assert closer.were_released
