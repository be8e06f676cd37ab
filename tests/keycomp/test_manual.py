import doctest
import subprocess
import sys
from pathlib import Path

import pytest

import keycomp

ROOT = Path(__file__).parents[2]


@pytest.mark.filterwarnings("ignore::keycomp.InputWarning")
def test_the_examples_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = doctest.testfile(str(ROOT / "docs/library.md"), module_relative=False, encoding="utf-8")
    assert (found.failed, found.attempted > 20) == (0, True)
    assert doctest.testmod(keycomp) == (0, 3)


def python(script, folder):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_import_brings_nothing_slow(tmp_path):
    modules = set(python("import sys, keycomp; print(*sys.modules)", tmp_path).stdout.split())
    assert "keycomp" in modules
    assert not modules & {"django", "plotly", "typst", "scipy.stats", "scipy.optimize"}


def test_a_projects_own_apps_gets_an_explanation(tmp_path):
    (tmp_path / "apps").mkdir()
    (tmp_path / "apps/__init__.py").touch()
    assert "Another package named" in python("import keycomp", tmp_path).stderr
