"""Indicators of a project's network, times and resource demands, for whole populations of mode vectors."""
