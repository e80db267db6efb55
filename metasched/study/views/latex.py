"""A table for a paper."""

from metasched.report.text import printable
from metasched.study.views.tables import Table

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "–": "--"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    # After a row's end, LaTeX would read these as that command's own.
    | {"[": "{[}", "*": "{*}"}
)


def latex_table(table: Table) -> str:
    """A `tabular` with the rules of booktabs, to `\\input` into a `table`."""
    alignment = "l" * table.text_columns + "r" * (len(table.headers) - table.text_columns)
    head, *body = (
        " & ".join(printable(cell).translate(_ESCAPES) for cell in row) + r" \\" for row in (table.headers, *table.rows)
    )
    lines = [r"% Needs \usepackage{booktabs}", rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", head, r"\midrule"]
    return "\n".join([*lines, *body, r"\bottomrule", r"\end{tabular}", ""])
