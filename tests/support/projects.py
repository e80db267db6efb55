"""Seeded random projects with any mix of features."""

import random

from hypothesis import strategies

from metasched import Builder, InputError

FEATURES = ("stocks", "calendars", "lags", "max_lags", "windows", "pauses", "work", "crashing", "optional", "limits")


def random_project(seed, size=5, features=(), most_modes=3, longest=4):
    """A small project that uses the named features. It may have no schedule."""
    draw = random.Random(seed)
    while True:
        try:
            return _draw_project(draw, size, set(features), most_modes, longest)
        except InputError:
            continue  # A drawn cycle could not be met.


def projects(sizes=(1, 6), features=FEATURES, **options):
    """A Hypothesis strategy for projects with some of the named features."""
    chosen = strategies.sets(strategies.sampled_from(features)) if features else strategies.just(())
    return strategies.builds(
        lambda seed, size, used: random_project(seed, size, used, **options),
        strategies.integers(0, 10**6),
        strategies.integers(*sizes),
        chosen,
    )


def _draw_project(draw, size, features, most_modes, longest):
    builder = Builder(scoring=draw.choice(["sum", "product", "min", "max"]))
    for name in ("crew", "crane"):
        start = draw.randint(0, 5)
        window = [(start, start + draw.randint(1, 2), draw.randint(0, 6))] if "calendars" in features else []
        builder.add_resource(name, draw.randint(3, 5), calendar=window)
    if "stocks" in features:
        builder.add_resource("steel", draw.randint(2 * size, 3 * size), renewable=False)
    counts = [_draw_activity(draw, builder, f"a{index}", features, most_modes, longest) for index in range(size)]
    for after in range(size):
        for before in range(after):
            if draw.random() < min(0.35, 3 / size):
                _draw_link(draw, builder, before, after, counts, features)
    builder.set_costs(per_period=draw.randint(0, 3), interest=draw.choice([0, 0.1]) if "crashing" in features else 0)
    if "limits" in features:
        limits = {"deadline": size * longest // 2 + 2, "budget": 9 * size + 10, "min_quality": 0.7}
        builder.set_limits(**{name: value for name, value in limits.items() if draw.random() < 0.7})
    return builder.build()


def _draw_activity(draw, builder, name, features, most_modes, longest):
    category = draw.choice("A" + "B" * ("pauses" in features) + "CD" * ("work" in features))
    details = {"category": category}
    if "optional" in features and draw.random() < 0.5:
        details["score"] = draw.randint(1, 9) / 10
    if "windows" in features and draw.random() < 0.4:
        details |= {"release": draw.randint(0, 3), "deadline": draw.choice([None, draw.randint(6, 14)])}
    builder.add_activity(name, **details)
    count = draw.randint(1, most_modes)
    for _ in range(count):
        duration = draw.randint(0, longest)
        demands = {"crew": draw.randint(0, 3), "crane": draw.randint(0, 3)}
        if "stocks" in features:
            demands["steel"] = draw.randint(0, 5)
        mode = {"cost": draw.randint(0, 12), "quality": draw.randint(5, 10) / 10}
        if category in "CD":
            mode |= {"min_rate": {"crew": draw.randint(1, 2)}, "max_rate": {"crew": draw.randint(2, 4)}}
        elif "crashing" in features and draw.random() < 0.6:
            mode |= {
                "min_duration": max(0, duration - draw.randint(0, 2)),
                "max_duration": duration + draw.randint(0, 1),
            }
            mode |= {"crash_cost": draw.randint(1, 6), "delay_saving": draw.randint(0, 3)}
        builder.add_mode(name, duration, demands, **mode)
    return count


def _draw_link(draw, builder, before, after, counts, features):
    details = {}
    if "lags" in features:
        matrix = [[draw.randint(-2, 3) for _ in range(counts[after])] for _ in range(counts[before])]
        details |= {"type": draw.choice(["FS", "SS", "FF", "SF"]), "lag": draw.choice([0, draw.randint(-2, 3), matrix])}
    if "max_lags" in features and draw.random() < 0.5:
        details["max_lag"] = draw.randint(3, 5)
    if "optional" in features and draw.random() < 0.5:
        details["score"] = draw.randint(1, 9) / 10
    builder.add_link(f"a{before}", f"a{after}", **details)
