"""Fills the kernel cache, so that parallel test processes do not each compile the same kernels."""

from concurrent.futures import ThreadPoolExecutor
from subprocess import run
from sys import executable


def solve(algorithm):
    script = f"import metasched; metasched.solve('example:workshop', algorithm={algorithm!r}, schedules=300)"
    run([executable, "-c", script], check=True)


if __name__ == "__main__":
    solve("memetic")
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(solve, ["abc", "nsga2"]))
