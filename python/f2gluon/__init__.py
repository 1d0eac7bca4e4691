"""The proton's gluon G(x, Q²) = x g(x, Q²) from F2, by Block and Durand's method (arXiv:0902.0372).

>>> import f2gluon
>>> extraction = f2gluon.Extraction()
>>> round(extraction.gluon(1e-4, 5), 8)
30.09334255
>>> extraction.enclose("1e-4", 5, digits=25).lower > 30
True

`Extraction` computes, encloses and exports; `fit` makes a model of measurements; `audit` checks your
own program; `PdfSet` has a set's own gluon; `claims` and `certify` are the ledger of the paper's
claims. Q² is in GeV².
"""

from ._audit import Audit, Judgement, assert_audit, audit, audit_self
from ._core import VERSION as __version__
from ._data import Data
from ._documents import examples, report
from ._errors import (
    AccuracyWarning,
    Error,
    ExtrapolationWarning,
    F2GluonNote,
    F2GluonWarning,
    FileError,
    HypothesisError,
    InputError,
    MissingFileError,
    NegativeGluonWarning,
    SingularError,
    UndecidedError,
)
from ._extraction import Extraction
from ._fit import Fit, fit
from ._ledger import Claim, Finding, certify, claims
from ._model import Estimate, Model
from ._pdf_set import Closure, PdfSet, closure
from ._progress import show_progress
from ._results import Bounds, Budget, Counterexample, Enclosure, Trial

__all__ = [
    "AccuracyWarning",
    "Audit",
    "Bounds",
    "Budget",
    "Claim",
    "Closure",
    "Counterexample",
    "Data",
    "Enclosure",
    "Error",
    "Estimate",
    "Extraction",
    "ExtrapolationWarning",
    "F2GluonNote",
    "F2GluonWarning",
    "FileError",
    "Finding",
    "Fit",
    "HypothesisError",
    "InputError",
    "Judgement",
    "MissingFileError",
    "Model",
    "NegativeGluonWarning",
    "PdfSet",
    "SingularError",
    "Trial",
    "UndecidedError",
    "__version__",
    "assert_audit",
    "audit",
    "audit_self",
    "certify",
    "claims",
    "closure",
    "examples",
    "fit",
    "report",
    "show_progress",
]
