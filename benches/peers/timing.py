"""What the benchmark scripts share: timing the command, and showing a time."""

import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = ROOT / "target/release/f2gluon"


def process(arguments: str) -> float:
    """Seconds of one run of the command, with its output thrown away."""
    start = time.perf_counter()
    subprocess.run(
        [COMMAND, *arguments.split()], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
    )
    return time.perf_counter() - start


def megabytes(arguments: str) -> float:
    """The peak memory of one run."""
    timed = ["/usr/bin/time", "-f", "%M", str(COMMAND), *arguments.split()]
    run = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return int(run.stderr.split()[-1]) / 1024


def shown(seconds: float) -> str:
    unit, name = next(
        pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= pair[0]
    )
    return f"{seconds / (unit or 1e-9):.3g} {name}"
