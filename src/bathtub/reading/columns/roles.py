"""Which column is which. A column that could change the answer is never passed over: it is used, or asked about."""

from collections.abc import Callable

from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns import clues
from bathtub.reading.columns.status import (
    RUNNING,
    SURPYVAL,
    Status,
    is_flag,
    is_mode,
    key,
    read_status,
    word_kind,
)
from bathtub.reading.files.table import Column, Table, listed
from bathtub.reading.options import Options

Test = Callable[[Column], object]


class Roles:
    """The columns given a role so far: those that the user named, then those whose names or contents are plain.

    Beside the roles that are options, `failures` and `suspensions` are a pair of columns of ages or of counts, and
    `truncation` is surpyval's right truncation.
    """

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.columns: dict[str, Column] = {}
        self.declined: set[str] = set()
        self.status: Status | None = None
        self.surpyval = False
        for role, reference in options.columns.items():
            if str(reference).lower() == "none" and not any(column.name == reference for column in table.columns):
                self.declined.add(role)
                continue
            column = table.find(reference, f"--{role}")
            for other, taken in self.columns.items():
                if taken is column and {role, other} not in (
                    {"status", "end"},
                    {"status", "group"},
                    {"lower", "upper"},
                ):
                    raise InputError(f"--{other} and --{role} both name column {column}. Each needs its own.")
            self.columns[role] = column
        if self.has("time") and (self.has("start", "end") or (self.has("lower") and self.has("upper"))):
            raise InputError("ages come from --time, from --lower and --upper, or from --start and --end. Give one.")

    def assign(self) -> None:
        self._take("group", lambda column: column.name.lower() == "group")
        self._own_output()
        self._surpyval()
        self._take("entry", clues.is_entry)
        self._take("count", clues.is_count)
        self._ages()
        self._status()
        self._ask_about_the_rest()

    def has(self, *roles: str) -> bool:
        return any(role in self.columns for role in roles)

    def free(self, test: Test = bool) -> list[Column]:
        return [column for column in self.table.columns if column not in self.columns.values() and test(column)]

    def _open(self, role: str) -> bool:
        return role not in self.columns and role not in self.declined

    def _take(self, role: str, test: Test) -> None:
        if self._open(role) and (found := self.free(test)):
            if len(found) > 1:
                raise InputError(f"columns {listed(found)} could each be the {role}. Choose one with --{role}.")
            self.columns[role] = found[0]

    def _own_output(self) -> None:
        """What `bathtub read` prints is taken at its word, even where counts run 1, 2, 3 or entry ages are 0 and 1."""
        if [column.name for column in self.table.columns] == ["lower", "upper", "entry", "count"]:
            self._take("entry", lambda column: column.name == "entry")
            self._take("count", lambda column: column.name == "count")

    def _surpyval(self) -> None:
        named = {column.name.lower(): column for column in self.table.columns}
        if not ("x" in named or {"xl", "xr"} <= set(named)) or self.columns.get("time") not in (None, named.get("x")):
            return
        if "x" in named and (not set(named) & {"c", "n", "tl", "tr"} or self.free(lambda c: c.words & v.TIME)):
            return
        self.surpyval = True
        bounds = (
            {"lower": "xl", "upper": "xr"} if {"xl", "xr"} <= set(named) and not self.has("time") else {"time": "x"}
        )
        for role, name in (bounds | {"status": "c", "count": "n", "entry": "tl", "truncation": "tr"}).items():
            if name in named and self._open(role) and named[name] in self.free():
                self.columns[role] = named[name]
        if "t" in named and self._open("entry") and named["t"] in self.free():
            self.columns["entry"] = named["t"]

    def _ages(self) -> None:
        if self.has("start", "end") or (
            self.options.as_of and self.free(clues.is_dates) and not self.has("time", "lower")
        ):
            self._dates()
        elif self.has("lower", "upper"):
            if not self.has("time"):
                self._take("lower", clues.is_lower)
                self._take("upper", clues.is_upper)
            if not (self.has("lower") and self.has("upper")):
                self._take("time", clues.is_time)
            if sum(map(self.has, ("lower", "upper", "time"))) < 2:
                raise InputError(f"--lower and --upper go together. The columns are {self.table.outline()}.")
        elif not self.has("time"):
            self._find_ages()
        if self.has("time") and not self.has("upper"):
            self._take("lower", lambda column: column.words >= {"last", "inspected"} and not column.dated)
        if self.has("time", "lower") and self._open("status") and not self.options.failed:
            self._pair(counts=True)

    def _find_ages(self) -> None:
        lower, upper = self.free(clues.is_lower), self.free(clues.is_upper)
        if len(lower) == len(upper) == 1 and lower != upper and self._open("lower") and self._open("upper"):
            if rivals := self.free(lambda column: clues.is_time(column) and column not in lower + upper):
                raise InputError(
                    f"ages could come from column {rivals[0]}, or from columns {lower[0]} and {upper[0]}. "
                    "Choose with --time, or with --lower and --upper."
                )
            self.columns |= {"lower": lower[0], "upper": upper[0]}
            return
        if self._open("status") and self._pair(counts=False):
            return
        starts, ends = self.free(lambda c: clues.is_edge(c, v.START)), self.free(lambda c: clues.is_edge(c, v.END))
        if starts and ends and self._open("entry"):
            if not (ends[0].words & {"stop", "tstop"} and self.free(clues.is_named_status)):
                a, b = starts[0].reference, ends[0].reference
                raise InputError(
                    f"columns {starts[0]} and {ends[0]} can be read in three ways. Pass --lower {a} --upper {b} if "
                    f"units failed between these ages, --entry {a} --time {b} if they were watched between them, or "
                    f"--start {a} --end {b} if they are dates."
                )
            self.columns |= {"entry": starts[0], "time": ends[0]}
            return
        self._take("time", lambda column: clues.is_time(column) and not clues.is_edge(column, v.START))
        if not self.has("time") and self.free(clues.is_start) and len(self.free(clues.is_dates)) > 1:
            self._dates()
            return
        self._take(
            "time",
            lambda column: (
                clues.is_measure(column) and column.words and column.words <= clues.AGES and column.words & v.WEAK_TIME
            ),
        )
        if not self.has("time"):
            self._only_measure()

    def _only_measure(self) -> None:
        found = self.free(lambda column: column.numeric)
        if len(self.table.columns) > 1:
            found = [c for c in found if clues.is_measure(c) and not clues.is_coded(c) and not clues.is_row_number(c)]
        if len(found) == 1 and not self.free(clues.is_dates):
            self.columns["time"] = found[0]
            return
        advice = "Name it with --time"
        if self.free(clues.is_dates):
            advice += ", or take ages from dates with --start and --end"
        if not any(column.name for column in self.table.columns) and len(found) > 1:
            advice += ". If every number is a time, put them all in one column"
            if self.table.separator == "," and len(self.table.columns) == 2:
                advice += "; if the commas are decimal marks, pass --decimal comma"
        raise InputError(f"which column holds the ages is not clear. {advice}. The columns are {self.table.outline()}.")

    def _dates(self) -> None:
        self._take("start", clues.is_start)
        self._take("end", lambda column: clues.is_dates(column) and column.words & v.FAILURE and column.has_gaps())
        self._take("end", lambda column: clues.is_dates(column) and column.words & (v.END | v.FAILURE))
        if not (self.has("start") and self.has("end")):
            raise InputError(f"ages from dates need both --start and --end. The columns are {self.table.outline()}.")

    def _pair(self, counts: bool) -> bool:
        """Look for failures beside suspensions: counts at each age if there is a column of ages, or else ages."""
        allowed = clues.TALLY | v.FILLER if counts else clues.AGES
        failures, suspensions = (
            [c for c in self.free() if (c.numeric or not c.filled) and c.words & side and c.words <= side | allowed]
            for side in (v.FAILURE, v.SURVIVAL | {"censoring", "censor"} if not counts else v.SURVIVAL - _AT_RISK)
        )
        if len(failures) != 1 or len(suspensions) != 1:
            return False
        pair = failures[0], suspensions[0]
        if (
            counts
            and (self.has("count") or all(map(is_flag, pair)))
            and not any(c.name.lower().endswith("s") or c.words & clues.TALLY for c in pair)
        ):
            return False
        if not counts:
            rivals = self.free(
                lambda c: c not in pair and clues.is_measure(c) and (c.words & clues.AGES or not clues.is_row_number(c))
            )
            both_full = not any(column.has_gaps() for column in pair)
            if (
                rivals
                or clues.is_coded(pair[1])
                or (both_full and (pair[1].words & v.TIME or len(self.table.columns) > 2))
            ):
                return False
        self.columns |= {"failures": pair[0], "suspensions": pair[1]}
        return True

    def _status(self) -> None:
        failed = self.options.failed
        if self.has("status"):
            column = self.columns["status"]
            if column is not self.columns.get("end"):
                codes = SURPYVAL if self.surpyval and column.name.lower() == "c" else None
                self.status = read_status(column, failed, "status" in self.options.columns, codes)
            return
        if self._open("status") and not self.has("failures"):
            found = self.free(lambda column: clues.is_named_status(column) or clues.speaks_of_status(column))
            if not found and not self.has("end", "upper"):
                found = self.free(
                    lambda c: is_mode(c) and any(word_kind(key(x)) == RUNNING or key(x) == "none" for x in c.sample())
                )
            if failed and not found:
                found = self.free(clues.may_be_status)
            if found:
                self.status = self._agreed(found)
                self.columns["status"] = self.status.column
        if failed and self.status is None:
            raise InputError(
                f"--failed needs a status column: name it with --status. The columns are {self.table.outline()}."
            )

    def _agreed(self, found: list[Column]) -> Status:
        """The status, if all the columns that may hold it tell the same story."""
        if len(found) == 1:
            return read_status(found[0], self.options.failed, False)
        readings, unread = [], []
        for column in found:
            try:
                readings.append(read_status(column, self.options.failed, False))
            except InputError:
                unread.append(column)
        if readings:
            running = readings[0].kinds == RUNNING
            agree = all(((other.kinds == RUNNING) == running).all() for other in readings[1:])
            for column in unread:
                codes = column.distinct()[1]
                agree &= not set(codes[running].tolist()) & set(codes[~running].tolist())
            if agree:
                return max(readings, key=lambda reading: int(reading.kinds.max()))
        raise InputError(
            f"columns {listed(found)} could each be the status. Choose one with --status, and --failed for codes."
        )

    def _ask_about_the_rest(self) -> None:
        if self._open("count") and not self.has("failures"):
            for column in self.free(clues.may_be_count):
                raise _question(column, "how many units each row stands for", "count", "each row is one unit")
        if self._open("entry") and not self.has("start"):
            for column in self.free(clues.may_be_entry):
                raise _question(column, "the age at which observation began", "entry", "all were watched from new")
        if self._open("upper") and self.has("time") and not self.has("lower") and "time" not in self.options.columns:
            for column in self.free(lambda column: clues.is_upper(column) or clues.is_lower(column)):
                raise InputError(
                    f"column {column} may be one end of an interval. Pass --lower and --upper, or --time to ignore it."
                )

    def ask_about_status(self) -> None:
        """Before every unit is counted as failed, make sure that no column says otherwise."""
        if self._open("status"):
            for column in self.free(clues.may_be_status):
                raise InputError(
                    f"column {column} may say which units failed. If so, pass --status {column.reference}, with "
                    "--failed for the value that means failed. If all units failed, pass --status none."
                )


# Those who survive an age are counted again at the next, unlike those suspended there.
_AT_RISK = frozenset({"alive", "survived", "survivors", "surviving", "running", "working", "operating", "active"})


def _question(column: Column, meaning: str, role: str, otherwise: str) -> InputError:
    return InputError(
        f"column {column} may give {meaning}. If so, pass --{role} {column.reference}; if {otherwise}, --{role} none."
    )
