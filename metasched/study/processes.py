"""Runs jobs in worker processes, so that a plugin that hangs or crashes takes nothing else with it."""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from typing import IO, Any, cast

from metasched.compiled.timing import start_up
from metasched.model.errors import InputError
from metasched.search.interpreter import start_python
from metasched.study import worker
from metasched.study.job import Job

# A worker that loads a library holds the GIL, and cannot tell its clock meanwhile.
_LONGEST_SILENCE = 10.0
_ENDED = "ended"

# A worker leads a group of its own, with any solver that its plugin starts. That keeps Ctrl-C for the study alone:
# a solver that caught it would hand in a shortened run as a whole one.
if sys.platform == "win32":
    _OWN_GROUP: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}

    def _kill_group(leader: int) -> None:
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
else:
    _OWN_GROUP: dict[str, Any] = {"start_new_session": True}

    def _kill_group(leader: int) -> None:
        os.killpg(leader, signal.SIGKILL)


class _DiedError(Exception):
    """The process ended without an answer."""


class _Process:
    """One worker process, which does one job at a time."""

    def __init__(self) -> None:
        self._process = start_python(["-m", worker.__name__], **_OWN_GROUP)
        self._jobs = cast(IO[bytes], self._process.stdin)
        self._messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._ready = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def _listen(self) -> None:
        with contextlib.suppress(Exception), cast(IO[bytes], self._process.stdout) as answers:
            while True:
                self._messages.put(pickle.load(answers))
        self._messages.put((_ENDED, None))

    def _next_message(self, seconds: float) -> tuple[str, Any]:
        try:
            return self._messages.get(timeout=seconds)
        except queue.Empty:
            return worker.CLOCK, float("inf")

    def perform(self, job: Job) -> str:
        """The job's file. Raises `_DiedError` if the process ends first."""
        if not self._ready and self._next_message(worker.LONGEST_START_UP)[0] != worker.READY:
            raise InputError(f"a worker process could not start: it {self.end()}")
        self._ready = True
        with contextlib.suppress(OSError, ValueError):  # A process that has died says so below.
            self._jobs.write(pickle.dumps(job))
            self._jobs.flush()
        searched, latest = 0.0, time.monotonic() + job.timeout + worker.LONGEST_START_UP
        while searched <= job.timeout and time.monotonic() < latest:
            kind, content = self._next_message(job.timeout - searched + _LONGEST_SILENCE)
            if kind == worker.DONE:
                return cast(str, content)
            if kind == worker.UNABLE:
                raise InputError(f"a worker cannot run {job.cell.entrant.label}: {content}")
            if kind == _ENDED:
                raise _DiedError(f"its process {self.end(patience=1)}")
            if kind == worker.COMPILING:
                start_up.on_compile()
            else:
                searched = content
        self.end()
        return job.failure(f"it hung: there was no answer within the timeout of {job.timeout:g} s")

    def end(self, patience: float = 0) -> str:
        """End the process if it does not end by itself, and say how it ended."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)
        if self.alive:
            with contextlib.suppress(OSError):
                _kill_group(self._process.pid)
        self._process.kill()
        status = self._process.wait()
        with contextlib.suppress(OSError):
            self._jobs.close()
        return f"ended with status {status}" if status >= 0 else f"was killed by signal {-status}"


class Processes:
    """As many worker processes as there are threads that call `perform` at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()
        self._closed = False

    def perform(self, job: Job) -> str:
        """A job's file. A process may be killed from outside, so only a second death counts against the plugin."""
        with contextlib.suppress(_DiedError, InputError):
            return self._attempt(job, fresh=False)
        try:
            return self._attempt(job, fresh=True)
        except _DiedError as death:
            return job.failure(str(death))

    def _attempt(self, job: Job, fresh: bool) -> str:
        with self._lock:
            if self._closed:
                raise InputError("the study was stopped")
            process = self._idle.pop() if self._idle and not fresh else _Process()
            self._busy.add(process)
        try:
            return process.perform(job)
        finally:
            with self._lock:
                self._busy.discard(process)
                if process.alive:
                    self._idle.append(process)

    def close(self) -> None:
        """End every process, busy or not."""
        with self._lock:
            self._closed = True
            processes = [*self._idle, *self._busy]
        for process in processes:
            process.end()
