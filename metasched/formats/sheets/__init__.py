"""Grids of cells, from delimited text and from workbooks, and the numbers in them."""
