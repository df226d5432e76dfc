"""What a chart of shipments and returns says beyond its lifetimes: the cohorts, and the calendar."""

from dataclasses import dataclass
from datetime import date

MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]
RETURNS_AT = ("within", "end")


@dataclass(frozen=True)
class Calendar:
    """Names the periods, which are numbered by consecutive whole numbers.

    `kind` is month, quarter, day or number. A day's number times `step`, plus `offset`, is its ordinal. `dated` says
    whether months and quarters carry their year. `word` stands before a plain number.
    """

    kind: str
    dated: bool = False
    step: int = 1
    offset: int = 0
    word: str = "period"

    def name(self, period: int) -> str:
        if self.kind == "month":
            return MONTHS[period % 12] + (f" {period // 12}" if self.dated else "")
        if self.kind == "quarter":
            return f"Q{period % 4 + 1}" + (f" {period // 4}" if self.dated else "")
        if self.kind == "day":
            return date.fromordinal(period * self.step + self.offset).isoformat()
        return f"{self.word} {period}"

    @property
    def unit(self) -> str:
        """The length of one period, in the singular."""
        if self.kind == "day":
            return {1: "day", 7: "week"}.get(self.step, "period")
        return self.word if self.kind == "number" else self.kind


@dataclass(frozen=True)
class Chart:
    """A Nevada chart. Each cohort has been in service for `ages` periods when period `last` ends, and has `survivors`.

    An age is negative for a shipment still to come. `returned` counts the returns in each period up to the last.
    `returns_at` says where in its period a return was put. Beyond the age `watched`, if any, the chart was blank.
    """

    calendar: Calendar
    last: int
    ages: list[int]
    survivors: list[int]
    returned: list[int]
    returns_at: str
    watched: int | None = None
