"""Takes bytes from disk within limits, and puts them there whole or not at all."""

import errno
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from metasched.model.errors import InputError, suggestion
from metasched.model.size_limits import LARGEST_FILE

FilePath = str | os.PathLike[str]

_CHUNK = 2**20
_PAUSES = (0, 0.01, 0.05, 0.2, 0.5)
"""Seconds before each try. Windows replaces no open file, and a virus scanner or a reader holds one for a moment."""


@contextmanager
def naming(source: FilePath) -> Iterator[None]:
    """Put a file's name on the faults that are found while it is handled."""
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, error.source or os.fspath(source)) from None


def read_bytes(path: FilePath) -> bytes:
    """A file's content. A pipe will do."""
    path = Path(path)
    too_large = InputError(f"the file is larger than the limit of {LARGEST_FILE // 2**20} MB")
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise too_large
        content = bytearray()
        with path.open("rb") as file:
            while chunk := file.read(_CHUNK):
                content += chunk
                if len(content) > LARGEST_FILE:
                    raise too_large
    except FileNotFoundError:
        raise InputError(f"there is no such file{_nearest_file(path)}") from None
    except OSError as error:
        if os.path.isdir(path):  # noqa: PTH112 - Windows calls it a lack of permission, at which Path.is_dir may raise.
            raise InputError("this is a folder; name a file in it") from None
        raise InputError(f"the file cannot be read: {error.strerror}") from None
    return bytes(content)


def _nearest_file(path: Path) -> str:
    try:
        remedy = suggestion(path.name, [each.name for each in path.parent.iterdir()])
    except OSError:
        return ""
    return f"; {remedy}" if remedy.startswith("did you mean") else ""


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Write a file so that a reader, or a crash, sees either the old content or all of the new. Text is UTF-8."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A pipe or a device must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise InputError(f"the file cannot be written: {cause}", os.fspath(path)) from None


def _replace(path: Path, data: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only; choose another name")
    draft = path.with_name(f".{path.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no old file, or no permissions on this kind of disk.
            draft.chmod(path.stat().st_mode)
        _rename(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _rename(draft: Path, path: Path) -> None:
    for pause in _PAUSES:
        time.sleep(pause)
        with suppress(PermissionError):
            draft.replace(path)
            return
    raise PermissionError(errno.EACCES, "another program, such as Excel, may have it open; close it there")
