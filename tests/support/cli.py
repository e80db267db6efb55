"""Runs the command line as a user would: in this process, or in one of its own."""

import contextlib
import io
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from unittest import mock

from metasched.cli.main import main

COMMAND = (sys.executable, "-m", "metasched")


@dataclass(frozen=True)
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments, columns=80):
    """Run `metasched ARGUMENTS` in this process. An exception that a user would see as a traceback is raised."""
    out, err = io.StringIO(), io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch.dict(os.environ, COLUMNS=str(columns), NO_COLOR="1", TTY_COMPATIBLE="0"),
    ):
        status = main([str(each) for each in arguments])
    return Outcome(status, out.getvalue(), err.getvalue())


def run_process(*arguments, timeout=120, **environment):
    """Run `metasched ARGUMENTS` in a new process, with more environment variables."""
    command = [*COMMAND, *map(str, arguments)]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=timeout, env=environment)
    return Outcome(done.returncode, done.stdout, done.stderr)
