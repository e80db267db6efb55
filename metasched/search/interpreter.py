"""Starts another Python that finds the same modules as this one."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def start_python(arguments: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    """A fresh interpreter with a pipe each way. Unlike `multiprocessing`, it does not run the user's script again."""
    path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path},
        **options,
    )
