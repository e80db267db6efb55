"""The three stages: the shortest schedule, its buffers, and the most robust schedule within them."""

import dataclasses

from metasched.analysis.timeframe.buffering import Buffered, insert_buffers
from metasched.analysis.timeframe.details import frame_details
from metasched.analysis.timeframe.entropy import wanted_buffers
from metasched.analysis.timeframe.notes import estimate_notes, frame_notes
from metasched.analysis.timeframe.outcome import Outlook, Timeframe, TimeframeResult
from metasched.analysis.timeframe.settings import Settings
from metasched.analysis.timeframe.staging import Stages
from metasched.measures.execution.networks import Networks
from metasched.measures.execution.robustness import robustness_of
from metasched.measures.execution.simulation import Simulator
from metasched.model.features import Feature
from metasched.model.numbers import exceeds, plain
from metasched.model.project import Project
from metasched.model.result import Result
from metasched.model.schedule import Schedule
from metasched.search.candidate import Candidate
from metasched.search.measured.robustness import robustness
from metasched.search.registry import make_optimiser, name_of
from metasched.search.request import Request

DEFAULT_ALGORITHM = "abc"
_FIRST_STAGE_SHARE = 0.5


def find_timeframe(project: Project, request: Request, settings: Settings) -> TimeframeResult:
    """Run the stages on the one budget of a request for the shortest schedule, then simulate both schedules."""
    stages, notes = Stages(request), []
    weighable = bool(project.links) and any(
        project.renewable_demands(mode) or mode.work for activity in project.activities for mode in activity.modes
    )
    first = stages.search(project, _FIRST_STAGE_SHARE if weighable else 1)
    if first.status == "unknown" and not stages.finished:
        first = stages.search(project, 1, seed=request.seed + 1)
    if not first.solutions:
        return _result(first, request, stages)
    if not weighable:
        notes.append("robustness weighs slack by links and renewable demands, so here it is 0 for every schedule")
    try:
        shortest = robust = first.best
        buffered = _buffer(project, shortest, settings)
        if weighable and not stages.finished:
            robust = _search_robust(project, request, settings, stages, shortest, buffered.upper, notes)
        if _by(robust, robust.makespan).beats(_by(shortest, shortest.makespan)):
            shortest, buffered = robust, _buffer(project, robust, settings)
        solutions = _measured(project, shortest, robust, settings)
        frame = Timeframe(
            *_outlooks(project, solutions, settings, request.seed),
            upper=buffered.upper,
            buffered=buffered.schedule,
            buffers=buffered.buffers,
            shrunk_buffers=buffered.shrunk,
            confidence=settings.confidence,
            distribution=settings.uncertainty.distribution,
        )
    except KeyboardInterrupt:
        stages.interrupted = True
        return _result(first, request, stages)
    notes = [*first.notes, *estimate_notes(project, settings.uncertainty), *notes]
    notes += frame_notes(project, frame, settings.delta_t)
    facts = frame_details(project, frame, settings, minimum_proved=first.status == "optimal")
    # Only the shortest schedule can have been proved.
    found = first.replace(
        status="feasible", solutions=solutions, notes=notes, details={**first.details, "timeframe": facts}
    )
    return _result(found, request, stages, frame)


def _buffer(project: Project, schedule: Schedule, settings: Settings) -> Buffered:
    return insert_buffers(project, schedule, wanted_buffers(project, schedule, settings.uncertainty, settings.delta_t))


def _search_robust(
    project: Project,
    request: Request,
    settings: Settings,
    stages: Stages,
    shortest: Schedule,
    upper: float,
    notes: list[str],
) -> Schedule:
    algorithm, parameters = request.algorithm, request.parameters
    if Feature.MEASURED_OBJECTIVES not in make_optimiser(algorithm, parameters, ()).supports:
        notes.append(f"{name_of(algorithm)} cannot measure robustness, so {DEFAULT_ALGORITHM} ran the last stage")
        algorithm, parameters = DEFAULT_ALGORITHM, {}
    result = stages.search(
        project.replace(limits=dataclasses.replace(project.limits, deadline=upper)),
        1,
        algorithm=algorithm,
        parameters=parameters,
        objectives=(robustness(settings.frac),),
        warm_start=(shortest,),
    )
    return result.best if result.solutions else shortest


def _by(schedule: Schedule, value: float) -> Candidate:
    """A schedule to compare by its scores, and then by a value."""
    return Candidate((value,), schedule.score, schedule.structure_score, schedule)


def _measured(project: Project, shortest: Schedule, robust: Schedule, settings: Settings) -> tuple[Schedule, Schedule]:
    """Both schedules with their robustness. The shortest stands in for one that is no more robust."""
    values = robustness_of(Networks(project, closures=True).of_schedules([shortest, robust]), settings.frac).tolist()
    shortest, robust = (
        dataclasses.replace(schedule, values={"robustness": plain(value)})
        for schedule, value in zip((shortest, robust), values)
    )
    return shortest, robust if exceeds(values[1], values[0]) else shortest


def _outlooks(
    project: Project, solutions: tuple[Schedule, ...], settings: Settings, seed: int
) -> tuple[Outlook, Outlook]:
    simulator = Simulator(project, settings.uncertainty)

    def outlook(schedule: Schedule) -> Outlook:
        simulation = simulator.simulate(schedule, settings.executions, seed)
        return Outlook(
            schedule.makespan, schedule.value("robustness"), simulation.promise(settings.confidence), simulation
        )

    shortest = outlook(solutions[0])
    return shortest, shortest if solutions[1] is solutions[0] else outlook(solutions[1])


def _result(found: Result, request: Request, stages: Stages, frame: Timeframe | None = None) -> TimeframeResult:
    name = name_of(request.algorithm)
    ran = tuple(dict.fromkeys(stages.ran))
    found = found.replace(
        algorithm=name,
        ran=() if ran == (name,) else ran,
        seed=request.seed,
        schedules=stages.schedules,
        seconds=round(stages.seconds, 6),
        interrupted=stages.interrupted,
    )
    return TimeframeResult(**{each.name: getattr(found, each.name) for each in dataclasses.fields(found)}, frame=frame)
