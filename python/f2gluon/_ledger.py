"""The paper's claims, each with an executable check."""

import difflib
import json
import os
from dataclasses import dataclass, field

from . import _core
from ._errors import InputError, warn
from ._inputs import Path


@dataclass(frozen=True)
class Finding:
    """What the check of a claim found, with its `evidence` and the count of false variants that it rejected."""

    id: str
    verdict: str
    evidence: tuple[str, ...]
    variants_rejected: int

    def __repr__(self) -> str:
        return "\n  ".join((f"{self.id}: {self.verdict}", *self.evidence))


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, or one of `ours`, with its `recorded` verdict.

    If the paper errs, `erratum` says how, `severity` is "major", "minor" or "misprint", and `size` is
    the measured effect.
    """

    id: str
    title: str
    recorded: str
    severity: str | None
    covers: str = field(repr=False)
    statement: str = field(repr=False)
    hypotheses: str = field(repr=False)
    derivation: str = field(repr=False)
    erratum: str = field(repr=False)
    size: str = field(repr=False)
    ours: bool = field(repr=False)


def claims() -> list[Claim]:
    """Every claim of the ledger. `certify` runs one."""
    return [Claim(**claim) for claim in json.loads(_core.claims())]


def data_folder(data: Path | None) -> Path | None:
    folder = data or os.environ.get("F2GLUON_DATA") or None
    if folder is not None and not os.path.isdir(folder):
        raise InputError(f"the data's folder {os.fspath(folder)!r}: does not exist")
    return folder


def certify(claim: str | Claim, *, data: Path | None = None) -> Finding:
    """Run the check of a claim, given by its id.

    Claims on real data are skipped unless `data` or F2GLUON_DATA names the folder that holds them.
    """
    wanted = claim.id if isinstance(claim, Claim) else claim
    ids = [known.id for known in claims()]
    if wanted not in ids:
        near = "".join(f"; did you mean {it!r}?" for it in difflib.get_close_matches(str(wanted), ids, 1))
        raise InputError(f"claim {wanted!r}: is not among claims(){near}")
    found = json.loads(_core.certify(ids.index(wanted), data_folder(data)))
    warn(found["warnings"])
    return Finding(
        wanted, found["verdict"], tuple(map(_core.advised, found["evidence"])), found["variants_rejected"]
    )
