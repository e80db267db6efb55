"""The entries that a search will soon need, for helpers to compile while they would otherwise be idle."""

FORESEEN: dict[str, None] = {}


def foresee(entry: str) -> None:
    """Name an entry as `module:function`. This costs nothing unless some other kernel has to be compiled first."""
    FORESEEN[entry] = None
