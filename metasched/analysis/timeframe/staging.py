"""Runs several searches, one after the other, on the budget of one request."""

import dataclasses
import math
from typing import Any

from metasched.model.project import Project
from metasched.model.result import Result
from metasched.search.request import Progress, Request
from metasched.search.searching import search

_LEAST_SECONDS = 1e-3


class Stages:
    """The searches so far, and what they have left of the budget."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._open_ended = request.time_limit is None and request.schedules is None
        self._time_limit = request.default_seconds if self._open_ended else request.time_limit
        self._shown = 0.0
        self.schedules, self.seconds = 0, 0.0
        self.interrupted = False
        self.ran: list[str] = []

    @property
    def finished(self) -> bool:
        """Whether no further search may begin."""
        out_of_time = self._time_limit is not None and self.seconds >= self._time_limit
        return self.interrupted or out_of_time or self.schedules >= (self._request.schedules or math.inf)

    def search(self, project: Project, share: float, **changes: Any) -> Result:
        """Search on a share of what is left, with some fields of the request changed."""
        request = dataclasses.replace(self._request, **changes)
        limits: dict[str, Any] = {"progress": request.progress and (lambda progress: self._report(progress, share))}
        if request.schedules is not None:
            limits["schedules"] = math.ceil(share * (request.schedules - self.schedules))
        if self._time_limit is not None:
            seconds = max(_LEAST_SECONDS, share * (self._time_limit - self.seconds))
            limits["default_seconds" if self._open_ended else "time_limit"] = seconds
        result = search(project, dataclasses.replace(request, **limits))
        self.schedules += result.schedules
        self.seconds += result.seconds
        self.interrupted = result.interrupted
        self.ran += [*result.ran, result.algorithm]
        self._shown += share * (1 - self._shown)
        return result

    def _report(self, progress: Progress, share: float) -> None:
        if self._request.progress:
            whole = self._shown + progress.share * share * (1 - self._shown)
            schedules, seconds = self.schedules + progress.schedules, self.seconds + progress.seconds
            self._request.progress(progress._replace(share=whole, schedules=schedules, seconds=seconds))
