"""The conformance check, for a plugin's own tests."""

from metasched.search.conformance.rules import Conformance, assert_conforms

__all__ = ["Conformance", "assert_conforms"]
