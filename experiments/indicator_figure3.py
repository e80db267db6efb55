"""Figure 3 of Novák and Kosztyán: heat maps and SRD rankings of the time and resource indicators' bounds.

    python experiments/indicator_figure3.py FOLDER... -o figure3.png

The folders hold Boctor's files. As in the paper, every bound is searched for with its genetic algorithm and measured
as its code does, and the time indicators are compared with the exact MAXCPL.
"""

import argparse
from pathlib import Path

import metasched
from metasched import plots
from metasched.report.figures.srd import draw_heat_map, draw_scores
from metasched.report.figures.style import new_figure


def comparisons(folders: list[Path], draws: int | None, **options) -> dict:
    """The paper's four comparisons, by title."""
    exact = metasched.bounds(folders, indicator="MAXCPL").ranges_of("MAXCPL")
    found = {}
    for group, reference in (("time", "MAXCPL exact"), ("resources", "XUTIL")):
        bounds = metasched.bounds(folders, indicator=group, search=True, compat=True, **options)
        # ARLF is not among the paper's indicators.
        ranges = {name: bounds.ranges_of(name) for name in bounds.names if name != "ARLF"}
        ranges |= {reference: exact} if group == "time" else {}
        for side in ("lower", "upper"):
            columns = {name: [getattr(each, side) for each in own] for name, own in ranges.items()}
            found[f"{group}, {side} bounds"] = metasched.srd(columns, reference, draws=draws)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, default=Path("figure3.png"))
    parser.add_argument("--preset", choices=("paper", "default"), default="paper")
    parser.add_argument("--schedules", type=int)
    parser.add_argument("--draws", type=int)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    search = {"set": {"preset": options.preset}, "schedules": options.schedules, "threads": options.threads}
    found = comparisons(options.folders, options.draws, **search)
    figure = new_figure(12, 20)
    print("| Table | Similar to the reference | Reversed |\n|---|---|---|")
    for (left, right), letters, title in zip(figure.subfigures(4, 2), ("ae", "bf", "cg", "dh"), found):
        comparison = found[title]
        for part, letter, draw in zip((left, right), letters, (draw_heat_map, draw_scores)):
            part.suptitle(f"({letter}) {title}", fontsize=11)
            draw(part, comparison)
        varying = [name for name in comparison.ranking if name not in comparison.constant]
        similar, opposite = ([n for n in varying if comparison.verdict(n) == each] for each in ("similar", "reversed"))
        print(f"| {title} | {', '.join(similar)} | {', '.join(opposite)} |")
    plots.save(figure, options.output)


if __name__ == "__main__":
    main()
