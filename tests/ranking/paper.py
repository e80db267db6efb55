"""Table 2 of Kosztyán and Szalkai (2020)."""

from metasched import Builder

# Duration, cost, quality and the two demands of each mode.
MODES = {
    "A": [(4, 2, 0.8, 2, 3), (5, 4, 0.9, 3, 0), (6, 3, 0.8, 0, 3)],
    "B": [(2, 3, 0.8, 3, 2), (3, 3, 0.9, 5, 2), (1, 5, 0.9, 2, 1)],
    "C": [(8, 5, 0.7, 0, 1), (6, 5, 0.9, 1, 0), (4, 4, 0.9, 0, 2)],
    "D": [(9, 7, 0.9, 2, 0)] * 3,
    "E": [(1, 3, 1, 2, 2), (2, 3, 1, 2, 2), (3, 2, 1, 1, 1)],
}
SCORES = {"A": 0.8, "B": 1, "C": 0.9, "D": 0.4, "E": 1}
LINKS = {"AB": 1, "AC": 0.8, "AD": 0.2, "BD": 0.4, "CE": 0.4}


def paper_project(unplanned=True):
    ids = "ABCDE" if unplanned else "ABCD"
    builder = Builder("Table 2")
    builder.add_resource("R1", 10)
    builder.add_resource("R2", 6)
    for id in ids:
        builder.add_activity(id, score=SCORES[id], planned=id != "E")
        for duration, cost, quality, first, second in MODES[id]:
            builder.add_mode(id, duration, {"R1": first, "R2": second}, cost=cost, quality=quality)
    for (before, after), score in LINKS.items():
        if after in ids:
            builder.add_link(before, after, score=score)
    builder.set_limits(deadline=18, budget=19, min_quality=0.75)
    return builder.build()
