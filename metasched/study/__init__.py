"""Comparative studies: instances × algorithms × parameters × seeds, under one budget."""

from metasched.study.api import load, report, run, status
from metasched.study.outcomes import FriedmanTest, StudyComparison, StudyFailure, StudyStatus

__all__ = ["FriedmanTest", "StudyComparison", "StudyFailure", "StudyStatus", "load", "report", "run", "status"]
