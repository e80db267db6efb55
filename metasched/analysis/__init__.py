"""What can be learnt from projects and results, above the search."""
