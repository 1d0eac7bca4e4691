"""The keywords of `Extraction`, as the compiled module takes them."""

import os
from typing import Any

from . import _inputs
from ._errors import InputError
from ._function import X_MIN
from ._model import Model

_READERS: dict[str, Any] = {
    **dict.fromkeys(("qcd", "scheme", "current", "series"), _inputs.word),
    **dict.fromkeys(("mc", "mb", "alphas", "mur", "continue_above"), _inputs.spelled),
    **dict.fromkeys(("tolerance", "x_min"), _inputs.number),
    "order": _inputs.whole,
    "shift": lambda _, path: os.fspath(path),
    "accept": _inputs.texts,
    "columns": lambda _, names: _inputs.names(names),
}


def keywords(options: dict[str, Any]) -> dict[str, Any]:
    """What `options` lacks was not given. If its f2 is a function, the caller adds that."""
    f2 = options["f2"]
    if not (callable(f2) or isinstance(f2, str | os.PathLike | Model)):
        raise TypeError(f"f2 must be a name, a path, a Model or a function, not {type(f2).__name__}")
    for name in options.keys() - {"f2", *_READERS}:
        raise TypeError(f"unexpected keyword argument {name!r}")
    read = {
        name: None if options.get(name) is None else reader(name, options[name])
        for name, reader in _READERS.items()
    }
    if read["x_min"] is None:
        read["x_min"] = X_MIN
    elif not callable(f2):
        raise InputError("x_min: applies to a function for F2 alone")
    read |= {"name": "", "toml": None, "function": None}
    if callable(f2):
        return read | {"name": getattr(f2, "__name__", "function")}
    return read | ({"toml": f2.toml} if isinstance(f2, Model) else {"name": f2})
