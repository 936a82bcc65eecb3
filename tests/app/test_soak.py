"""Random actions on real windows. In every other one, most graphs count as large.

MOTIFLENS_SOAK sets how many, and MOTIFLENS_SOAK_SEED which. From 5,000 on, com-DBLP is among the
graphs, if MOTIFLENS_DATA is set. With `-s`, each window's use of memory is printed.
"""

import gc
import os
import random
import threading
from collections import Counter
from pathlib import Path

import psutil
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

import motiflens
from monkey import Monkey
from motiflens.io import _limits as limits
from motiflens.io.large import _cache
from motiflens_app.document.graph_source import GraphSource
from motiflens_app.shell.errors import log_file

ACTIONS = int(os.environ.get("MOTIFLENS_SOAK", "400"))
SEED = int(os.environ.get("MOTIFLENS_SOAK_SEED", "0"))
PER_WINDOW = max(ACTIONS // 10, 200)
LARGE = 150  # edges
KINDS = {"clique", "directed", "butterfly", "weighted", "filtered", "cached"}


def alive():
    """What is left once a window has gone."""
    for _ in range(2):
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
    return {
        "graphs": sum(type(one) is motiflens.Graph for one in gc.get_objects()),
        "widgets": len(QApplication.allWidgets()),
        "threads": threading.active_count(),
        "processes": len(psutil.Process().children()),
    }


def test_random_actions_leave_nothing_stale_and_nothing_behind(
    new_user, tmp_path, scored, monkeypatch
):
    chance, done, before = random.Random(SEED), Counter(), alive()
    (folder := tmp_path / "files").mkdir()
    (folder / "damaged.gml").write_text("graph [ node [ id 1 ] edge [")
    (folder / "path.txt").write_text("1 2\n2 3\n3 4\n")
    sources, checked, usual = [scored[0]] * 8, Counter(), limits.LARGE
    if ACTIONS >= 5000 and (data := os.environ.get("MOTIFLENS_DATA")):
        sources.append(GraphSource.file(Path(data, "graphs", "com-dblp.ungraph.txt.gz")))
    while done.total() < ACTIONS:
        is_large = done.total() // PER_WINDOW % 2
        monkeypatch.setattr(limits, "LARGE", LARGE if is_large else usual)
        monkeypatch.setattr(_cache, "cache_folder", (tmp_path / f"cache-{is_large}").joinpath)
        monkey = Monkey(new_user(tidy=False), chance, folder, sources)
        try:
            done.update(monkey.act() for _ in range(PER_WINDOW))
            monkey.rest()
            monkey.answer_dialogs()
            in_use = alive()
            assert in_use["graphs"] <= before["graphs"] + 20
            checked += monkey.checked
            kinds_of_action = len(monkey.weights)
            monkey.click()
            monkey.close()
        finally:
            if not monkey.workspace.jobs.closed:
                monkey.window.close_now(keep_unsaved=False)
        del monkey
        left, process = alive(), psutil.Process()
        print(done.total(), in_use, left, process.num_threads(), process.memory_info().rss >> 20)
        assert all(left[kind] <= before[kind] for kind in left), (before, left)
    assert not log_file().exists(), log_file().read_text()
    print("Checked by definition:", dict(checked))
    assert len(done) >= kinds_of_action - (ACTIONS < 1500)
    assert set(checked) >= (KINDS if ACTIONS >= 1500 else {"clique"})
