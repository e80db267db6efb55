"""Checks that an optimiser keeps the rules of the protocol, by running it on small projects with known answers."""
