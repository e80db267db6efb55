"""The project domain matrix of Kosztyán and his co-authors, as a table."""
