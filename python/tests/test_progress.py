import sys

import numpy as np
import pytest

import f2gluon
from f2gluon import Extraction, _progress


@pytest.fixture(autouse=True)
def without_delay(monkeypatch):
    monkeypatch.setattr(_progress, "_DELAY", 0)
    monkeypatch.setattr(_progress, "_INTERVAL", 0)
    yield
    f2gluon.show_progress(None)


@pytest.mark.parametrize(
    ("is_terminal", "wanted", "is_shown"),
    [(True, None, True), (False, None, False), (True, False, False), (False, True, True)],
)
def test_it_shows_in_a_terminal_unless_told_otherwise(is_terminal, wanted, is_shown, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    f2gluon.show_progress(wanted)
    f2gluon.audit(Extraction().gluon, [1e-3, 1e-2], 5)
    out, err = capsys.readouterr()
    assert ("calling your function [##########          ]  50%" in err) == is_shown
    assert not out and (err.endswith("   \r") if is_shown else not err)


@pytest.mark.filterwarnings("ignore::f2gluon.F2GluonWarning")
def test_the_compiled_module_tells_its_share_and_stops_if_the_line_is_interrupted(monkeypatch):
    def update(_, share):
        if share > 0:
            raise KeyboardInterrupt(share)

    monkeypatch.setattr(_progress.Bar, "update", update)
    with pytest.raises(KeyboardInterrupt) as raised:
        Extraction().gluon(1e-3, np.geomspace(5, 500, 100_000))
    assert 0 < raised.value.args[0] < 1
