"""The spellings of headers and labels. Where two columns mean the same, the earlier spelling wins."""

import re
import unicodedata
from functools import lru_cache

Spellings = dict[str, tuple[str, int]]
"""For each bare spelling, its key and its rank among that key's spellings."""


def _spellings(**by_key: str) -> Spellings:
    return {
        re.sub(r"[ _]", "", spelling): (key.rstrip("_"), rank)
        for key, others in by_key.items()
        for rank, spelling in enumerate([key, *filter(None, others.split("|"))])
    }


TASKS = _spellings(
    id="task id|activity id|job id|#|no|nr|number|task no|task number|task #|activity no|activity number|code"
    "|activity code|task code|ref|key|item",
    name="task name|activity name|job name|title|description|task description|activity description",
    task="activity|job|tasks|activities",
    duration="dur|durations|task duration|activity duration|original duration|planned duration|estimated duration"
    "|normal duration|duration estimate|most likely|most likely duration|duration most likely|duration likely"
    "|normal time|days|working days|work days|weeks|hours|time|length|estimate",
    predecessors="predecessor|pred|preds|predecessor ids|predecessor id|immediate predecessors|immediate predecessor"
    "|depends on|dependencies|dependency|depends|after|preceded by|prerequisites|follows",
    successors="successor|succ|succs|immediate successors|followed by",
    cost="costs|total cost|task cost|direct cost|normal cost|estimated cost|price",
    fixed_cost="fixed costs",
    quality="qual",
    demands="resource names|resource name|resources|resource",
    release="release time|release date|earliest start|not before|start no earlier than",
    deadline="latest finish|due|due date|finish no later than|finish by",
    score="",
    exclusion_score="",
    dummy="",
    planned="",
    category="",
    protocol="",
    step="",
    optimistic="optimistic duration|optimistic time|duration optimistic|best case",
    pessimistic="pessimistic duration|pessimistic time|duration pessimistic|worst case",
    min_duration="minimum duration|crash duration|crash time",
    crash_cost="",
    cost_slope="crash cost per period|crash cost per day|crash cost per week|crash cost per hour|crash cost per month",
    max_duration="maximum duration",
    delay_saving="",
    work="work content",
    min_rate="minimum rate",
    max_rate="maximum rate",
    mode="mode no|mode number",
    milestone="",
    active="",
    outline_level="level|indent",
    wbs="outline number|wbs code",
    uid="unique id",
    start_date="project start|project start date",
    workdays="",
    holidays="",
)
RESOURCES = _spellings(
    name="resource name|resource|resources|resource names",
    id="resource id",
    capacity="max units|maximum units|units|available|availability|units available|limit|max|quantity|count|amount",
    stock="in stock",
    renewable="",
    type="kind|resource type",
    rate="std rate|standard rate|unit cost|unit price",
    cost_per_use="cost use|per use cost",
)
WINDOWS = _spellings(
    resource="resource name|resource id", start="from", finish="to|end|until", capacity="units|max units"
)
LINKS = _spellings(
    from_="predecessor|from id|predecessor id",
    to="successor|to id|successor id",
    type="link type",
    lag="min lag|minimum lag",
    max_lag="maximum lag",
    score="",
    exclusion_score="",
)
SETTINGS = _spellings(setting="key|parameter|property", value="")
SETTING_LABELS = _spellings(
    project_name="project|project title",
    start_date="project start|project start date|start|starts|start on|begin|kick off",
    workdays="working days|work week",
    holidays="holiday|public holiday|public holidays|bank holiday|bank holidays|non working days",
    working_hours="",
    scoring="",
    fixed="fixed cost|fixed costs",
    per_period="cost per period|cost per day|cost per week|overhead",
    interest="",
    deadline="",
    budget="",
    min_quality="minimum quality",
    min_score="minimum score",
    min_structure_score="minimum structure score",
)
ROW_LABELS = _spellings(
    capacity="capacities|max units|available|availability",
    stock="stocks",
    total="totals|sum|grand total|subtotal|project total|total cost|total duration",
)

DEMAND_PREFIX = "Demand: "
"""Marks a resource's column whose name would otherwise be taken for a key."""

_UNIT = re.compile(
    r"\s*(?:[(\[]([^()\[\]]*)[)\]]|[\s,_]+(?:in\s+)?(days|hours|hrs|weeks|months|minutes|eur|usd|gbp)|([%€$£]))$"
)


@lru_cache(maxsize=4096)
def bare(header: str) -> tuple[str, str]:
    """A header in small letters without punctuation, and the unit that follows it: `Duration (days)`."""
    text = unicodedata.normalize("NFKC", header[:80]).casefold()
    unit = _UNIT.search(text)
    name = text[: unit.start()] if unit and unit.start() else text
    return re.sub(r"[^\w#]|_", "", name), (unit[unit.lastindex or 0].strip() if unit else "")


def key_of(header: str, spellings: Spellings) -> str:
    """The key that a header or a label spells, or nothing."""
    return (spelling_of(header, spellings) or ("",))[0]


def spelling_of(header: str, spellings: Spellings) -> tuple[str, int] | None:
    """The key and the rank of a header. What stands in its brackets may be part of the spelling."""
    name, unit = bare(header)
    return spellings.get(name + unit.replace(" ", "")) or spellings.get(name)
