"""A genetic algorithm that improves every child with backward and forward passes."""

from metasched_memetic.optimiser import Memetic

__all__ = ["Memetic"]
