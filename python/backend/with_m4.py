"""maturin's build backend, which also asks pip for m4 if the machine has none: GMP needs it to build."""

import os
import shutil
from collections.abc import Mapping
from typing import Any

import maturin  # type: ignore[import-untyped]
from maturin import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def get_requires_for_build_wheel(config_settings: Mapping[str, Any] | None = None) -> list[str]:
    m4 = [] if shutil.which("m4") else ["cmeel-m4"]
    return [*maturin.get_requires_for_build_wheel(config_settings), *m4]


get_requires_for_build_editable = get_requires_for_build_wheel
