"""A worker process: takes jobs on standard input, and answers on standard output.

It is a program of its own, so it starts alike on every system, and a user's script needs no main guard.
"""

import faulthandler
import os
import pickle
import signal
import sys
import threading
import time
from typing import Any

from metasched.compiled.timing import start_up

READY, CLOCK, COMPILING, DONE, UNABLE = "ready", "clock", "compiling", "done", "unable"
LONGEST_START_UP = 900.0
"""The seconds that loading and compiling may take."""
_SECONDS_BETWEEN_BEATS = 0.25


class _Worker:
    def __init__(self) -> None:
        self._jobs, self._answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # What a plugin prints or reads must not touch the pipes.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._lock = threading.RLock()
        self._began: float | None = None

    def send(self, kind: str, content: Any = None) -> None:
        with self._lock:
            try:
                pickle.dump((kind, content), self._answers)
                self._answers.flush()
            except OSError:
                os._exit(0)  # The study has gone, perhaps killed.

    def beat(self) -> None:
        """Tell how long the job has searched. The study cannot know, since compiling does not count."""
        while True:
            time.sleep(_SECONDS_BETWEEN_BEATS)
            with self._lock:
                if self._began is not None:
                    self.send(CLOCK, start_up.search_clock() - self._began)

    def serve(self) -> None:
        import metasched.study.job  # noqa: F401 - loaded before any job's clock runs

        self.send(READY)
        while self._jobs.peek(1):
            job = pickle.load(self._jobs)
            # If the study is killed while a plugin hangs with the GIL held, nothing else can end this process.
            faulthandler.dump_traceback_later(job.timeout + 2 * LONGEST_START_UP, exit=True)
            self._began = start_up.search_clock()
            try:
                answer = DONE, job.perform()
            except Exception as error:
                answer = UNABLE, str(error)
            faulthandler.cancel_dump_traceback_later()
            with self._lock:
                self._began = None
                sys.stdout.flush()
                self.send(*answer)


def main() -> None:
    """Serve until the study closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    worker = _Worker()
    start_up.on_compile = lambda: worker.send(COMPILING)
    threading.Thread(target=worker.beat, daemon=True).start()
    worker.serve()
    os._exit(0)  # A thread that a plugin left behind must not keep the process alive.


if __name__ == "__main__":
    main()
