"""How the program starts and ends: what it imports, what Qt is told, Ctrl-C, and failing output."""

import errno
import io
import os
import subprocess
import sys

import pytest

import motiflens
from motiflens_app import cli
from motiflens_app.cli import subcommands
from motiflens_app.common.folders import resource

GRAPH = str(resource("samples", "miserables.csv"))
TRIANGLE = "source,target\na,b\nb,c\nc,a\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's devices and tools")


@pytest.fixture
def program(tmp_path):
    """Run the console script in a process of its own, after some lines of Python."""

    def run(*arguments, before="", env=(), **streams):
        script = f"import os, signal, sys\n{before}\nfrom motiflens_app.cli import main\nmain()"
        return subprocess.run(
            [sys.executable, "-c", script, *map(str, arguments)],
            env=os.environ | {"MOTIFLENS_STATE": str(tmp_path / "state")} | dict(env),
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
            text=True,
            timeout=600,
        )

    return run


def on_import(module, action):
    return f"""
class Hook:
    def find_spec(self, name, *_):
        if name == {module!r}:
            {action}
sys.meta_path.insert(0, Hook())
"""


def test_the_window_is_painted_before_the_slow_libraries_load(program):
    before = """
from motiflens_app.shell.window import MainWindow
def paint(window, event):
    slow = {"numba", "polars", "pyqtgraph", "scipy", "typer"}
    print(sorted(slow & set(sys.modules)), flush=True)
    os._exit(0)
MainWindow.paintEvent = paint
"""
    assert program(GRAPH, before=before).stdout == "[]\n"


def test_no_type_of_qt_is_left_for_a_worker_to_make(program):
    before = """
import threading
from motiflens_app.shell import launch
def types():
    return {name: set(vars(it)) for name, it in dict(sys.modules).items() if "PySide6.Qt" in name}
def import_module(name):
    made, _ = types(), __import__(name)
    print(threading.current_thread() is threading.main_thread(), types() == made, flush=True)
    os._exit(0)
launch.import_module = import_module
"""
    assert program(before=before).stdout == "False True\n"


@pytest.mark.parametrize(
    ("arguments", "unneeded"),
    [("--version", "typer"), ("--help", "numpy"), ("peel -h", "numba"), ("map -h", "polars")],
)
def test_help_and_version_do_not_wait_for_libraries(program, arguments, unneeded):
    done = program(*arguments.split(), before=on_import(unneeded, "os._exit(9)"))
    assert done.returncode == 0
    assert done.stdout.startswith((f"MotifLens {motiflens.__version__}\n", "Usage: motiflens"))


def test_the_quick_help_is_that_of_the_real_commands(capsys):
    assert subcommands.invoke(subcommands.commands(), ["--help"]) == 0
    real = capsys.readouterr().out
    assert cli.run(["--help"]) == 0
    assert capsys.readouterr().out == real


CTRL_C = "signal.raise_signal(signal.SIGINT)"


@pytest.mark.parametrize(
    ("arguments", "module", "action"),
    [
        (["--help"], "typer", CTRL_C),
        (["info", GRAPH], "numpy", CTRL_C),
        (["info", GRAPH], "datetime", CTRL_C),  # numpy makes an ImportError of it
        (["info", GRAPH], "polars", CTRL_C),
        (["info", GRAPH], "numba", f"type('Dropped', (), {{'__del__': lambda _: {CTRL_C}}})()"),
        ([], "PySide6.QtWidgets", CTRL_C),
        ([], "motiflens_app.features.map.feature", CTRL_C),
    ],
)
def test_ctrl_c_while_starting_ends_quietly(program, arguments, module, action):
    done = program(*arguments, before=on_import(module, action))
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


def test_ctrl_c_does_not_wait_for_the_compiler(program):
    endless = f"""
import threading
from motiflens.runtime._kernel_cache import KernelCache
def load(*_):
    {CTRL_C}
    threading.Event().wait()
KernelCache.load_overload = load
"""
    done = program("peel", GRAPH, "--order=4", before=endless)
    assert (done.returncode, done.stdout) == (130, "")
    assert "Traceback" not in done.stderr


def test_an_end_of_file_is_not_taken_for_ctrl_c(monkeypatch):
    def fail():
        raise EOFError

    monkeypatch.setattr("motiflens_app.cli.cache.cache_usage", fail)
    with pytest.raises(EOFError):
        cli.run(["cache"])


@on_linux
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", [["--version"], ["--help"], ["cache", "--json"]])
def test_output_to_a_full_disk_gets_one_message(program, arguments, unbuffered):
    with io.FileIO("/dev/full", "w") as full:
        done = program(*arguments, stdout=full, env={"PYTHONUNBUFFERED": unbuffered})
    assert done.returncode == 2
    assert done.stderr == "motiflens: Cannot write the output: No space left on device.\n"


@on_linux
@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
@pytest.mark.parametrize("command", [["cluster", "--seed=Myriel"], ["map"]])
def test_a_file_on_a_full_disk_gets_one_message(tmp_path, capsys, command, suffix):
    (path := tmp_path / f"full.{suffix}").symlink_to("/dev/full")
    assert cli.run([*command, GRAPH, "-o", str(path)]) == 2
    last = capsys.readouterr().err.splitlines()[-1]
    assert last.startswith(f"motiflens: Cannot write {path}: No space left on device")


@on_linux
def test_a_message_that_cannot_be_written_keeps_its_status(program):
    with io.FileIO("/dev/full", "w") as full:
        assert program("info", "missing.csv", stderr=full).returncode == 2


def test_a_closed_pipe_ends_quietly(program):
    reading, writing = os.pipe()
    os.close(reading)
    done = program("cache", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "")


def test_so_does_one_as_windows_reports_it(monkeypatch, capsys):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("sys.stdout", Closed())
    assert cli.run(["cache"]) == 1
    assert capsys.readouterr().err == ""


def test_a_file_that_macos_sends_before_the_window_is_ready_is_opened(program, write):
    before = f"""
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from motiflens_app.shell import launch
show = launch._show_window
def show_as_on_macos():
    window = show()
    def report(opened):
        print(opened.graph.node_count, flush=True)
        os._exit(0)
    window.workspace.document.graph_opened.connect(report)
    QApplication.sendEvent(QApplication.instance(), QFileOpenEvent({str(write(TRIANGLE))!r}))
    return window
launch._show_window = show_as_on_macos
"""
    assert program(before=before).stdout == "3\n"


def test_macos_does_not_open_a_command_lines_files_again(program, write):
    """Qt for macOS sends an event for each file that is not among the application's arguments."""
    before = """
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from motiflens_app.shell import launch
begin = launch._begin_work
def begin_as_on_macos(window, source):
    begin(window, source)
    def report(opened):
        print(*opened.graph.attribute_names, repr(QApplication.instance().styleSheet()), flush=True)
        os._exit(0)
    window.workspace.document.graph_opened.connect(report)
    for word in sys.argv[1:]:
        if os.path.exists(word) and word not in QApplication.arguments():
            QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(word))
launch._begin_work = begin_as_on_macos
"""
    edges = write("-title,-stylesheet\na,b\nb,c\nc,a\n", "é.csv")
    nodes = write("id,kind\na,x\nb,x\nc,y\n", "kinds.csv")
    options = ["--source", "-title", edges, "--target", "-stylesheet", "--nodes", nodes, "--header"]
    assert program(*options, before=before).stdout == "kind ''\n"


@on_linux
@pytest.mark.parametrize(
    ("library", "package"),
    [("libxcb-icccm.so.4", "libxcb-icccm4"), ("libEGL.so.1", "libegl1")],  # of a plugin, and of Qt
)
def test_a_missing_system_library_is_named_with_its_package(program, tmp_path, library, package):
    (tmp_path / library).touch()  # which cannot be loaded
    for tool in ("ldd", "apt-get"):
        (tmp_path / tool).write_text(f"#!/bin/sh\necho '\t{library} => not found'\n")
        (tmp_path / tool).chmod(0o755)
    system = {"LD_LIBRARY_PATH": str(tmp_path), "PATH": str(tmp_path), "QT_QPA_PLATFORM": "xcb"}
    done = program(env=system | {"DISPLAY": "none"})
    assert done.returncode == 2
    assert done.stderr.startswith(
        f"motiflens: Cannot open the window: this system lacks {library}."
    )
    assert done.stderr.rstrip().endswith(f"apt-get install -y {package}")


@on_linux
def test_any_other_failure_of_qt_to_start_is_one_message(program, tmp_path):
    done = program(env={"QT_QPA_PLATFORM": "unheard-of", "PATH": str(tmp_path)})
    (message,) = done.stderr.splitlines()
    assert done.returncode == 2
    assert message.startswith("motiflens: Cannot open the window: Qt says:")
    assert "unheard-of" in message
