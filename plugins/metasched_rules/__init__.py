"""Schedules made by mode rules and priority rules."""

from metasched_rules.optimiser import Rules

__all__ = ["Rules"]
