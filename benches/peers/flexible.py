"""The CPU time of a flexible fit and of its gluon's errors, beside those of `hera`. It needs F2GLUON_DATA."""

import os
import resource
import tempfile
from pathlib import Path

from timing import process, shown

FIT = "--f2 hera --q2 3.5:400 --systematics t0 --r predicted --qcd nlo --plain"
MASSES = "--scheme general-mass --mc 1.47"
GRIDS = {
    "one point": "--x 1e-3 --q2 30",
    "100 x at 10 Q²": "--x log:1e-4:0.1:100 --q2 log:5:400:10",
    "1000 x at 10 Q²": "--x log:1e-4:0.1:1000 --q2 log:5:400:10",
    "10 000 x at 10 Q²": "--x log:1e-4:0.1:10000 --q2 log:5:400:10",
    "100 x at 100 Q²": "--x log:1e-4:0.1:100 --q2 log:5:400:100",
}


def cpu_time(arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    process(f"{arguments} --threads 1")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(task: str, flexible: str, fixed: str, repeats: int) -> None:
    own, other = (min(cpu_time(arguments) for _ in range(repeats)) for arguments in (flexible, fixed))
    print(f"| {task} | {shown(own)} | {shown(other)} | {own / other:.2g} |", flush=True)


def tenfold(file: Path, folder: Path) -> Path:
    """Each point ten times, with x in steps of 0.1%."""
    header, *lines = file.read_text().splitlines()
    points = [line.split() for line in lines if line.strip()]
    rows = [
        f"{q2} {float(x) * (1 + k / 1000):.6e} {' '.join(rest)}" for q2, x, *rest in points for k in range(10)
    ]
    copy = folder / file.name
    copy.write_text("\n".join([header, *rows, ""]))
    return copy


def main() -> None:
    print("\n| Task | Flexible | `hera` | Ratio |\n|---|---|---|---|")
    for name, points in GRIDS.items():
        gluon = f"gluon {points} --qcd nlo {MASSES} --format csv --f2"
        compare(f"G with its error, {name}", f"{gluon} hera-nlo", f"{gluon} hera", 5)
    files = sorted(Path(os.environ.get("F2GLUON_DATA", ""), "hera").glob("HERA1+2_NCep_*.dat"))
    if not files:
        print("\nThe fits are skipped, since F2GLUON_DATA names no folder with HERA's files.")
        return
    with tempfile.TemporaryDirectory() as folder:
        larger = [tenfold(file, Path(folder)) for file in files]
        for name, data in (("HERA's 702 points", files), ("ten times as many", larger)):
            fit = f"fit {' '.join(map(str, data))} {FIT}"
            compare(f"Fit to {name}", f"{fit} --flexible {MASSES}", fit, 2)


if __name__ == "__main__":
    main()
