"""Exact solving with CP-SAT, and the default algorithm, which combines it with the memetic search."""

from metasched_exact.auto import Auto
from metasched_exact.optimiser import Exact

__all__ = ["Auto", "Exact"]
