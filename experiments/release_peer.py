"""An earlier release as an optimiser, so that a study runs it on the same projects and verifies its schedules."""

import json
import subprocess
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import ClassVar

import metasched
from metasched.compiled.timing import start_up
from metasched.plugin import ALL_FEATURES, Run, ScheduledActivity, make_schedule

SERVE = """
import json, sys
import metasched

print(metasched.__file__, flush=True)
for line in sys.stdin:
    path, options = json.loads(line)
    result = metasched.solve(path, **options)
    entries = [(each.id, each.mode, each.start, each.finish) for best in result.solutions for each in best.activities]
    print(json.dumps([result.status, entries]), flush=True)
"""


@cache
def server(python: str) -> subprocess.Popen:
    """One process for all runs, so that it is as warm as ours."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    # A study's processes have this checkout in PYTHONPATH, which an isolated Python ignores.
    process = subprocess.Popen([python, "-I", "-c", SERVE], text=True, **pipes)
    if process.stdout.readline().strip() in ("", metasched.__file__):
        raise RuntimeError(f"{python} must have another metasched than this one")
    return process


@dataclass(frozen=True)
class Release:
    """The default algorithm of the release that `python` has installed, for the makespan."""

    python: str
    seconds: float = 10

    supports: ClassVar = ALL_FEATURES

    def optimise(self, run: Run) -> None:
        # The run's clock stands still, and the release keeps its own. The first release knows no subprojects.
        activities = [
            replace(each, subproject=None, release=run.project.release_of(each)) for each in run.project.activities
        ]
        options = {"time_limit": self.seconds, "threads": run.threads, "seed": int(run.random.integers(2**31))}
        with start_up.running(), tempfile.TemporaryDirectory() as folder:
            path, process = Path(folder, "project.json"), server(self.python)
            metasched.write(run.project.replace(activities=activities, subprojects=()), path)
            print(json.dumps([str(path), options]), file=process.stdin, flush=True)
            status, entries = json.loads(process.stdout.readline())
        if entries:
            run.submit(make_schedule(run.project, [ScheduledActivity(*entry) for entry in entries]))
        if status == "optimal":
            run.prove_optimal()
