"""Copied commands, in the real shells that are installed."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from motiflens_app.document.results.shells import written

USUAL = ["--seed", "007", "1e-05", "-x.y", "a,b", "w>=0.7", "Class=A|B", "R&D (1)", "it's", ";"]
USUAL += ["C:\\My graphs\\a.csv", "@a", "#1", "{x}", "50%", "a^b", "M5+M6", "dir\\"]
AWKWARD = ["$(rm a)", "a`b", "it's $5", 'say "a b" c', '5"', 'a\\"b', "a b\\", ""]
AWKWARD += ["“a” $b’s", "a\nb"]
# PowerShell 7 passes arguments on as 5.1 does, if it is told to.
LEGACY = "$PSNativeCommandArgumentPassing = 'Legacy'\n"
SHELLS = {
    "sh": ([], "run.sh", "", USUAL + AWKWARD),
    "cmd": (["/q", "/c"], "run.cmd", "", [word for word in USUAL if "%" not in word]),
    "powershell": (["-ExecutionPolicy", "Bypass", "-File"], "run.ps1", "\ufeff", USUAL + AWKWARD),
    "pwsh": (["-File"], "run.ps1", LEGACY, USUAL + AWKWARD),
}


@pytest.mark.parametrize("shell", SHELLS)
def test_a_shell_passes_every_word_on(shell, monkeypatch, tmp_path):
    if (program := shutil.which(shell)) is None:
        pytest.skip(f"{shell} is not installed")
    flags, name, start, words = SHELLS[shell]
    python = Path(sys.executable)
    monkeypatch.setenv("PATH", str(python.parent), prepend=os.pathsep)
    monkeypatch.setattr("motiflens_app.document.results.shells._IS_WINDOWS", shell != "sh")
    (tmp_path / "show.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    text = written([python.name, "show.py", *given] for given in (words, ["second"]))

    def run(commands):
        (script := tmp_path / name).write_text(f"{start}{commands}\n", "utf-8")
        return subprocess.check_output([program, *flags, script], cwd=tmp_path, text=True)

    if not run("echo ready"):
        pytest.skip(f"{shell} is only a placeholder here")
    assert list(map(json.loads, run(text).splitlines())) == [words, ["second"]]


def test_on_windows_each_command_has_a_line_and_nothing_is_expanded(monkeypatch):
    monkeypatch.setattr("motiflens_app.document.results.shells._IS_WINDOWS", True)
    commands = [["motiflens", "C:\\a b.csv", "--keep-edges", "w>1"], ["motiflens", "$a's", 'b "c"']]
    assert written(commands).splitlines() == [
        'motiflens "C:\\a b.csv" --keep-edges "w>1"',
        """motiflens '$a''s' '"b ""c""{}'""".format('"'),
    ]
