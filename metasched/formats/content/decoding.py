"""Turns a file's bytes into text, whatever saved it."""

import codecs
import re
from contextlib import suppress

from metasched.formats.content.code_pages import guess_code_page
from metasched.formats.notices import warn
from metasched.model.checks import shown
from metasched.model.errors import InputError

_NOT_TEXT = "the file is damaged, or is neither text nor a workbook; save the plan as XLSX, CSV, Project XML or JSON"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """The text of a file, with `\\n` as its line end."""
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the {encoding.upper()} text is damaged at byte {error.start}; save it again") from None
        text = _legacy_text(content.removeprefix(codecs.BOM_UTF8))
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} holds a zero byte (NUL), so {_NOT_TEXT}")
    return text


def _legacy_text(content: bytes) -> str:
    if b"\0" in content.rstrip(b"\0"):
        raise InputError(_NOT_TEXT)
    if mended := _damaged_utf8(content):
        return mended
    if declared := re.match(
        rb"""\s*<\?xml[^>]{0,99}encoding=["']((?:iso|win|cp|shift|euc|gb|big|koi)[\w-]*)""", content, re.I
    ):
        with suppress(LookupError, UnicodeError):
            return content.decode(declared[1].decode())
    page = guess_code_page(content)
    text = content.decode(page, errors="replace")
    if word := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text):
        line = text.count("\n", 0, word.start()) + 1
        warn(
            f"the file is not UTF-8, and was read in the code page {page}, in which line {line} has {shown(word[0])}; "
            "if that is wrong, save the file with the encoding UTF-8"
        )
    return text


def _damaged_utf8(content: bytes) -> str | None:
    """The text of a file that is UTF-8 but for a few bytes, as one pasted together from two sources is."""
    text = content.decode(errors="replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) - damaged < 4 * damaged - 3:
        return None
    line = text.count("\n", 0, text.index("\ufffd")) + 1
    warn(f"line {line} has a byte that is not valid in the encoding UTF-8; each such byte was read as \ufffd")
    return text


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, from a byte-order mark or from where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
