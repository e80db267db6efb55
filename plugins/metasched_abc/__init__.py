"""The discrete artificial bee colony of Chen, Liang and Padilla (2016)."""

from metasched_abc.optimiser import BeeColony

__all__ = ["BeeColony"]
