"""What the forms of all outcomes share."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from metasched.api.suffixes import CHARTS, PAGES, wrong_suffix
from metasched.formats.files import naming, write_atomically
from metasched.formats.native.layout import json_text
from metasched.formats.native.records import FORMAT
from metasched.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from rich.console import Console

NO_SCHEDULE = "there is no schedule"


def versioned(data: dict[str, Any]) -> dict[str, Any]:
    """JSON that begins with its format, as all of ours does."""
    return {"format": FORMAT, **data}


class Forms(ABC):
    """One outcome's forms. Each is made only when it is wanted, so its method imports rich or matplotlib itself."""

    suffixes: ClassVar[tuple[str, ...]]
    """The files that it can be written as. A subclass has `page`, `figure` and `write_table` as these need."""

    @abstractmethod
    def json(self) -> dict[str, Any]:
        """What `--json` prints."""

    @abstractmethod
    def show(self, console: "Console") -> None:
        """Print it for a person."""

    def page(self) -> str:
        """The HTML report."""
        raise NotImplementedError

    def figure(self) -> "Figure":
        """The main chart."""
        raise NotImplementedError

    def write_table(self, path: Path) -> None:
        """Write a file for a spreadsheet or a planning tool."""
        raise NotImplementedError

    def lack(self, suffix: str) -> str:
        """Why this outcome has nothing to put in such a table or chart, if so."""
        return ""

    def obstacle(self, path: Path) -> str:
        """Why the file would be empty, if so. JSON and a page can always say what happened."""
        suffix = path.suffix.lower()
        return "" if suffix in (".json", *PAGES) else self.lack(suffix)

    def write(self, path: Path) -> None:
        """Write the form that the suffix names."""
        suffix = path.suffix.lower()
        with naming(path):
            if suffix not in self.suffixes:
                raise InputError(wrong_suffix(self.suffixes))
            if obstacle := self.obstacle(path):
                raise InputError(f"this cannot be written, because {obstacle}; .json and .html can")
        if suffix == ".json":
            write_atomically(path, json_text(versioned(self.json())))
        elif suffix in PAGES:
            write_atomically(path, self.page())
        elif suffix in CHARTS:
            from metasched import plots

            plots.save(self.figure(), path)
        else:
            self.write_table(path)
