"""Comparative studies: instances × algorithms × parameters × seeds, under one budget."""

from metasched.study.api import load, report, run, status

__all__ = ["load", "report", "run", "status"]
