"""The hybrid project ranking of Kosztyán and Szalkai (2020)."""

from metasched_exact.ranking.optimiser import Ranking

__all__ = ["Ranking"]
