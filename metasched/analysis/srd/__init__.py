"""Sums of ranking differences (Héberger 2010): how alike columns order the rows of a table."""
