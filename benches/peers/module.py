"""Times f2gluon's Python module against HOPPET's, and prints the results as Markdown.

Run it after `pip install . -r benches/peers/requirements.txt`.
"""

import timeit
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from compare import ROUNDS, hoppet_in_python
from timing import in_turns, shown

import f2gluon

# The points of `hoppet_in_python`.
X, Q2 = np.geomspace(1e-5, 0.1, 1000), np.geomspace(4, 1e4, 100)


def once(work: Callable[[], object]) -> float:
    return timeit.timeit(work, number=1)


def from_nothing() -> object:
    return f2gluon.Extraction().gluon(X, Q2[:, None])


def in_a_loop() -> Callable[[], object]:
    """1e5 scalar calls, at Q² that have each been seen."""
    gluon = f2gluon.Extraction().gluon
    points = [(x, q2) for q2 in Q2.tolist() for x in X.tolist()]
    gluon(X[0], Q2)
    return lambda: [gluon(x, q2) for x, q2 in points]


def main() -> None:
    warnings.simplefilter("ignore", f2gluon.F2GluonWarning)
    works = hoppet_in_python(), from_nothing, in_a_loop()
    peer, grid, loop = in_turns(ROUNDS, *(partial(once, work) for work in works))
    print("| Task | f2gluon | HOPPET's module | Ratio of the times |\n|---|---|---|---|")
    print(f"| 1e5 massive G at 100 Q², from nothing | {shown(grid)} | {shown(peer)} | {grid / peer:.2f} |")
    print(f"| A scalar call in a loop | {shown(loop / 1e5)} | {shown(peer / 1e5)} | {loop / peer:.2f} |")


if __name__ == "__main__":
    main()
