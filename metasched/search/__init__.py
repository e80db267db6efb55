"""Runs an optimiser on a project: objectives, the budget, what is kept, and how optimisers are found."""
