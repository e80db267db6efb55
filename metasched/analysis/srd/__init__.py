"""Sums of ranking differences: how alike columns order the rows of a table."""
