"""The peer's side of decoder_speed.py: decodes the genomes on standard input with discrete-optimization."""

import json
import sys
import time

import numpy as np
from discrete_optimization.rcpsp.problem import RcpspProblem

REPEATS = 3


def decode(job: dict) -> dict:
    """The makespans, and the least time per genome of the compiled function alone."""
    tasks, unused = range(len(job["modes"])), dict.fromkeys(job["capacities"], 0)
    problem = RcpspProblem(
        resources=job["capacities"],
        non_renewable_resources=job["stocks"],
        mode_details={task: dict(enumerate((unused | mode for mode in job["modes"][task]), 1)) for task in tasks},
        successors={task: [after for before, after in job["links"] if before == task] for task in tasks},
        # The horizon that PSPLIB's files state.
        horizon=sum(max(mode["duration"] for mode in modes) for modes in job["modes"]),
        tasks_list=list(tasks),
        source_task=tasks[0],
        sink_task=tasks[-1],
    )
    genomes = list(zip(np.array(job["orders"]), np.array(job["choices"])))
    makespans = [int(problem.func_sgs(*genome)[0][tasks[-1]][1]) for genome in genomes]
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        for genome in genomes:
            problem.func_sgs(*genome)
        times.append(time.perf_counter() - began)
    return {"makespans": makespans, "seconds": min(times) / len(genomes)}


if __name__ == "__main__":
    print(json.dumps([decode(job) for job in json.load(sys.stdin)]))
