#!/usr/bin/env python3
"""Drops each error term of the trusted core in turn, and reports those that no unit test misses.

The terms are marked in `error_terms.txt`. A scratch copy of the source gets a switch on each, and is
built once. Each term then faces the tests that are listed for its file and that reach it, quickest first.
The exit status is 1 if the survivors are not those that the list expects.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
import zlib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "target" / "drop-terms"
MARKS = {"⟦": "summand", "⟪": "factor"}
# Without a term, a loop may not end. That is not counted as a failing test.
PATIENCE = 20


@dataclass
class Term:
    file: str
    filters: list[str]
    kind: str
    expected: bool
    # Where it stands in the file, and what takes its place if that is not 0 or 1.
    first: int = 0
    end: int = 0
    instead: str = ""
    name: str = ""
    # Of its switch. It depends on nothing outside its file, so that a second build is quick.
    number: int = 0


@dataclass
class Test:
    name: str
    seconds: float
    reached: set[int]


def terms_in(line: str, file: str, filters: list[str]) -> list[Term]:
    """The terms that one line of the list marks. Spaces and line breaks count for nothing."""
    source = (ROOT / file).read_text()
    places = [index for index, letter in enumerate(source) if not letter.isspace()]
    plain = ""
    opened: list[tuple[Term, int]] = []
    closed: list[tuple[Term, int, int]] = []
    for token in re.findall(r"[⟦⟪]†?|⇒[^⟧]*|\S", line):
        if token[0] in MARKS:
            opened.append((Term(file, filters, MARKS[token[0]], "†" in token), len(plain)))
        elif token[0] == "⇒":
            opened[-1][0].instead = token[1:].strip()
        elif token in "⟧⟫":
            closed.append((*opened.pop(), len(plain)))
        else:
            plain += token
    starts = [found.start() for found in re.finditer(re.escape(plain), "".join(source.split()))]
    if opened or len(starts) != 1:
        sys.exit(f"{file} has {len(starts)} places that match: {line}")
    for term, first, end in closed:
        term.first, term.end = places[starts[0] + first], places[starts[0] + end - 1] + 1
        text = " ".join(source[term.first : term.end].split())
        term.name = f"{file}:{source.count(os.linesep, 0, term.first) + 1}: {text}"
    return [term for term, _, _ in closed]


def read_terms() -> list[Term]:
    terms: list[Term] = []
    file, filters = "", [""]
    for line in (ROOT / "scripts" / "error_terms.txt").read_text().splitlines():
        if line.startswith("== "):
            file, *filters = line.split()[1:]
        elif line and not line.startswith("#"):
            for term in terms_in(line, file, filters):
                term.number = zlib.crc32(file.encode()) % 10**6 * 100 + sum(it.file == file for it in terms)
                terms.append(term)
    return terms


def with_switches(source: str, terms: list[Term]) -> str:
    insertions = []
    for term in terms:
        before, after = f"crate::switches::{term.kind}({term.number}, ", ")"
        if term.instead:
            before, after = (
                f"(if crate::switches::is_dropped({term.number}) {{ {term.instead} }} else {{ ",
                " })",
            )
        # Where marks meet, the inner one closes first and opens last.
        insertions += [(term.first, 1, -term.end, before), (term.end, 0, -term.first, after)]
    for place, _, _, text in sorted(insertions, reverse=True):
        source = source[:place] + text + source[place:]
    return source


def build(terms: list[Term]) -> str:
    """The path of the unit tests, with the switches in them."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    for entry in ROOT.iterdir():
        link = SCRATCH / entry.name
        if entry.name not in ("src", "target", ".git") and not link.is_symlink():
            link.symlink_to(entry)
    sources = (path for path in (ROOT / "src").rglob("*") if path.is_file())
    texts = {str(path.relative_to(ROOT)): path.read_text() for path in sources}
    texts["src/lib.rs"] = f"#![allow(unused_parens)]\n{texts['src/lib.rs']}mod switches;\n"
    texts["src/switches.rs"] = (ROOT / "scripts" / "switches.rs").read_text()
    for file, text in texts.items():
        text = with_switches(text, [term for term in terms if term.file == file])
        copy = SCRATCH / file
        if not copy.exists() or copy.read_text() != text:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text)
    # Its own level of optimisation keeps this build apart from the usual one, whose dependencies it shares.
    command = ["cargo", "test", "--lib", "--no-run", "--locked"]
    command += ["--message-format", "json-render-diagnostics"]
    for setting in ("opt-level=1", "incremental=true", "codegen-units=256"):
        command += ["--config", f"profile.dev.package.f2gluon.{setting}"]
    command += ["--target-dir", str(ROOT / "target")]
    built = subprocess.run(command, check=False, cwd=SCRATCH, stdout=subprocess.PIPE, text=True)
    if built.returncode:
        sys.exit("the copy with the switches does not compile")
    executables = (json.loads(line).get("executable") for line in built.stdout.splitlines())
    return str(next(filter(None, executables)))


def run(binary: str, test: str, dropped: int, limit: float | None) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"DROPPED_TERM": str(dropped)}
    environment |= {"PROPTEST_MAX_SHRINK_ITERS": "0", "RUST_BACKTRACE": "0"}
    command = [binary, "--exact", test, "--nocapture"]
    return subprocess.run(
        command, check=False, env=environment, capture_output=True, text=True, timeout=limit
    )


def passing_tests(binary: str, filters: set[str]) -> list[Test]:
    """Runs these tests with no term dropped. They come back quickest first."""
    listed = subprocess.check_output([binary, "--list", *filters], text=True)
    tests = []
    for name in re.findall(r"^(\S+): test$", listed, re.MULTILINE):
        start = time.monotonic()
        result = run(binary, name, -1, None)
        reached = {int(index) for index in re.findall(r"reached term (\d+)", result.stderr)}
        if result.returncode:
            print(f"FAILS AS IT IS  {name}", re.sub(r"reached term \d+\n", "", result.stderr), flush=True)
        else:
            tests.append(Test(name, time.monotonic() - start, reached))
    slowest = max(tests, key=lambda test: test.seconds)
    print(
        f"{len(tests)} tests take {sum(test.seconds for test in tests):.1f} s, of which {slowest.name} {slowest.seconds:.1f} s"
    )
    return sorted(tests, key=lambda test: test.seconds)


def catcher(binary: str, dropped: int, tests: list[Test]) -> str | None:
    for test in tests:
        try:
            if run(binary, test.name, dropped, PATIENCE * (test.seconds + 0.5)).returncode:
                return test.name
        except subprocess.TimeoutExpired:
            continue
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only terms whose file and text match this")
    parser.add_argument("--list", action="store_true", help="only find the terms in the source")
    arguments = parser.parse_args()
    terms = read_terms()
    chosen = [term for term in terms if re.search(arguments.pattern, term.name)]
    if arguments.list:
        print(*(term.name for term in chosen), f"{len(chosen)} terms", sep="\n")
        return 0

    binary = build(terms)
    tests = passing_tests(binary, {prefix for term in chosen for prefix in term.filters})
    survivors = surprises = 0
    for term in chosen:
        own = [
            test
            for test in tests
            if test.name.startswith(tuple(term.filters)) and term.number in test.reached
        ]
        caught_by = catcher(binary, term.number, own)
        print(f"caught    {term.name}  [{caught_by}]" if caught_by else f"SURVIVES  {term.name}", flush=True)
        survivors += not caught_by
        surprises += term.expected == bool(caught_by)
    print(f"{survivors} of {len(chosen)} terms survive; {surprises} verdicts differ from the list's")
    return int(surprises > 0)


if __name__ == "__main__":
    sys.exit(main())
