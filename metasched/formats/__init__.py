"""Reads and writes projects and results. A format is recognised by its content."""
