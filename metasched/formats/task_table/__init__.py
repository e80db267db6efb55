"""Task tables: a project as a planner types it into a spreadsheet."""
