"""F2 as a formula."""

import pathlib
import re
from dataclasses import dataclass

from . import _files
from ._inputs import Path


@dataclass(frozen=True)
class Model:
    """F2 as a formula, held as the text of a model file. It is checked when it is first used.

    A fitted one has its covariance and remembers its data. Give it as `f2` to `Extraction` or `fit`.
    """

    toml: str

    def save(self, path: Path) -> None:
        """Write the model file, which the command's --f2 also takes."""
        _files.write(pathlib.Path(path), self.toml)

    def __repr__(self) -> str:
        name = re.search(r"^name *= *(.*)", self.toml, re.MULTILINE)
        return f"<Model {name[1] if name else 'with no name'}>"
