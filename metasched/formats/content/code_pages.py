"""Guesses the code page of text that is not Unicode.

A plan has few letters outside ASCII, too few for statistics. So Latin code pages are judged by whether their
reading spells words of one language, and only other scripts go to charset-normalizer.
"""

import re
import unicodedata

_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "cp850", "cp852", "mac_roman")
_OTHER_SCRIPTS = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp866",
    "koi8_r",
    "cp874",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
_ALPHABETS = (
    "àâçéèêëîïôùûüœ",
    "äöüßé",
    "áéíñóúü",
    "àáâãçéêíóôõú",
    "àèéìòù",
    "åäöæøé",
    "áðéíóúýþæö",
    "ąćęłńóśźż",
    "áäčďéěíĺľňóôřšťúůýž",
    "áéíóöőúüű",
    "ăâîşţ",
    "čćđšž",
    "çğıöşüâ",
    "ąčęėįšųūžāēģīķļņ",
)
_SIGNS = "€£¥¢§©®™°±²³µ·¼½¾×–—…“”„‘«»¿¡ºª•"  # noqa: RUF001
_SIGNS_WITHIN_WORDS = "\xa0’–—"  # noqa: RUF001
_SAMPLE = 20_000


def guess_code_page(content: bytes) -> str:
    """The likeliest code page."""
    sample = b" ".join(word for word in content.split() if not word.isascii())[:_SAMPLE]
    misfits = {page: _misfits(sample.decode(page, errors="replace")) for page in _LATIN}
    latin = min(_LATIN, key=misfits.__getitem__)
    foreign = len(re.findall(rb"[\x80-\xff]", sample))
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    is_wordy = misfits[latin] <= foreign / 4 or len(re.findall(rb"[a-z][\x80-\xff]", sample)) > foreign * 0.6
    if foreign < 4 or (is_wordy and in_long_runs <= foreign / 2):
        return latin
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
    match = from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
    if match and match.encoding == "cp949" and re.search("[\u4e00-\u9fff]", str(match)):
        return "gb18030"  # The two use the same bytes, but Korean is seldom written with Chinese characters.
    return match.encoding if match else latin


def _misfits(text: str) -> float:
    """How many characters look out of place, in the language that fits best."""
    letters, odd = [], 0.0
    for before, character, after in zip(" " + text, text, text[1:] + " "):
        if character.isascii():
            continue
        if character in _SIGNS or character in _SIGNS_WITHIN_WORDS:
            odd += before.isalpha() and after.isalpha() and character not in _SIGNS_WITHIN_WORDS
            continue
        letters.append(character.lower()[0])
        odd += character.isupper() and before.islower()
        odd += 0.5 * all(unicodedata.normalize("NFD", each)[0] in "aeiou" for each in (before, character, after))
    return odd + min(sum(letter not in alphabet for letter in letters) for alphabet in _ALPHABETS)
