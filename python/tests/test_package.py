"""The manual, the example, and what the wheel must hold."""

import doctest
import importlib.metadata
import inspect
import os
import subprocess
import sys

import pytest
from conftest import ROOT, command

import f2gluon


@pytest.mark.parametrize("page", ["python.md", "auditing.md"])
def test_the_manual_is_true(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted >= 3 and not result.failed


def test_the_modules_own_example():
    assert tuple(doctest.testmod(f2gluon)) == (0, 4)


def test_the_example_draws(folder):
    line = [sys.executable, "-W", "error::UserWarning", "examples/fit_and_plot.py"]
    run = subprocess.run(
        line, env=os.environ | {"MPLBACKEND": "agg"}, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0 and run.stdout.startswith("Fit to"), run.stderr
    assert (folder / "gluon.png").read_bytes().startswith(b"\x89PNG")


def test_everything_public_has_a_docstring():
    items = [getattr(f2gluon, name) for name in f2gluon.__all__ if name != "__version__"]
    items += [item for name, item in inspect.getmembers(f2gluon.Extraction) if not name.startswith("_")]
    assert not [item for item in items if not item.__doc__]


def test_the_command_is_installed_with_its_exit_statuses():
    assert command("--version") == f"f2gluon {f2gluon.__version__}\n"
    assert (
        f'version = "{f2gluon.__version__}"' in (ROOT / "Cargo.toml").read_text().split("[dependencies]")[0]
    )
    command("audit examples/synthetic-gluon.csv --mc 1.5", status=1)
    command("gluon --x 2 --q2 5", status=2)


def test_the_wheel_has_stubs_and_licences_and_the_stable_abi():
    files = {file.name for file in importlib.metadata.files("f2gluon")}
    assert {
        "py.typed",
        "_core.pyi",
        "_core.abi3.so",
        "LICENSE",
        "LGPL-3.0.txt",
        "GPL-3.0.txt",
        "NOTICE.txt",
    } <= files
    assert any(name.endswith(".cyclonedx.json") for name in files)


def test_the_examples_come_with_it(folder):
    written = f2gluon.examples("mine")
    assert (written / "synthetic-f2.csv").read_text() == (ROOT / "examples/synthetic-f2.csv").read_text()
    assert command("examples mine").count("\n") == sum(path.is_file() for path in written.rglob("*"))
    (written / "regge.toml").write_text("changed")
    with pytest.raises(f2gluon.FileError, match="regge.toml"):
        f2gluon.examples("mine")


def test_the_report(folder):
    page = f2gluon.report("r.html", figures="figures", points="examples/synthetic-f2.csv", scheme="nf4")
    text = page.read_text(encoding="utf-8")
    assert "scheme: nf4" in text and "Points: the data" in text
    assert text.count("<details>") == len(f2gluon.claims())
    assert text.count("<svg") == len(os.listdir("figures"))
