"""Times NLO, the exact masses and NNLO against each other and HOPPET, as Markdown. `run` starts it."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import COMMAND, benchmarked, in_turns, process, row, shown

THEORIES = {
    "LO": "",
    "NLO, massless": "--qcd nlo --scheme variable",
    "NLO, Eq. (44)": "--qcd nlo",
    "NLO, general-mass": "--qcd nlo --scheme general-mass",
    "NNLO, massless": "--qcd nnlo --scheme variable",
    "NNLO, general-mass": "--qcd nnlo",
}
POINT = "gluon --x 1e-4 --q2 20"


def hoppet_from_cold(loops: int) -> float:
    """HOPPET's own time from its start to a structure function, in a new process."""
    command = [sys.executable, str(Path(__file__).with_name("hoppet_f2.py")), str(loops)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout.split()[-1])


def audit(options: str, file: Path) -> float:
    arguments = f"gluon --f2 hera {options} --x log:1e-4:1e-2:20 --q2 log:5:400:10 --format csv"
    file.write_bytes(subprocess.run([COMMAND, *arguments.split()], capture_output=True, check=True).stdout)
    lines = [line.split(",") for line in file.read_text().splitlines()]
    file.write_text("".join(f"{x},{q2},{g}\n" for x, q2, _, _, g, *_ in lines))
    return process(f"audit {file} --f2 hera {options} --rtol 1e-8")


def fast_path() -> None:
    names = ("lo", "nlo", "nlo_general_mass", "nnlo_massless", "nnlo")
    lo, nlo, nlo_masses, nnlo, nnlo_masses = in_turns(
        3, *(partial(benchmarked, f"fast/{name}_h3_at_new_q2") for name in names)
    )
    look_ups = in_turns(2, *(partial(benchmarked, f"fast/{name}_lookups") for name in ("nlo", "nnlo")))
    print("\n| Task | f2gluon | Compared with | Its time | Ratio |\n|---|---|---|---|---|")
    row("Massless NLO at a new Q²", nlo, "LO", lo)
    row("General-mass NLO at a new Q²", nlo_masses, "Massless NLO", nlo)
    row("Massless NNLO at a new Q²", nnlo, "Massless NLO", nlo)
    row("General-mass NNLO at a new Q²", nnlo_masses, "General-mass NLO", nlo_masses)
    row("NNLO look-up, sorted x", look_ups[1] / 1e5, "NLO", look_ups[0] / 1e5)
    for name, loops in (("NLO, massless", 2), ("NNLO, massless", 3), ("NNLO, general-mass", 3)):
        own, peer = in_turns(
            10, partial(process, f"{POINT} {THEORIES[name]}"), partial(hoppet_from_cold, loops)
        )
        row(f"{name}: the whole command", own, "HOPPET's F2 from a cold start", peer)


def certified_path() -> None:
    choices = THEORIES.values()
    enclosures = in_turns(3, *(partial(process, f"{POINT} {options} --digits 15") for options in choices))
    with tempfile.TemporaryDirectory() as folder:
        audits = in_turns(8, *(partial(audit, options, Path(folder, "gluon.csv")) for options in choices))
    print("\n| Theory | One G to 15 digits | An audit of 200 rows |\n|---|---|---|")
    for name, *times in zip(THEORIES, enclosures, audits, strict=True):
        print(f"| {name} | {' | '.join(map(shown, times))} |")


if __name__ == "__main__":
    fast_path()
    certified_path()
