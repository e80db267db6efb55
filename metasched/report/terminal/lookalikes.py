"""Stand-ins for the characters that a console's encoding lacks. Each is as wide as its original, so columns hold."""

import codecs
import io
import unicodedata
from typing import IO

from rich.cells import cell_len

_HANDLER = "metasched.lookalikes"
_LOOKALIKES = dict(zip("…─–—−‘’“”„×ŁłØøĐđı", '~----\'\'"""xLlOoDdi', strict=True))  # noqa: RUF001


def write_lookalikes(file: IO[str]) -> None:
    """Let a text file take any character."""
    if isinstance(file, io.TextIOWrapper):
        codecs.register_error(_HANDLER, _replace)
        file.reconfigure(errors=_HANDLER)


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_lookalike, error.object[error.start : error.end])), error.end


def _lookalike(character: str) -> str:
    unaccented = _LOOKALIKES.get(character) or unicodedata.normalize("NFD", character)[0]
    return unaccented if unaccented.isascii() else "?" * cell_len(character)
