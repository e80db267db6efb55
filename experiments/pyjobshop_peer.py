"""PyJobShop as an optimiser, so that a study runs it on the same projects and verifies its schedules."""

from dataclasses import dataclass
from typing import ClassVar

import pyjobshop

from metasched.compiled.timing import start_up
from metasched.plugin import Feature, InputError, Project, Run, ScheduledActivity, make_schedule


@dataclass(frozen=True)
class PyJobShop:
    """PyJobShop on CP-SAT, with its default settings."""

    seconds: float = 10

    supports: ClassVar = frozenset({Feature.MODES, Feature.STOCKS, Feature.LAGS, Feature.MAX_LAGS})

    def optimise(self, run: Run) -> None:
        # The run's clock stands still. PyJobShop keeps its own, which starts when its model is built.
        with start_up.running():
            data = problem_data(run.project)
            seed = int(run.random.integers(2**31))
            result = pyjobshop.solve(data, time_limit=self.seconds, num_workers=run.threads, random_seed=seed)
        if result.status.value not in ("Optimal", "Feasible"):
            return
        entries = [
            ScheduledActivity(activity.id, data.task2modes(number).index(task.mode) + 1, task.start, task.end)
            for number, (activity, task) in enumerate(zip(run.project.activities, result.best.tasks))
        ]
        run.submit(make_schedule(run.project, entries))
        if result.status.value == "Optimal":
            run.prove_optimal()


def problem_data(project: Project) -> pyjobshop.ProblemData:
    """The model that `pyjobshop.read` builds for a benchmark file. It reads only some of their formats."""
    model = pyjobshop.Model()
    for resource in project.resources:
        (model.add_renewable if resource.renewable else model.add_consumable)(capacity=resource.capacity)
    job = model.add_job()
    tasks = {activity.id: model.add_task(job=job) for activity in project.activities}
    for activity in project.activities:
        for mode in activity.modes:
            demands = [mode.demands.get(resource.id, 0) for resource in project.resources]
            model.add_mode(tasks[activity.id], model.resources, mode.normal, demands)
    add_link = {"FS": model.add_end_before_start, "SS": model.add_start_before_start}
    for link in project.links:
        if isinstance(link.lag, tuple) or link.max_lag is not None or link.type not in add_link:
            raise InputError("only FS and SS links with one lag for all modes are given to PyJobShop")
        add_link[link.type](tasks[link.predecessor], tasks[link.successor], link.lag)
    return model.data()
