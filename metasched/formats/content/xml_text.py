"""Text that XML can hold."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    """A text with the replacement character for each one that XML forbids, even when escaped."""
    return _NOT_IN_XML.sub("\ufffd", text)
