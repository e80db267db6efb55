"""Comparative studies: instances × algorithms × parameters × seeds, under one budget."""

import importlib
from typing import Any

# Like the names of `metasched` itself, these are imported on first use.
__all__ = ["load", "report", "run", "status"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'metasched.study' has no attribute {name!r}")
    return getattr(importlib.import_module("metasched.api.study"), name)


def __dir__() -> list[str]:
    return __all__
