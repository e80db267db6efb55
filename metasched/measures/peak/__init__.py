"""The most of each renewable resource that a schedule uses at once."""
