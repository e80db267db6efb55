"""What a time-frame search gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from metasched.analysis.timeframe.buffering import Buffered
from metasched.analysis.timeframe.settings import Settings
from metasched.measures.execution.simulation import Simulation
from metasched.model.dates import finish_date_of
from metasched.model.project import Project
from metasched.model.result import Result

_QUANTILES = (0.05, 0.1, 0.25, 0.5, 0.75, 0.8, 0.9, 0.95, 0.99)


class Outlook(NamedTuple):
    """One schedule's planned finish and robustness, and how it fares in execution."""

    makespan: float
    robustness: float
    promise: float | None
    simulation: Simulation


@dataclass(frozen=True)
class Timeframe:
    """The shortest schedule, its buffers, and the most robust schedule that ends within them."""

    shortest: Outlook
    robust: Outlook
    buffered: Buffered
    settings: Settings

    @property
    def minimum(self) -> float:
        """The frame's lower end."""
        return self.shortest.makespan

    @property
    def upper(self) -> float:
        """The frame's upper end."""
        return self.buffered.upper

    @property
    def promise(self) -> float | None:
        """The finish that the robust schedule keeps with the confidence asked for, if any."""
        return self.robust.promise

    @property
    def ends(self) -> dict[str, float]:
        """`minimum`, `robust`, `upper` and, if there is one, `promise`."""
        ends = {"minimum": self.minimum, "robust": self.robust.makespan, "upper": self.upper, "promise": self.promise}
        return {name: time for name, time in ends.items() if time is not None}

    def as_json(self, project: Project) -> dict[str, Any]:
        """The result file's `timeframe`."""
        settings, spread = self.settings, self.settings.uncertainty.spread
        data = {
            **self.ends,
            "promise": self.promise,
            "robustness": self.robust.robustness,
            "buffers": dict(self.buffered.buffers),
            "shrunk_buffers": dict(self.buffered.shrunk),
            "buffered_starts": {entry.id: entry.start for entry in self.buffered.schedule.activities},
            **{name: getattr(settings, name) for name in ("confidence", "delta_t", "frac", "executions")},
            "spread": spread and list(spread),
            "distribution": settings.uncertainty.distribution,
            **self._execution(project, self.robust),
            "shortest": {
                "robustness": self.shortest.robustness,
                "promise": self.shortest.promise,
                **self._execution(project, self.shortest),
            },
        }
        if project.start_date:
            data["dates"] = {name: finish_date_of(project, time).isoformat() for name, time in self.ends.items()}
        return data

    def _execution(self, project: Project, outlook: Outlook) -> dict[str, Any]:
        simulation, links = outlook.simulation, project.links
        times = self.ends | ({} if project.limits.deadline is None else {"deadline": project.limits.deadline})
        return {
            "chances": {name: simulation.chance_by(time) for name, time in times.items()},
            "quantiles": {str(share): simulation.promise(share) for share in _QUANTILES},
            "failure_rate": simulation.failure_rate,
            "broken_lags": [
                {"from": links[index].predecessor, "to": links[index].successor, "share": share}
                for index, share in simulation.broken.items()
            ],
            "missed_deadlines": dict(simulation.overdue),
            "drivers": dict(simulation.drivers),
        }


@dataclass(frozen=True)
class TimeframeResult(Result):
    """A result whose `solutions` are the shortest and the robust schedule. Without them there is no `frame`."""

    frame: Timeframe | None = field(default=None, repr=False)

    def summary(self) -> str:
        """The outcome in a few lines."""
        if self.frame is None:
            return super().summary()
        ends = ", ".join(f"{name} {time}" for name, time in self.frame.ends.items())
        if self.frame.promise is None:
            ends += ", no promise"
        return "\n".join([f"{self.status}: {ends} at a confidence of {self.frame.settings.confidence}", *self.notes])
