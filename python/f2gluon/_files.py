"""Writes files whole or not at all."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ._errors import FileError


def refusal(path: Path, problem: str) -> FileError:
    error = FileError(f"{path}: {problem}")
    error.path = str(path)
    return error


@contextlib.contextmanager
def _beside(path: Path) -> Iterator[Path]:
    """A scratch folder from which a rename to `path` is atomic."""
    try:
        with tempfile.TemporaryDirectory(prefix=".f2gluon-", dir=path.parent) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise refusal(path, f"cannot be written: {error.strerror}") from error


def write(path: Path, text: str) -> None:
    target = path.resolve()
    with _beside(target) as scratch:
        (scratch / "new").write_text(text, encoding="utf-8")
        if target.is_file():
            shutil.copymode(target, scratch / "new")
        elif target.exists():
            raise refusal(path, "is no plain file")
        (scratch / "new").replace(target)


def write_all(files: Mapping[Path, str]) -> None:
    """Each whole, in a folder that is made if need be."""
    for path, text in files.items():
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        write(path, text)


def check_replaceable(folder: Path) -> None:
    """Only a folder that holds nothing but an earlier export may be replaced."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise refusal(folder, "is a file, and a set is a folder")
    info = folder / f"{folder.name}.info"
    ours = info.is_file() and b"Authors: f2gluon" in info.read_bytes().splitlines()
    for file in folder.iterdir():
        if not ours or not re.fullmatch(re.escape(folder.name) + r"(\.info|_\d+\.dat)", file.name):
            raise refusal(folder, f"holds {file.name!r}, which is no part of an earlier export")


def replace_folder(folder: Path, files: Iterable[tuple[str, str]]) -> None:
    target = folder.resolve()
    with contextlib.suppress(OSError):
        target.parent.mkdir(parents=True, exist_ok=True)
    with _beside(target) as scratch:
        (scratch / "new").mkdir()
        for name, text in files:
            (scratch / "new" / name).write_text(text, encoding="utf-8")
        try:
            if target.exists():
                target.rename(scratch / "old")
            (scratch / "new").rename(target)
        finally:
            if not target.exists() and (scratch / "old").exists():
                (scratch / "old").rename(target)
