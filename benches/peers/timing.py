"""What the benchmark scripts share: timing the command and the library, and showing times."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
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


def ours(name: str) -> float:
    """Criterion's best sample; every time here is a best, as the machine may be shared."""
    sample = json.loads((ROOT / "target/criterion" / name / "new/sample.json").read_text())
    return float(min(ns / runs for ns, runs in zip(sample["times"], sample["iters"], strict=True))) * 1e-9


def benchmarked(name: str) -> float:
    subprocess.run(
        ["cargo", "bench", "--bench", "paths", "--", name], cwd=ROOT, check=True, stdout=sys.stderr
    )
    return ours(name)


def in_turns(rounds: int, *timings: Callable[[], float]) -> list[float]:
    """The best of each, taken in turns so that a slow spell of the machine falls on all."""
    times = [[timing() for timing in timings] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def row(task: str, own: float, peer_name: str, peer: float) -> None:
    ratio = f"{peer / own:.1f}× faster" if peer >= own else f"{own / peer:.1f}× the time"
    print(f"| {task} | {shown(own)} | {peer_name} | {shown(peer)} | {ratio} |")
