"""A study as people see it: in the terminal, on a page, and as tables and figures for a paper."""
