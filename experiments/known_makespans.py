"""The best known makespans that stand beside a benchmark set, in its `best.csv`."""

import csv
from pathlib import Path

import metasched


def known_files(folder: Path) -> list[tuple[Path, int]]:
    """Each file that has a known makespan, with that makespan."""
    with (folder / "best.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["upper"].isdigit()]
    return [(folder / row["instance"], int(row["upper"])) for row in rows]


def known_projects(folder: Path, every: int = 1) -> list[tuple[metasched.Project, int]]:
    """The same, read."""
    return [(metasched.read(path), makespan) for path, makespan in known_files(folder)[::every]]
