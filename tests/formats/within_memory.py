"""Runs files at the readers' limits, and past them, with 2 GB of address space.

Usage: within_memory.py PATH_OF_F2GLUON
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

CAP = 2_000_000 * 1024
FIT = f"fit --f2 {Path(__file__).resolve().parent / 'files/probe.toml'} --plain --systematics t0"
GLUON = "gluon --x 1e-3 --q2 50 --f2"
AUDIT = "audit --rtol 10 --format json"


def rows(count, errors, separator=","):
    row = ".{:07} 9 1 .1" + " .01" * (errors - 1) + "\n"
    return "".join(map(row.replace(" ", separator).format, range(1, count + 1)))


def plain(count, errors):
    return "x,q2,f2,stat" + "".join(f",sys{i}" for i in range(1, errors)) + "\n" + rows(count, errors)


def xfitter(count):
    head = f"&Data NData={count} ColumnType=2*'Bin','Sigma',2*'Error' ColumnName='x','Q2','F2','stat','a'"
    return head + " Percent=2*F /\n" + rows(count, 2, " ")


def hepdata_csv(count):
    return "#: name: Table 1\nX,Q**2,F2,stat +,stat -\n" + rows(count, 2)


def hepdata_yaml(count):
    x = "".join(f"  - value: .{i:07}\n" for i in range(1, count + 1))
    f2 = "  - {value: 1, errors: [{symerror: .1}]}\n" * count
    head = "- header: {name: F2}\n  qualifiers: [{name: Q2, value: 9}]\n  values:\n"
    return f"independent_variables:\n- header: {{name: X}}\n  values:\n{x}dependent_variables:\n{head}{f2}"


def results(count):
    return "x,q2,g\n" + "".join(f"{1e-3 + i / 3e9:.19e},10,1.2345678901234567890123\n" for i in range(count))


def grid(count):
    x = [1e-6 ** (i / count) for i in range(count)]
    return "x,q2,f2\n" + "".join(f"{x!r},{q2},{(1 - x) ** 3 * q2!r}\n" for x in x for q2 in range(10, 110))


def member(count):
    x = " ".join(repr(1e-6 ** (1 - i / count)) for i in range(count))
    head = f"Format: lhagrid1\n---\n{x}\n{' '.join(map(str, range(2, 102)))}\n-4 -3 -2 -1 1 2 3 4 21 22\n"
    return head + "1 1 1 1 1 1 1 1 1 0\n" * (100 * count) + "---\n"


# The command, how to make the file, and the limit that must be named, if any.
CASES = [
    (FIT, lambda: plain(1_000_000, 7), None),
    (FIT, lambda: plain(1_000_001, 1), "1000000 rows"),
    (FIT, lambda: plain(33_000, 300), None),
    (FIT, lambda: plain(60_000, 170), "10000000 cells"),
    (FIT, lambda: plain(60_000, 1000), "64 MiB"),
    (FIT, lambda: xfitter(1_000_000), None),
    (FIT, lambda: xfitter(3_000_000), "1000000 rows"),
    (FIT, lambda: hepdata_csv(1_000_000), None),
    (FIT, lambda: hepdata_csv(3_000_000), "1000000 rows"),
    (FIT, lambda: hepdata_yaml(800_000), None),
    (AUDIT, lambda: results(1_000_000), None),
    (AUDIT, lambda: "x,q2,g,h3\n" + rows(500_001, 1), "1000000 results"),
    (GLUON, lambda: grid(10_000), None),
    (GLUON, lambda: member(10_000), None),
    (GLUON, lambda: member(10_001), "10000000 numbers"),
]

with tempfile.TemporaryDirectory() as folder:
    file = Path(folder) / "input.txt"
    for index, (command, make, limit) in enumerate(CASES):
        file.write_text(make())
        run = subprocess.run(
            [sys.argv[1], *command.split(), file, "--threads", "2"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        )
        is_right = run.returncode == 2 and f"limit of {limit}" in run.stderr if limit else run.returncode == 0
        assert is_right, (index, run.returncode, run.stderr)
print(f"{len(CASES)} files are read, or refused by their limit, within 2 GB")
