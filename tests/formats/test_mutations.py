"""Damaged files are read or refused, but never end in another exception."""

import io
import json
import os
import random
import re
import zipfile
from contextlib import suppress

import pytest

from metasched import InputError, read, read_result, write
from tests.support.projects import FEATURES, random_project

ROUNDS = int(os.environ.get("METASCHED_MUTATIONS", "60"))
WORDS = [
    *("-1", "0", "1", "2", "0.5", "1e999", "-1e999", "1e308", "NaN", "null", "true", "1,234", "1.2", "3d", "²"),
    *("[]", "{}", "[[]]", "[[1]]", '""', '"x"', *',;%[]<>\\\n"', "", "9" * 30, "9" * 5000),
    *("9999-12-31", "0001-01-01", "9999-12-31T23:59:00", "0001-01-01T00:00:00"),
    *("Capacity", "Duration", "continuous", "PT999999999H0M0S", "1FS+50%"),
]
VALUES = [
    None,
    True,
    -1,
    0,
    0.5,
    1e308,
    10**400,
    float("nan"),
    "",
    "x",
    "2027-03-01",
    [],
    [[]],
    [{}],
    [1],
    {},
    {"x": []},
]


def mutated(draw, content):
    parts = re.findall(rb"[\w.:-]+|.", content, re.DOTALL)
    for _ in range(draw.randint(1, 3)):
        words = [index for index, part in enumerate(parts) if part[:1].isdigit()] or [0]
        at, other = draw.choice([draw.randrange(len(parts)), draw.choice(words)]), draw.randrange(len(parts))
        match draw.randrange(8):
            case 0:
                parts[at : at + draw.randint(1, 30)] = [b""]
            case 1:
                parts[at:at] = parts[other : other + draw.randint(1, 30)]
            case 2:
                parts[at] = bytes([draw.randrange(256)])
            case 3:
                parts[at] = parts[other]
            case _:
                parts[at] = draw.choice(WORDS).encode()
    return b"".join(parts)


def mutated_workbook(draw, content):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        chosen = draw.choice([name for name in source.namelist() if "theme" not in name and name.startswith("xl/")])
        for name in source.namelist():
            target.writestr(name, mutated(draw, source.read(name)) if name == chosen else source.read(name))
    return result.getvalue()


def mutated_values(draw, data):
    holders = [data]
    for holder in holders:
        members = holder.values() if isinstance(holder, dict) else holder
        holders += [member for member in members if member and isinstance(member, dict | list)]
    holder = draw.choice(holders)
    holder[draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))] = draw.choice(VALUES)
    return json.dumps(data)


def rich_project():
    dated = read("example:bridge")
    return random_project(3, 5, FEATURES).replace(start_date=dated.start_date, holidays=dated.holidays)


def read_and_write(desk, content, name):
    with suppress(InputError):
        desk.call(write, desk.read(content, name), desk.folder / ("again.xml" if len(content) % 2 else "again.csv"))


@pytest.mark.parametrize("suffix", ["json", "toml", "csv", "xlsx", "xml", "pdm.csv", "mm"])
def test_written_files(desk, suffix):
    desk.call(write, rich_project(), path := desk.folder / f"valid.{suffix}")
    for seed in range(ROUNDS):
        mutate = mutated_workbook if suffix == "xlsx" else mutated
        read_and_write(desk, mutate(random.Random(seed), path.read_bytes()), f"plan.{suffix}")


@pytest.mark.parametrize("name", ["house.csv", "planner.csv", "tiny.rcp", "tiny.prb", "tiny.sch"])
def test_sample_files(desk, samples, name):
    assert desk.read(samples / name).activities
    for seed in range(ROUNDS):
        read_and_write(desk, mutated(random.Random(seed), (samples / name).read_bytes()), name)


def test_values_of_any_type_in_a_project(desk, samples):
    write(
        rich_project().replace(outline=desk.read(samples / "planner.csv").outline), path := desk.folder / "valid.json"
    )
    for seed in range(4 * ROUNDS):
        read_and_write(
            desk, mutated_values(random.Random(seed), json.loads(path.read_text(encoding="utf-8"))), "plan.json"
        )


def test_values_of_any_type_in_a_result(desk, samples):
    project, text = (
        read(samples / "crashing.json"),
        (samples / "crashing-table3.result.json").read_text(encoding="utf-8"),
    )
    for seed in range(4 * ROUNDS):
        data = json.loads(text) | {"overrides": {"limits": {"budget": 9}, "omitted": ["2"]}, "seed": 1, "notes": ["x"]}
        data["solutions"][0].pop("cost" if seed % 2 else "", None)
        with suppress(InputError):
            read_result(desk.save(mutated_values(random.Random(seed), data), "result.json"), project).faults()
