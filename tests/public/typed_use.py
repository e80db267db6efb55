"""What a user's type checker must see. mypy checks this file, and fails on an `ignore` that is not needed."""

from typing import assert_type

import metasched
from metasched.plugin import Encoding, Run
from metasched.types import Bounds, SrdComparisons, Verdict


def sizes(run: Run) -> None:
    assert_type(run.encoding, Encoding)


result = metasched.solve("example:house", schedules=100)
assert_type(result.best["roof"].start, float)
assert_type(metasched.check("example:house", result), Verdict)
assert_type(metasched.srd(assert_type(metasched.bounds("folder"), Bounds)), SrdComparisons)
assert_type(metasched.study.status("folder").done, int)
metasched.solve("example:house", schedules="many")  # type: ignore[arg-type]
metasched.solve("example:house", shedules=1)  # type: ignore[call-arg]
print(metasched.slove)  # type: ignore[attr-defined]
