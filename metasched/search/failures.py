"""Says in one line how an optimiser failed."""

import traceback
from pathlib import Path


def describe_failure(error: BaseException) -> str:
    """The error, and the last line that it passed in the optimiser's own file."""
    frames = traceback.extract_tb(error.__traceback__)
    text = f"{type(error).__name__}: {error}".removesuffix(": ")
    if own := [frame.filename for frame in frames if frame.name == "optimise"]:
        last = next(frame for frame in reversed(frames) if frame.filename == own[-1])
        text += f" ({'/'.join(Path(last.filename).parts[-2:])}, line {last.lineno})"
    return text


def failed_optimiser(error: BaseException) -> str:
    """The class of the innermost optimiser that an error came out of, if any."""
    names = [frame.f_code.co_qualname for frame, _ in traceback.walk_tb(error.__traceback__)]
    return next((name.removesuffix(".optimise") for name in reversed(names) if name.endswith(".optimise")), "")
