"""What the tests share. Any warning that a test does not expect is an error."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a scratch folder that has a copy of examples/."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("F2GLUON_DATA", raising=False)
    return tmp_path


def command(line, status=0):
    """The output of the installed command."""
    program = Path(sys.executable).with_name("f2gluon")
    run = subprocess.run([program, *line.split()], capture_output=True, text=True, check=False)
    assert run.returncode == status, run.stderr
    return run.stdout


def columns(line):
    """The command's CSV, as a column of strings for each name."""
    header, *rows = csv.reader(command(f"{line} --format csv").splitlines())
    return dict(zip(header, np.array(rows).T, strict=True))


def flags(options):
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
