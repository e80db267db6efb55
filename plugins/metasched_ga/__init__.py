"""`ga`: a genetic algorithm on DEAP."""

from metasched_ga.optimiser import GeneticAlgorithm

__all__ = ["GeneticAlgorithm"]
