import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from metasched import study

HEAD = 'instances = ["p*.json"]\nseeds = 3\nschedules = 10\n'


def algorithm(name="row", settings="", label=""):
    return f'[[algorithms]]\nname = "{name}"\nset = {{ {settings} }}\n' + (f'label = "{label}"\n' if label else "")


def write_study(*parts, head=HEAD):
    Path("study.toml").write_text(head + "".join(parts), encoding="utf-8")
    return "study.toml"


def table(folder):
    """All of a study's table that does not depend on the clock."""
    return study.load(folder).drop(columns="seconds").to_csv()


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


@contextmanager
def started(*arguments, **options):
    """`python ARGUMENTS` with this process's packages. It is killed at the end."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, *arguments], env=environment, **options) as process:
        try:
            yield process
        finally:
            process.kill()
