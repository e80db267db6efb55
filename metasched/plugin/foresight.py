"""For a compiled optimiser of several stages: saying early which entries it will call."""

from metasched.compiled.foresight import foresee

__all__ = ["foresee"]
