"""The files that the commands `report` and `examples` write."""

import json
import os
import pathlib
from collections.abc import Iterable
from typing import Any

from . import _core, _data, _files, _frames
from ._errors import InputError, note, warn
from ._extraction import Extraction, chosen
from ._frames import Frame
from ._inputs import DEFAULTS, Path
from ._ledger import data_folder
from ._pdf_set import PdfSet, accepted

# The keywords of `fit` that say how to read a table.
_READING = ("r", "percent", "columns", "correlated", "normalisation", "sqrt_s", "beam_energy")


def _usual(folder: Path | None, name: str) -> pathlib.Path | None:
    """One of the paper's own overlays, if the folder of real data has it."""
    path = None if folder is None else pathlib.Path(folder, DEFAULTS[name])
    return path if path and path.exists() else None


def report(
    output: Path,
    *,
    extraction: Extraction | None = None,
    figures: Path | None = None,
    points: Path | Frame | Iterable[Path | Frame] = (),
    pdf: Path | None = None,
    data: Path | None = None,
    accept: str | Iterable[str] | None = None,
    **keywords: Any,
) -> pathlib.Path:
    """Write one HTML page with a gluon, what holds in the paper, and its figures. It runs every claim.

    The gluon is that of `extraction`, or of the keywords of `Extraction`. `figures` is a folder that
    also gets each figure as SVG. `points` are tables of F2 to overlay, which are read with the keywords
    of `fit`, such as `columns` and `r`. `pdf` is a PDF set to overlay. `data` is as for `certify`, and
    its ZEUS selection and CTEQ6L are overlaid unless others are given, as is xFitter's NNLO gluon.
    """
    folder, accept = data_folder(data), accepted(accept)
    reading = {name: keywords.pop(name) for name in _READING if name in keywords}
    reads_f2 = isinstance(f2 := keywords.get("f2"), str | os.PathLike) and os.path.exists(f2)
    engine = chosen(extraction, keywords | {"accept": accept} if reads_f2 else keywords)
    is_one = isinstance(points, str | os.PathLike) or _frames.is_frame(points)
    tables: list[Any] = [points] if is_one else list(points)  # type: ignore[arg-type]
    tables = tables or list(filter(None, [_usual(folder, "report_points")]))
    if reading.get("r") == "predicted":
        raise InputError("r='predicted': needs a fit; give R as a number")
    if reading and not tables:
        raise InputError(f"{', '.join(reading)}: can apply to points alone, and there are none")
    papers_pdf = _usual(folder, "report_set") if pdf is None else pdf
    papers_set = None if papers_pdf is None else PdfSet(papers_pdf, accept)._set
    page = pathlib.Path(output)
    if not page.resolve().parent.is_dir():
        raise _files.refusal(page, "its folder does not exist")
    with _frames.scratch() as scratch:
        paths: list[Any] = [scratch.path(it) if _frames.is_frame(it) else it for it in tables]
        inputs = [
            it for it in (*paths, papers_pdf, engine._options["f2"]) if isinstance(it, str | os.PathLike)
        ]
        if any(page.resolve() == pathlib.Path(it).resolve() for it in inputs):
            raise _files.refusal(page, "is also an input, and would be overwritten")
        files = _data.files(paths, accept=accept, **reading)
        found = json.loads(
            _core.report(engine, files, None if pdf is None else papers_set, papers_set, folder)
        )
    warn(map(scratch.renamed, found["warnings"]))
    note(map(scratch.renamed, found["notes"]))
    if figures is not None:
        _files.write_all({pathlib.Path(figures, f"{name}.svg"): svg for name, svg in found["figures"]})
    _files.write(page, found["html"])
    return page


def examples(folder: Path = "examples") -> pathlib.Path:
    """Write the synthetic files that the manual reads into `folder`, and return its path.

    It replaces no file that you have changed.
    """
    files = {pathlib.Path(folder, name): text for name, text in _core.examples()}
    for path, text in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == text.encode()):
            raise _files.refusal(path, "is not the example, and would be overwritten")
    _files.write_all(files)
    return pathlib.Path(folder)
