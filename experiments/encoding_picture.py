"""Makes docs/images/encoding.svg: a genome, and the schedule that the decoder really makes of it.

Usage: python experiments/encoding_picture.py
"""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import metasched
from metasched.plugin import ALL_FEATURES, Project, Run, Schedule

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "encoding.svg"
CREW = 4
ORDER = ["dig", "wall", "fence", "wire", "roof", "porch"]
GENES = {
    "modes": {"dig": 1, "fence": 0, "porch": 0, "roof": 0, "wall": 0, "wire": 0},
    "durations": {"roof": 0},
    "paces": {"wire": 1},
    "cuts": {"fence": 2},
    "pauses": {"fence": 1},
    "includes": {"porch": 0},
}
MEANINGS = {
    "modes": "dig takes its second mode",
    "durations": "roof is crashed from 3 to 2",
    "paces": "wire aims at 4 periods, not 3",
    "cuts": "fence pauses after 2 periods",
    "pauses": "and for 1 + 1 periods",
    "includes": "porch is left out",
}
COLOURS = dict(zip(ORDER, ["#f3cf7a", "#9cc7e6", "#9fd8bf", "#e6b5d1", "#f2ad85", "#dfe4e9"]))
LEFT, CELL, ROW, PERIOD, UNIT = 110, 56, 26, 58, 30


def shed() -> Project:
    """Six activities that between them use six kinds of gene."""
    builder = metasched.Builder()
    builder.add_resource("crew", CREW)
    builder.add_activity("dig", 4, {"crew": 2})
    builder.add_mode("dig", 2, {"crew": 3})
    builder.add_activity("fence", 4, {"crew": 1}, category="B")
    builder.add_activity("porch", 2, {"crew": 2}, after="wall", score=0.6)
    builder.add_activity("roof", 3, {"crew": 3}, after="wall", min_duration=2, crash_cost=1)
    builder.add_activity("wall", 4, {"crew": 2}, after="dig")
    builder.add_mode("wall", 2, {"crew": 4})
    builder.add_activity("wire", work={"crew": 8}, max_rate={"crew": 3}, after="dig", category="C")
    return builder.build()


@dataclass
class OneGenome:
    """Decodes `ORDER` and `GENES`."""

    supports = ALL_FEATURES

    def optimise(self, run: Run) -> None:
        encoding, ids = run.encoding, [activity.id for activity in run.project.activities]
        owners = [ids[owner] for owner in encoding.gene_owners]
        genes = [GENES[kind][id] for kind, columns in encoding.gene_slices.items() for id in owners[columns]]
        order = [ids.index(id) for id in ORDER]
        population = encoding.population(1)
        population.order[0], population.genes[0] = order, genes
        run.evaluate(population)
        if population.order[0].tolist() != order or population.genes[0].tolist() != genes:
            raise SystemExit("the decoder repaired the genome, so the picture would be wrong")


def text(x: float, y: float, words: object, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:g}" y="{y + 4.5:g}" text-anchor="{anchor}" {style}>{words}</text>'


def box(x: float, y: float, width: float, height: float, id: str, words: object) -> str:
    shape = f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{COLOURS[id]}" stroke="#fff"/>'
    return shape + text(x + width / 2, y + height / 2, words, "middle")


def genome(top: int, ids: list[str]) -> list[str]:
    """The activity list, then a line for each kind of gene, with a column for each activity."""
    beside, muted = LEFT + CELL * len(ids) + 12, 'fill="#5f6c7a"'
    parts = [text(12, top + ROW / 2, "order"), text(beside, top + ROW / 2, "the sequence of placing", style=muted)]
    parts += [box(LEFT + CELL * place, top, CELL, ROW, id, id) for place, id in enumerate(ORDER)]
    parts += [text(LEFT + CELL * (place + 0.5), top + 2 * ROW, id, "middle", muted) for place, id in enumerate(ids)]
    for line, (kind, genes) in enumerate(GENES.items()):
        y = top + ROW * (line + 2.5)
        parts += [text(12, y + ROW / 2, kind), text(beside, y + ROW / 2, MEANINGS[kind], style=muted)]
        parts += [box(LEFT + CELL * ids.index(id), y, CELL, ROW, id, gene) for id, gene in genes.items()]
    return parts


def crew_at(project: Project, schedule: Schedule, id: str, time: int) -> int:
    entry = schedule[id]
    if entry.segments:
        return int(sum(each.use.get("crew", 0) for each in entry.segments if each.start <= time < each.finish))
    return int(project.activity(id).modes[entry.mode - 1].demands["crew"]) * (entry.start <= time < entry.finish)


def load(top: int, project: Project, schedule: Schedule) -> list[str]:
    """The crew's time, filled from below in the order of placing."""
    end, bottom, parts = int(schedule.makespan), top + CREW * UNIT, []
    taken = [0] * end
    for id in filter(schedule.__contains__, ORDER):
        uses = [crew_at(project, schedule, id, time) for time in range(end)]
        for (below, use), run in groupby(enumerate(zip(taken, uses)), itemgetter(1)):
            times = [time for time, _ in run]
            if use:
                y = bottom - UNIT * (below + use)
                parts.append(box(LEFT + PERIOD * times[0], y, PERIOD * len(times), UNIT * use, id, id))
        taken = [below + use for below, use in zip(taken, uses)]
    parts.append(f'<path d="M{LEFT} {top}V{bottom}h{PERIOD * end}" fill="none" stroke="#5f6c7a"/>')
    parts.append(f'<path d="M{LEFT} {top}h{PERIOD * end}" stroke="#b3261e" stroke-dasharray="5 3"/>')
    parts += [text(LEFT + PERIOD * time, bottom + 14, time, "middle") for time in range(end + 1)]
    parts += [text(LEFT - 8, bottom - UNIT * units, units, "end") for units in range(1, CREW + 1)]
    return [*parts, text(12, top + CREW * UNIT / 2, "crew"), text(12, bottom + 14, "time")]


def main() -> None:
    project = shed()
    schedule = metasched.solve(project, algorithm=OneGenome(), schedules=100).best
    bold = 'font-weight="bold"'
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 470" width="680" '
        'font-family="sans-serif" font-size="13" fill="#1c2733">',
        '<rect width="680" height="470" fill="#fff"/>',
        text(12, 18, "A genome", style=bold),
        *genome(36, [activity.id for activity in project.activities]),
        text(12, 290, "Its schedule", style=bold),
        *load(314, project, schedule),
        "</svg>\n",
    ]
    PICTURE.write_text("\n".join(parts), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
