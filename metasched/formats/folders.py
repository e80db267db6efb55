"""Finds the files that may hold projects in a folder."""

import re
from pathlib import Path

from metasched.model.errors import InputError

_HIDDEN = re.compile(r"\.|~\$|(?:thumbs\.db|desktop\.ini)$", re.IGNORECASE)
_KNOWN_VALUES = re.compile(rb"(\xef\xbb\xbf)?instance\W+lower\W+upper", re.IGNORECASE)


def project_files(folder: Path) -> list[Path]:
    """A folder's files in natural order, without hidden ones and tables of known makespans."""
    try:
        files = [path for path in folder.iterdir() if path.is_file() and not _HIDDEN.match(path.name)]
    except OSError as error:
        raise InputError(f"the folder cannot be read: {error.strerror}", str(folder)) from None
    if not (files := [path for path in files if not _holds_known_values(path)]):
        raise InputError("there are no project files in this folder; name one that has some", str(folder))
    return sorted(files, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name))


def _holds_known_values(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _KNOWN_VALUES.match(file.read(64)) is not None
    except OSError:
        return False  # Its reader will say what is wrong.
