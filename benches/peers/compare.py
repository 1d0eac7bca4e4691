"""Times f2gluon and its peers in one run, and prints the results as Markdown. `run` starts it."""

import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import flint
import h3
import hoppet
import mpmath
from timing import COMMAND, ROOT, benchmarked, in_turns, megabytes, ours, process, row, shown

POINT = ("1e-4", "2000")
# For work on both cores: enough to outlast a spell in which the machine has only one to spare.
ROUNDS = 500
SCALES = ("1e0", "1e1", "1e2", "3e2", "1e3", "3e3", "1e4", "1e5", "1e6", "1e8")


def best(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def hoppet_in_fortran() -> tuple[float, float]:
    """Set-up plus convolution on the cheapest grid that reaches 1e-12, and its look-up."""
    packages = Path(sysconfig.get_path("platlib"))
    library = next(packages.glob("lib*/libhoppet.so")).parent
    source = Path(__file__).with_name("hoppet_convolution.f90")
    with tempfile.TemporaryDirectory() as folder:
        links = [f"-L{library}", "-lhoppet", f"-Wl,-rpath,{library}"]
        subprocess.run(
            ["gfortran", "-O2", f"-I{packages}/include/hoppet", source, *links, "-o", "timing"],
            cwd=folder,
            check=True,
        )
        output = subprocess.run([f"{folder}/timing"], capture_output=True, text=True, check=True).stdout
    rows = [
        [float(cell) for cell in line.split()[3:]] for line in output.splitlines() if line.startswith("grid")
    ]
    good = [row for row in rows if row[0] <= 1e-12]
    return min(row[1] + row[2] for row in good), min(row[3] for row in good)


def hoppet_in_python() -> Callable[[], object]:
    """1e5 look-ups of one flavour, at the points of our own command."""
    # HOPPET prints a banner, which has no place in the table.
    sys.stdout.flush()
    kept = os.dup(1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    hoppet.StartExtended(12.0, 0.1, 1.0, 200.0, 0.025, 1, -6, 1)
    hoppet.Evolve(0.35, 2**0.5, 1, 1.0, hoppet.BenchmarkPDFunpol, 2**0.5)
    os.dup2(kept, 1)
    points = [(1e-5 * 1e4 ** (i / 999), 2 * 50 ** (j / 99)) for j in range(100) for i in range(1000)]
    look_up, gluon = hoppet.EvalIFlv, hoppet.iflv_g
    return lambda: [look_up(x, q, gluon) for x, q in points]


def tuned(candidates: list[Callable[[], object]], digits: int) -> float:
    """The time of the first, and so cheapest, candidate that has these digits right."""
    arguments = ["gluon", "--x", POINT[0], "--q2", POINT[1], "--digits", "40", "--format", "csv"]
    truth = (
        subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=True)
        .stdout.split()[1]
        .split(",")[3]
    )
    for candidate in candidates:
        value = candidate()
        text = value.mid().str(40, radius=False) if isinstance(value, flint.arb) else str(value)
        if abs(mpmath.mpf(text) / mpmath.mpf(truth) - 1) < mpmath.mpf(10) ** -digits:
            return best(candidate, 20)
    raise SystemExit("a peer's H3 does not agree with the enclosure")


def spectral(library: h3.Library, nodes: int) -> object:
    return h3.Spectral(library, nodes).h3(*POINT)


def main() -> None:
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    subprocess.run(["cargo", "bench", "--bench", "paths"], cwd=ROOT, check=True, stdout=sys.stderr)
    convolution, look_up = hoppet_in_fortran()
    flint.ctx.prec, mpmath.mp.prec = 124, 112
    nodes = range(12, 48, 2)
    scipy_time = tuned([partial(spectral, h3.NUMPY, n) for n in nodes], 12)
    mpmath_time = tuned([partial(spectral, h3.MPMATH, n) for n in nodes], 30)
    flint_warm = tuned([partial(h3.Spectral(h3.FLINT, n).h3, *POINT) for n in nodes], 30)
    steps = [(n, 1 / k) for k in (8, 10, 11, 12, 13, 14, 16) for n in (32, 36, 40)]
    certified, certified_gluon, flint_time, flint_obvious = in_turns(
        5,
        partial(benchmarked, "certified/h3_30"),
        partial(benchmarked, "certified/gluon_30"),
        partial(tuned, [partial(spectral, h3.FLINT, n) for n in nodes], 30),
        partial(tuned, [partial(h3.flint_single_integral, *POINT, *step) for step in steps], 30),
    )
    from_python, command = hoppet_in_python(), "gluon --x log:1e-5:0.1:1000 --q2 log:4:1e4:100 --format csv"
    python_look_ups, grid = in_turns(ROUNDS, partial(best, from_python, 2), lambda: process(command))
    stream = "gluon --x log:1e-9:1:10000 --q2 log:1:1e8:1000 --format csv --threads"
    one, two = in_turns(4, lambda: process(f"{stream} 1"), lambda: process(f"{stream} 2"))
    memory = megabytes(f"{stream} 2")

    print(f"{platform.machine()}, {os.cpu_count()} cores.\n")
    gluon = {q2: ours(f"fast/gluon_10000_at_{q2}") / 1e4 for q2 in SCALES}
    print("| Task | f2gluon | Peer | Its time | Ratio |\n|---|---|---|---|---|")
    row(
        "H3 for all x, from nothing",
        ours("fast/h3_from_nothing"),
        "HOPPET, set-up and convolution",
        convolution,
    )
    row("H3 look-up, sorted x", ours("fast/h3_lookups") / 1e5, "HOPPET look-up", look_up)
    row("H3 look-up, shuffled x", ours("fast/h3_lookups_shuffled") / 1e5, "HOPPET look-up", look_up)
    row("Massive G a point, worst Q²", max(gluon.values()), "HOPPET look-up", look_up)
    row("The command, 1e5 points", grid, "HOPPET from Python, 1e5 look-ups", python_look_ups)
    row("Certified H3, 30 digits", certified, "python-flint, best method", flint_time)
    row("Certified H3, 30 digits", certified, "python-flint, one integral with 2F1", flint_obvious)
    row("Certified massive G, 30 digits", certified_gluon, "python-flint's best H3", flint_time)
    row("1e7 points, two threads", two, "one thread", one)
    print(
        f"\nThe 1e7 points take {memory:.0f} MB. One H3 takes {shown(scipy_time)} with SciPy, to 12 digits, and"
    )
    print(
        f"{shown(mpmath_time)} with mpmath, to 30. With its quadrature made beforehand, python-flint takes {shown(flint_warm)}."
    )
    print(f"\n| Q² | {' | '.join(SCALES)} |\n{'|---' * (len(SCALES) + 1)}|")
    print(f"| G a point | {' | '.join(shown(seconds) for seconds in gluon.values())} |")
    print("\n| Points at Q² = 300 | G, in all |\n|---|---|")
    for points in (100, 1000, 10_000, 1_000_000):
        print(f"| {points} | {shown(ours(f'fast/gluon_{points}_at_3e2'))} |")
    print("\n| Digits | Certified H3 | Certified G |\n|---|---|---|")
    for digits in (10, 30, 100):
        times = [ours(f"certified/{name}_{digits}") for name in ("h3", "gluon")]
        print(
            f"| {digits} | {' | '.join(map(shown, [certified, certified_gluon] if digits == 30 else times))} |"
        )


if __name__ == "__main__":
    main()
