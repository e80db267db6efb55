"""What several formats need: the draft that readers hand over, summary tasks, and what a writer must leave out."""
