"""The range of each indicator over a project's mode vectors (Novák and Kosztyán)."""
