"""How time and memory grow with the size of the input, on synthetic files. `run` starts it."""

import math
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import COMMAND, megabytes, process, shown

# The largest real file of docs/formats.md has 1.26 MB.
MEGABYTES = (1.3, 13)
SCALES = (2, 3, 4.5, 7, 10, 15, 20, 30)


def points(count: int) -> list[tuple[float, int, float]]:
    x = [1e-5 * 1e4 ** (i / count) for i in range(count)]
    return [(x, 2 + i % 100, 0.2 * x**-0.2) for i, x in enumerate(x)]


def knots(count: int) -> list[float]:
    return [1e-6 ** (1 - i / (count - 1)) for i in range(count)]


def density(x: float, q: float) -> float:
    return float(0.1 * x**-0.2 * (1 - x) ** 3 * math.log(q + 1))


def plain(count: int) -> str:
    return "x,q2,f2,stat\n" + "".join(f"{x:.6e},{q2},{f2:.5f},0.01\n" for x, q2, f2 in points(count))


def xfitter(count: int) -> str:
    head = f"&Data\nName = 'synthetic'\nReaction = 'muon p'\nNData = {count}\n"
    head += "ColumnType = 3*'Bin', 'Sigma', 'Error'\nColumnName = 'x', 'Q2', 'y', 'sigma', 'stat'\n"
    rows = (f"{x:.6e} {q2} 0.1 {f2:.5f} 2.0\n" for x, q2, f2 in points(count))
    return head + "Percent = true\n&End\n" + "".join(rows)


def hepdata_csv(count: int) -> str:
    head = "#: name: Table 1\n#: RE,,E+ P --> E+ X\nX,Q**2 [GEV**2],F2,stat +,stat -\n"
    return head + "".join(f"{x:.6e},{q2},{f2:.5f},0.01,-0.01\n" for x, q2, f2 in points(count))


def hepdata_yaml(count: int) -> str:
    def column(name: str, index: int, rest: str = "") -> str:
        values = "".join(f"  - {{value: {point[index]:.6e}{rest}}}\n" for point in points(count))
        return f"- header: {{name: {name}}}\n  values:\n{values}"

    f2 = column("F2", 2, ", errors: [{symerror: 0.01}]")
    reaction = "  qualifiers: [{name: RE, value: E+ P --> E+ X}]\n"
    return f"independent_variables:\n{column('X', 0)}{column('Q**2', 1)}dependent_variables:\n{f2}{reaction}"


def grid(count: int) -> str:
    return "x,q2,f2\n" + "".join(f"{x!r},{q * q},{density(x, q)!r}\n" for x in knots(count) for q in SCALES)


def lhapdf(count: int) -> str:
    head = f"Format: lhagrid1\n---\n{' '.join(map(repr, knots(count)))}\n{' '.join(map(str, SCALES))}\n"
    rows = (f"{density(x, q):.16e} " * 7 + "\n" for x in knots(count) for q in SCALES)
    return head + "-3 -2 -1 1 2 3 21\n" + "".join(rows) + "---\n"


def cteq(count: int) -> str:
    head = "Parton Distribution Table : synthetic\nOrdr, Nfl, lambda Qmass 1, 2, 3, 4, 5, 6\n"
    head += f"1 5 0.1652 0 0 0.2 1.3 4.5 180\nNX, NT, NfMx\n{count} {len(SCALES) - 1} 3\n"
    head += (
        f"QINI, QMAX\n2 30 {' '.join(map(str, SCALES))}\nXMIN\n1e-6 0 {' '.join(map(repr, knots(count)))}\n"
    )
    plane = "".join("0\n" + "".join(f"{density(x, q) / x:.16e}\n" for x in knots(count)) for q in SCALES)
    return head + "Parton Distribution Table:\n" + plane * 6


def measure(name: str, make: Callable[[int], str], file: Path, arguments: str) -> None:
    cells = []
    for size in MEGABYTES:
        file.write_text(make(round(size * 1e6 / len(make(1000)) * 1000)))
        run = f"{arguments} --threads 1"
        cells.append(f"{shown(min(process(run) for _ in range(3)))}, {megabytes(run):.0f} MB")
    print(f"| {name} | `{arguments.split()[0]}` | {' | '.join(cells)} |")


def audit(rows: int, x: str, file: Path) -> None:
    arguments = f"gluon --x {x} --q2 log:4:2000:10 --format csv"
    file.write_bytes(subprocess.run([COMMAND, *arguments.split()], capture_output=True, check=True).stdout)
    print(f"| {rows} | {shown(min(process(f'audit {file}') for _ in range(3)))} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model = folder / "model.toml"
        model.write_text('format = 1\nf2 = "n*x^-0.2*(1 - x)^3"\n[parameters]\nn = 0.3\n')
        print(f"\n| File | Command | {' | '.join(f'{size} MB' for size in MEGABYTES)} |\n|---|---|---|---|")
        for title, make, file in (
            ("Plain table", plain, folder / "plain.csv"),
            ("xFitter", xfitter, folder / "xfitter.dat"),
            ("HEPData CSV", hepdata_csv, folder / "table.csv"),
            ("HEPData YAML", hepdata_yaml, folder / "table.yaml"),
        ):
            measure(title, make, file, f"fit {file} --f2 {model} --plain --r 0.2")
        for title, make, file in (
            ("Grid", grid, folder / "grid.csv"),
            ("LHAPDF member", lhapdf, folder / "set_0000.dat"),
            ("CTEQ table", cteq, folder / "set.tbl"),
        ):
            measure(title, make, file, f"gluon --f2 {file} --x 1e-3 --q2 50")
        print("\n| Rows at ten Q² | `audit` |\n|---|---|")
        for rows, x in ((10, "1e-6"), (10_000, "log:1e-6:1e-2:1000")):
            audit(rows, x, folder / "gluon.csv")


if __name__ == "__main__":
    main()
