"""A project as a constraint program."""
