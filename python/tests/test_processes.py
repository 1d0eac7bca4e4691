"""Pickles, forks, threads, signals and memory."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import f2gluon
from f2gluon import Extraction

X, Q2 = np.geomspace(1e-4, 1e-2, 5), np.array([[5.0], [20.0]])
# Each would take far longer than the second that it is given.
LONG_WORK = [
    "e.enclose('1e-4', 20, digits=1000)",
    "e.bounds((1e-6, 1e-2), (2, 1e8), budget=10**6)",
    "e.gluon(1e-3, np.geomspace(5, 1e3, 3 * 10**6))",
    "f2gluon.audit(1.0, np.geomspace(1e-6, 0.1, 10**4), 1e6, rtol=1e-200)",
]


def regge(x, q2):
    return 0.2 * x**-0.2 * (1 - x) ** 5 * np.log(q2)


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.filterwarnings("ignore::f2gluon.F2GluonWarning")
@pytest.mark.parametrize("f2", ["zeus-refit", "examples/regge.toml", "examples/synthetic-set", regge])
def test_a_pickled_extraction_is_the_same_anywhere(f2, folder):
    extraction = Extraction(f2, scheme="nf4", alphas=0.2)
    stored = pickle.dumps(extraction)
    os.remove("examples/regge.toml")
    os.chdir(folder.parent)
    copy = pickle.loads(stored)
    assert repr(copy) == repr(extraction) == f"Extraction(f2={f2!r}, scheme='nf4', alphas=0.2)"
    assert (copy.gluon(X, Q2) == extraction.gluon(X, Q2)).all()
    assert np.all(copy.gluon_error(X, Q2) == extraction.gluon_error(X, Q2))


def test_results_and_exceptions_are_pickled():
    extraction = Extraction()
    results = extraction.enclose(0.01, 5), extraction.bounds((1e-3, 0.04), (2, 3)), f2gluon.audit(1, 0.01, 5)
    for result in (*results, f2gluon.claims(), f2gluon.certify("charge-weights")):
        assert copied(result) == result
    fit = f2gluon.fit("examples/synthetic-f2.csv", fix="xp=0.05", restarts=0)
    assert copied(fit).model == fit.model and repr(copied(fit)) == repr(fit)
    with pytest.raises(f2gluon.MissingFileError) as raised:
        Extraction("nothing.toml")
    assert copied(raised.value).path == "nothing.toml" and str(copied(raised.value)) == str(raised.value)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_run_after_the_parent_has_used_its_threads(method):
    extraction = Extraction()
    expected = extraction.gluon(X, Q2)
    with multiprocessing.get_context(method).Pool(2) as pool:
        found = pool.starmap_async(extraction.gluon, [(X, Q2)] * 2).get(timeout=120)
    assert (np.array(found) == expected).all()


@pytest.mark.parametrize("f2", ["block-durand", regge])
def test_threads_share_an_extraction(f2):
    shared, scales = Extraction(f2), np.linspace(5, 50, 16)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda q2: shared.gluon(1e-3, q2), [*scales, *scales]))
    assert found == 2 * Extraction(f2).gluon(1e-3, scales).tolist()


def test_long_work_releases_the_gil():
    # With no timed switches, the other thread runs before the end only if the GIL is released.
    extraction, events, go = Extraction(), [], threading.Event()
    other = threading.Thread(target=lambda: (go.wait(), events.append("other")))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        extraction.enclose("1e-4", 100, digits=100)
        events.append("done")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert events == ["other", "done"]


@pytest.mark.parametrize("work", LONG_WORK)
def test_long_work_answers_ctrl_c(work):
    script = f"""
import signal, threading, numpy as np, f2gluon
signal.signal(signal.SIGINT, signal.default_int_handler)
e = f2gluon.Extraction()
threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
try:
    {work}
except KeyboardInterrupt:
    print("interrupted", e.gluon(1e-4, [5, 20])[0].round(3))
"""
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=True
    )
    assert (run.stdout, run.stderr) == ("interrupted 30.093\n", "")


def test_the_command_ends_on_ctrl_c():
    line = "-m f2gluon gluon --x log:1e-9:1:100000 --q2 log:5:100:10000"
    with subprocess.Popen([sys.executable, *line.split()], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT


def test_what_is_kept_for_scalar_calls_is_bounded():
    def counted(x, q2):
        calls.append(q2[0])
        return regge(x, q2)

    calls, extraction = [], Extraction(counted, x_min=0.01)
    for q2 in range(5, 5 + 257):
        extraction.gluon(0.02, q2)
    calls.clear()
    extraction.gluon(0.03, 6)
    assert calls == [6], "only the look for a change"
    extraction.gluon(0.03, 5)
    assert len(calls) > 2
