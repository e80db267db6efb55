"""Optimisers for studies. They need no compiled code, so their worker processes start quickly."""

import itertools
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from metasched.plugin import ALL_FEATURES, ScheduledActivity, make_schedule, parameter


def in_a_row(project, start=0, mode=1, activities=None):
    activities = project.activities if activities is None else activities
    times = list(itertools.accumulate((each.modes[mode - 1].duration for each in activities), initial=start))
    entries = [ScheduledActivity(each.id, mode, *span) for each, span in zip(activities, itertools.pairwise(times))]
    return make_schedule(project, entries)


@dataclass
class Row:
    """One activity after the other, from `delay` plus a random wait."""

    delay: int = parameter(0, "the first start", least=0)
    wait: int = parameter(0, "the longest random wait")
    mode: int = parameter(1, "the mode of all activities")
    shirks: bool = parameter(False, "whether to leave out what is optional")
    gate: str = parameter("", "a file: seed 1 makes FILE.reached, and waits until FILE exists")
    supports = ALL_FEATURES

    def optimise(self, run):
        start = self.delay + int(run.random.integers(self.wait + 1))
        if self.gate and run.random.bit_generator.seed_seq.entropy == 1:
            Path(f"{self.gate}.reached").write_text(str(os.getpid()))
            while not Path(self.gate).exists():
                time.sleep(0.01)
        run.charge(1)
        done = [each for each in run.project.activities if not (self.shirks and each.flexible)]
        run.submit(in_a_row(run.project, start, self.mode, done))


@dataclass
class Faulty:
    """Fails on seed 0, unless the file `cure` exists."""

    fault: Literal["raise", "exit", "die", "hang", "leave a solver", "cheat", "give up"] = parameter("raise", "how")
    cure: str = parameter("", "a file")
    supports = ALL_FEATURES

    def optimise(self, run):
        print("Chatter must not reach the study's pipes.", flush=True)
        if run.random.bit_generator.seed_seq.entropy or Path(self.cure).is_file():
            run.submit(in_a_row(run.project))
        elif self.fault == "raise":
            raise ValueError("<b>no luck</b>")
        elif self.fault == "exit":
            raise SystemExit(4)
        elif self.fault == "die":
            os._exit(9)
        elif self.fault == "cheat":
            run.submit(in_a_row(run.project, -1))
        elif self.fault == "leave a solver":
            with subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"]) as solver:
                Path("solver").write_text(str(solver.pid))
        while self.fault == "hang" and not run.best:
            time.sleep(0.01)


class Narrow(Row):
    supports = frozenset()
